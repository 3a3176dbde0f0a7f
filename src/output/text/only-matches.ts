import type { Source } from '../../input/receiver.js';
import type { Match } from '../../match/matcher.js';
import type { Line } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import type { Template } from '../template/template.js';
import type { Excerpts } from './excerpts.js';
import type { Header } from './header.js';
import type { Highlighter } from './highlighter.js';
import { onlyHeadersTemplate, onlyMatchesTemplate } from './match-templates.js';
import type { LineStyle } from './sink.js';

/** -o: a row for each match. */
export class OnlyMatches implements LineStyle {
  readonly needsLineNumbers?: boolean;
  readonly counter?: { ordinal: number };
  readonly #context: PrintContext;
  readonly #header: Header;
  readonly #highlighter: Highlighter;
  readonly #excerpts: Excerpts | undefined;

  constructor(context: PrintContext, header: Header, highlighter: Highlighter, excerpts?: Excerpts) {
    this.needsLineNumbers = highlighter.replacer?.needsLineNumbers;
    this.counter = highlighter.replacer?.counter;
    this.#context = context;
    this.#header = header;
    this.#highlighter = highlighter;
    this.#excerpts = excerpts;
  }

  begin(source: Source): void {
    this.#highlighter.replacer?.begin(source);
  }

  template(): Template | undefined {
    // A match that is not printed must not be counted by a replacement.
    const skipsReplacements = this.counter !== undefined && !this.#context.spec.behavior.emptyMatchesPrint;
    if (!this.#highlighter.hasTemplate || this.#excerpts || skipsReplacements) return undefined;
    return onlyMatchesTemplate(this.#context, this.#header, this.#highlighter);
  }

  write(line: Line): void {
    const { spec, writer } = this.#context;
    if (line.startsFunction) {
      this.#header.write(line, line.start);
      writer.range(line.start, line.end);
      return writer.byte(spec.terminator);
    }
    if (line.continuedTo >= 0 && !this.#highlighter.keepsMatchesWhole) {
      this.#header.writeContinued(line);
      if (line.continuedTo > line.start) this.#highlighter.continuation(line);
      this.#excerpts?.writeAfter(line, Math.min(line.continuedTo, line.end));
      writer.byte(spec.terminator);
    }
    for (let match = line.firstMatch(); match; match = line.nextMatch()) {
      if (match.start === match.end && !spec.behavior.emptyMatchesPrint) continue;
      this.#header.write(line, match.start);
      this.#writeMatch(line, match);
      writer.byte(spec.terminator);
    }
    // GNU grep prints a group separator before a file even if its selected lines print nothing.
    if (spec.groupSeparator !== undefined) writer.open();
  }

  #writeMatch(line: Line, match: Match): void {
    if (this.#excerpts) this.#excerpts.write(line, match);
    else if (match.end > match.start || this.#highlighter.replacer || this.#context.pattern.matchesAll)
      this.#highlighter.match(line, match);
  }
}

/** --only-line-number: the header of each selected line, or under -u of each match. */
export class OnlyHeaders implements LineStyle {
  readonly #context: PrintContext;
  readonly #header: Header;

  constructor(context: PrintContext, header: Header) {
    this.#context = context;
    this.#header = header;
  }

  template(): Template {
    return onlyHeadersTemplate(this.#context, this.#header);
  }

  write(line: Line): void {
    const { spec, writer } = this.#context;
    let match = line.firstMatch();
    if (!line.selected || (line.continuedTo >= 0 && !match)) return;
    do {
      this.#header.write(line, match?.start ?? line.start);
      writer.byte(spec.terminator);
      match = match && spec.ungroup ? line.nextMatch() : undefined;
    } while (match);
  }
}
