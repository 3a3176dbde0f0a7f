import type { Source } from '../../input/receiver.js';
import type { Match } from '../../match/matcher.js';
import type { Line } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import type { Excerpts } from './excerpts.js';
import type { Header } from './header.js';
import type { Highlighter } from './highlighter.js';
import type { LineStyle } from './sink.js';

/** -o: a row for each match. */
export class OnlyMatches implements LineStyle {
  readonly needsLineNumbers?: boolean;
  readonly #canvas: PrintContext;
  readonly #header: Header;
  readonly #marker: Highlighter;
  readonly #excerpts: Excerpts | undefined;

  constructor(canvas: PrintContext, header: Header, marker: Highlighter, excerpts?: Excerpts) {
    this.needsLineNumbers = marker.replacer?.needsLineNumbers;
    this.#canvas = canvas;
    this.#header = header;
    this.#marker = marker;
    this.#excerpts = excerpts;
  }

  begin(source: Source): void {
    this.#marker.replacer?.begin(source);
  }

  write(line: Line): void {
    const { spec, writer } = this.#canvas;
    if (line.continuedTo >= 0 && !this.#marker.keepsMatchesWhole) {
      this.#header.writeContinued(line);
      if (line.continuedTo > line.start) this.#marker.continuation(line);
      this.#excerpts?.writeAfter(line, Math.min(line.continuedTo, line.end));
      writer.byte(spec.terminator);
    }
    for (let match = line.firstMatch(); match; match = line.nextMatch()) {
      if (match.start === match.end && !spec.behavior.emptyMatchesPrint) continue;
      this.#header.write(line, match.start);
      this.#writeMatch(line, match);
      writer.byte(spec.terminator);
    }
    // GNU grep separates the groups of -A, -B and -C, and so the files, even when their lines show nothing.
    if (spec.groupSeparator !== undefined) writer.open();
  }

  #writeMatch(line: Line, match: Match): void {
    if (this.#excerpts) this.#excerpts.write(line, match);
    else if (match.end > match.start || this.#marker.replacer || this.#canvas.pattern.matchesAll)
      this.#marker.match(line, match);
  }
}

/** --only-line-number: the header of each selected line, or under -u of each match. */
export class OnlyHeaders implements LineStyle {
  readonly #canvas: PrintContext;
  readonly #header: Header;

  constructor(canvas: PrintContext, header: Header) {
    this.#canvas = canvas;
    this.#header = header;
  }

  write(line: Line): void {
    const { spec, writer } = this.#canvas;
    let match = line.firstMatch();
    if (!line.selected || (line.continuedTo >= 0 && !match)) return;
    do {
      this.#header.write(line, match?.start ?? line.start);
      writer.byte(spec.terminator);
      match = match && spec.ungroup ? line.nextMatch() : undefined;
    } while (match);
  }
}
