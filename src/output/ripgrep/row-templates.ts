import type { PrintContext } from '../context.js';
import { joinHeader } from '../header.js';
import { LINK_END } from '../palette.js';
import {
  At,
  type Cursor,
  distance,
  ifBefore,
  lineNumber,
  markWritten,
  offset,
  perSource,
  type Piece,
  type Position,
  range,
  step,
  type Template,
} from '../template/template.js';
import { Decorations } from './decorations.js';
import { Replacement } from './replacement.js';
import type { ColorRole, RipgrepStyle } from './spec.js';
import { hasVariable } from './url-format.js';

/** Describes ripgrep's rows: a header, and text with its matches in colour. */
export class RowTemplates {
  /** How many bytes of escape sequences have been printed, which the statistics leave out. */
  escapeBytes = 0;
  readonly decorations: Decorations;
  readonly #context: PrintContext;
  readonly #style: RipgrepStyle;
  readonly #path: Piece;

  constructor(context: PrintContext, style: RipgrepStyle) {
    this.#context = context;
    this.#style = style;
    this.decorations = new Decorations(context.spec, style);
    this.#path = perSource(({ path }) => this.decorations.shown(path));
  }

  /** The path, number, column and offset, as far as they are asked for. A line without a known match has no column. */
  header(selected: boolean, offsetAt: Position, columnAt?: Position): Piece {
    const { spec } = this.#context;
    const separator = selected ? (spec.separator ?? ':') : (spec.contextSeparator ?? '-');
    const hasPath = spec.withFilename && !spec.heading;
    return joinHeader(spec, {
      name: hasPath ? this.#inColor('path', this.#path) : '',
      afterName: !hasPath ? '' : spec.nullAfterName ? '\0' : separator,
      separator,
      line: this.#inColor('line', lineNumber()),
      column: columnAt === undefined ? undefined : this.#inColor('column', distance(At.beforeLine, columnAt)),
      offset: this.#inColor('column', offset(offsetAt)),
      link: this.#link(columnAt),
    });
  }

  /** A line up to `lineEnd`, with its matches, which must not be empty, in colour. Those that touch share a sequence. */
  coloredText(
    hasLineColor: boolean,
    match: Piece = range(At.matchStart, At.matchEnd),
    marksMatches = true,
  ): Required<Omit<Template, 'continued'>> {
    const { decorations } = this;
    const lineOn = hasLineColor ? this.#escape(decorations.color('highlight')) : '';
    const lineOff = hasLineColor ? this.#escape(decorations.reset) : '';
    const on = marksMatches ? this.#escape(decorations.color('match')) : '';
    const off = marksMatches ? lineOn || this.#escape(decorations.reset) : '';
    const gap = range(At.writtenTo, At.matchStart);
    const rest = [range(At.writtenTo, At.lineEnd), lineOff];
    const written = [match, markWritten(At.matchEnd)];
    return {
      whole: [lineOn, rest],
      first: [lineOn, gap, on, written],
      next: [on ? ifBefore(At.writtenTo, At.matchStart, [off, gap, on]) : gap, written],
      end: [off, rest],
    };
  }

  /** The row for a line that shows no match. */
  plainRow(selected: boolean): Piece {
    return [this.header(selected, At.lineStart), range(At.lineStart, At.lineEnd), this.#endOfRow()];
  }

  /** The rows for a line of a batch, whose matches are not empty and stay within it. */
  matchRows(): Template {
    const { colors, repeatsLines, replacement = '$0' } = this.#style;
    const { spec, pattern } = this.#context;
    const match = new Replacement(replacement, pattern.matcher.groupNames).describe();
    const marksMatches = Boolean(colors?.match);
    const { first, next, end } = this.coloredText(marksMatches && Boolean(colors?.highlight), match, marksMatches);
    const whole = this.plainRow(true);
    if (!spec.onlyMatching && !repeatsLines) {
      return {
        whole,
        first: [this.header(true, At.lineStart, At.matchStart), first],
        next,
        end: [end, this.#endOfRow()],
      };
    }
    const text = spec.onlyMatching
      ? [marksMatches ? this.#inColor('match', match) : match, this.decorations.newline]
      : [markWritten(At.lineStart), first, end, this.#endOfRow()];
    const row = [this.header(true, At.matchStart, At.matchStart), text];
    return { whole, first: row, next: row };
  }

  /** Under --crlf a line keeps the end that it has. */
  #endOfRow(): Piece {
    const { newline } = this.decorations;
    return this.#style.crlf ? ifBefore(At.lineEnd, At.nextLine, '\n', newline) : newline;
  }

  #inColor(role: ColorRole, piece: Piece): Piece {
    return [this.#escape(this.decorations.color(role)), piece, this.#escape(this.decorations.reset)];
  }

  #escape(sequence: string): Piece {
    if (sequence === '' || this.#style.stats === undefined) return sequence;
    return [sequence, step(() => (this.escapeBytes += sequence.length))];
  }

  #link(columnAt: Position | undefined): [start: Piece, end: Piece] {
    const { spec, writer } = this.#context;
    const { url } = this.#style;
    if (!spec.withFilename || url.length === 0 || (spec.heading && !hasVariable(url, 'line'))) return ['', ''];
    let link = '';
    const start = (cursor: Cursor): void => {
      const column = columnAt && cursor.get(columnAt) - cursor.get(At.beforeLine);
      link = this.decorations.linkStart(cursor.source.path, spec.lineNumber ? cursor.lineNumber : 1, column);
      const { length } = writer;
      writer.text(link);
      this.escapeBytes += link ? writer.length - length + LINK_END.length : 0;
    };
    return [step(start), step(() => writer.text(link && LINK_END))];
  }
}
