import type { Source } from '../../input/receiver.js';
import type { Match } from '../../match/matcher.js';
import type { Line } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import { NO_HIGHLIGHT } from '../palette.js';
import type { Header } from './header.js';
import type { Highlighter } from './highlighter.js';
import { skipToMatch } from './long-lines.js';
import { endLine } from './plain-lines.js';
import type { LineStyle } from './sink.js';

const CARRIAGE_RETURN = 13;
/** In place of the address up to which a line has been written: its row has not been started. */
const UNSTARTED = -1;

/** Whole lines whose matches matter: for colours, tags, --replace, -u, or the position in the header. */
export class MarkedLines implements LineStyle {
  readonly needsLineNumbers?: boolean;
  readonly #canvas: PrintContext;
  readonly #header: Header;
  readonly #marker: Highlighter;
  readonly #needsEveryMatch: boolean;
  /** ugrep writes the line's colour even between adjacent matches, except in the context of -v. */
  readonly #marksEmptyGaps: boolean;

  constructor(canvas: PrintContext, header: Header, marker: Highlighter) {
    const { spec, select, palette } = canvas;
    this.needsLineNumbers = marker.replacer?.needsLineNumbers;
    this.#canvas = canvas;
    this.#header = header;
    this.#marker = marker;
    this.#marksEmptyGaps = spec.behavior.colors.alwaysResets && (!select.invert || select.before === Infinity);
    const marksMatches = [palette.selectedMatch, palette.contextMatch].some((pen) => pen.on.length + pen.off.length);
    this.#needsEveryMatch = marksMatches || spec.ungroup || marker.keepsMatchesWhole || marker.replacer !== undefined;
  }

  begin(source: Source): void {
    this.#marker.replacer?.begin(source);
  }

  write(line: Line): void {
    let at = line.continuedTo < 0 ? UNSTARTED : this.#resume(line);
    for (let match = line.firstMatch(); match; match = line.nextMatch()) {
      if (at !== UNSTARTED && this.#canvas.spec.ungroup) at = this.#finishRow(line, at);
      if (at === UNSTARTED) at = this.#startRow(line, match);
      if (!this.#needsEveryMatch) break;
      if (this.#isVisible(line, match)) at = this.#writeMatch(line, at, match);
    }
    if (at === UNSTARTED) at = this.#startRow(line);
    // A match that was written whole may have carried the row on into a later line, which will finish it.
    if (at <= line.end) this.#finishRow(line, at);
  }

  #resume(line: Line): number {
    if (this.#marker.keepsMatchesWhole) return line.continuedTo;
    this.#header.writeContinued(line);
    return this.#marker.continuation(line);
  }

  #startRow(line: Line, match?: Match): number {
    const { behavior, width } = this.#canvas.spec;
    const position = match && behavior.positionIsOfMatch ? match.start : line.start;
    this.#header.write(line, position);
    return match && width > 0
      ? skipToMatch(this.#canvas, line, match, this.#header.preview(line, position))
      : line.start;
  }

  #isVisible(line: Line, match: Match): boolean {
    const isEmpty = match.start === match.end;
    if (this.#marker.replacer) return true;
    if (!this.#canvas.spec.behavior.emptyMatchesPrint)
      return !isEmpty && this.#marker.matchPen(line, match) !== NO_HIGHLIGHT;
    return !isEmpty || line.start === line.end;
  }

  #writeMatch(line: Line, at: number, match: Match): number {
    const { spec, writer } = this.#canvas;
    const pen = this.#marker.linePen(line);
    if (spec.behavior.colors.layersMatchOverLine) {
      writer.bytes(pen.on);
      writer.range(at, match.start);
    } else if (this.#marksEmptyGaps && at > line.start) this.#marker.span(pen, at, match.start);
    else this.#marker.text(pen, at, match.start);
    return this.#marker.match(line, match);
  }

  #finishRow(line: Line, at: number): typeof UNSTARTED {
    const { spec, kernel, writer } = this.#canvas;
    // The colour ends before a CR, since erasing after the CR would wipe the whole row.
    const skipsReturn =
      spec.behavior.colors.erasesAfterSequence && at < line.end && kernel.bytes[line.end - 1] === CARRIAGE_RETURN;
    this.#marker.text(this.#marker.linePen(line), at, skipsReturn ? line.end - 1 : line.end);
    if (skipsReturn) writer.byte(CARRIAGE_RETURN);
    endLine(this.#canvas, line);
    return UNSTARTED;
  }
}
