import type { Source } from '../../input/receiver.js';
import type { Match } from '../../match/matcher.js';
import type { Line } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import type { Header } from './header.js';
import type { Highlighter } from './highlighter.js';
import type { LineStyle } from './sink.js';

/** Writes what follows the header in the row of one match. */
export type MatchWriter = (line: Line, match: Match) => void;

/** -o: a row for each match. */
export class OnlyMatches implements LineStyle {
  readonly needsLineNumbers?: boolean;
  readonly #canvas: PrintContext;
  readonly #header: Header;
  readonly #marker: Highlighter;
  readonly #writeMatch: MatchWriter;

  constructor(canvas: PrintContext, header: Header, marker: Highlighter, writeMatch?: MatchWriter) {
    this.needsLineNumbers = marker.replacer?.needsLineNumbers;
    this.#canvas = canvas;
    this.#header = header;
    this.#marker = marker;
    this.#writeMatch = writeMatch ?? ((line, match) => this.#writeBare(line, match));
  }

  begin(source: Source): void {
    this.#marker.replacer?.begin(source);
  }

  write(line: Line): void {
    const { spec, writer } = this.#canvas;
    if (line.continuedTo >= 0 && !this.#marker.keepsMatchesWhole) {
      this.#header.writeContinued(line);
      if (line.continuedTo > line.start) this.#marker.continuation(line);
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

  #writeBare(line: Line, match: Match): void {
    if (match.end > match.start || this.#marker.replacer) this.#marker.match(line, match);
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
