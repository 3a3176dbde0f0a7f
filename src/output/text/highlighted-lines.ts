import { CR } from '../../base/utf8.js';
import type { Source } from '../../input/receiver.js';
import type { Match } from '../../match/matcher.js';
import type { Line } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import { NO_HIGHLIGHT } from '../palette.js';
import type { Template } from '../template/template.js';
import type { Header } from './header.js';
import type { Highlighter } from './highlighter.js';
import { skipToMatch } from './long-lines.js';
import { highlightedLinesTemplate } from './match-templates.js';
import { endLine } from './plain-lines.js';
import type { LineStyle } from './sink.js';

/** Used instead of the address up to which a line has been written, while its row has not been started. */
const UNSTARTED = -1;

/**
 * Prints whole lines when the positions of the matches are needed: for colours, tags, --replace, -u, -k, -b or --width.
 */
export class HighlightedLines implements LineStyle {
  readonly needsLineNumbers?: boolean;
  readonly ignoresMatches: boolean;
  readonly counter?: { ordinal: number };
  readonly #context: PrintContext;
  readonly #header: Header;
  readonly #highlighter: Highlighter;
  readonly #needsEveryMatch: boolean;

  constructor(context: PrintContext, header: Header, highlighter: Highlighter) {
    const { spec, palette } = context;
    this.needsLineNumbers = highlighter.replacer?.needsLineNumbers;
    this.ignoresMatches = context.select.invert;
    this.counter = highlighter.replacer?.counter;
    this.#context = context;
    this.#header = header;
    this.#highlighter = highlighter;
    const marksMatches = [palette.selectedMatch, palette.contextMatch].some(
      (highlight) => highlight.on.length + highlight.off.length,
    );
    this.#needsEveryMatch =
      marksMatches || spec.ungroup || highlighter.keepsMatchesWhole || highlighter.replacer !== undefined;
  }

  begin(source: Source): void {
    this.#highlighter.replacer?.begin(source);
  }

  template(): Template | undefined {
    if (!this.#highlighter.hasTemplate || this.#context.spec.width > 0) return undefined;
    return highlightedLinesTemplate(this.#context, this.#header, this.#highlighter, this.#needsEveryMatch);
  }

  write(line: Line): void {
    let at = line.continuedTo < 0 ? UNSTARTED : this.#resume(line);
    for (let match = line.firstMatch(); match; match = line.nextMatch()) {
      if (at !== UNSTARTED && this.#context.spec.ungroup) at = this.#finishRow(line, at);
      if (at === UNSTARTED) at = this.#startRow(line, match);
      if (!this.#needsEveryMatch) break;
      if (this.#isVisible(line, match)) at = this.#writeMatch(line, at, match);
    }
    if (at === UNSTARTED) at = this.#startRow(line);
    // If a match ran on into a later line, the row is finished when that line is written.
    if (at <= line.end) this.#finishRow(line, at);
  }

  #resume(line: Line): number {
    if (this.#highlighter.keepsMatchesWhole) return line.continuedTo;
    this.#header.writeContinued(line);
    return this.#highlighter.continuation(line);
  }

  #startRow(line: Line, match?: Match): number {
    const { behavior, width } = this.#context.spec;
    const position = match && behavior.positionIsOfMatch ? match.start : line.start;
    this.#header.write(line, position);
    return match && width > 0
      ? skipToMatch(this.#context, line, match, this.#header.preview(line, position))
      : line.start;
  }

  #isVisible(line: Line, match: Match): boolean {
    const isEmpty = match.start === match.end;
    if (this.#highlighter.replacer) return true;
    if (!this.#context.spec.behavior.emptyMatchesPrint)
      return !isEmpty && this.#highlighter.matchHighlight(line, match) !== NO_HIGHLIGHT;
    return !isEmpty || line.start === line.end;
  }

  #writeMatch(line: Line, at: number, match: Match): number {
    const { spec, writer } = this.#context;
    const highlight = this.#highlighter.lineHighlight(line);
    if (spec.behavior.colors.layersMatchOverLine) {
      writer.bytes(highlight.on);
      writer.range(at, match.start);
    } else if (spec.behavior.colors.alwaysResets && at > line.start && !line.isBeforeContext) {
      // ugrep writes the line's colour even between adjacent matches.
      this.#highlighter.span(highlight, at, match.start);
    } else this.#highlighter.text(highlight, at, match.start);
    return this.#highlighter.match(line, match);
  }

  #finishRow(line: Line, at: number): typeof UNSTARTED {
    const { spec, kernel, writer } = this.#context;
    // The colour ends before a CR, since erasing after the CR would wipe the whole row.
    const skipsReturn = spec.behavior.colors.erasesAfterSequence && at < line.end && kernel.bytes[line.end - 1] === CR;
    this.#highlighter.text(this.#highlighter.lineHighlight(line), at, skipsReturn ? line.end - 1 : line.end);
    if (skipsReturn) writer.byte(CR);
    endLine(this.#context, line);
    return UNSTARTED;
  }
}
