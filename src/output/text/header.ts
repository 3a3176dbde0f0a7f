import type { Source } from '../../input/receiver.js';
import type { Line } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import { joinHeader } from '../header.js';
import { memberName, nameOf, printable } from '../names.js';
import { END_OF_URL, highlighted, LINK_END } from '../palette.js';
import {
  At,
  column,
  type Cursor,
  ifBefore,
  ifHolds,
  inHighlight,
  lineNumber,
  offset,
  perSource,
  type Piece,
  type Position,
  step,
  type Width,
} from '../template/template.js';

/** The widths to which ugrep's -T pads the numbers. */
export const ALIGNED_WIDTHS = { line: 6, column: 3, offset: 7 } as const;
/** The digits of the largest file size, for which GNU grep leaves room when it does not know the real one. */
const MAX_SIZE_WIDTH = 19;

/** What decides the separators and colours of a line. Each kind has a template of its own. */
export type LineKind = Pick<Line, 'selected' | 'isBeforeContext' | 'startsFunction'>;

/** The fields before a line: file name, place, line number, column and byte offset. */
export class Header {
  readonly needsLineNumbers: boolean;
  /** The name that starts each line of a source, with the NUL of -0. It may be empty. */
  readonly name: (source: Source) => string;
  readonly #context: PrintContext;
  readonly #hasNumbers: boolean;
  readonly #widths: Partial<Record<keyof typeof ALIGNED_WIDTHS, Width>> = {};

  constructor(context: PrintContext) {
    const { spec, palette, hyperlinks } = context;
    this.needsLineNumbers = spec.lineNumber || spec.place || hyperlinks?.hasPositions === true;
    this.#context = context;
    this.#hasNumbers = spec.lineNumber || spec.columnNumber || spec.byteOffset;
    this.name = perSource((source) => {
      const name = spec.withFilename && !spec.heading ? nameOf(source, spec) : memberName(source);
      return name && highlighted(palette.fileName, printable(name, spec)) + (spec.nullAfterName ? '\0' : '');
    });
    if (!spec.initialTab) return;
    const ofSize = ({ size }: Source): number =>
      size === undefined ? MAX_SIZE_WIDTH : String(spec.lineNumber ? size + 1 : size).length;
    this.#widths = spec.behavior.numberWidths === 'fixed' ? ALIGNED_WIDTHS : { line: ofSize, offset: ofSize };
  }

  isEmpty(source: Source): boolean {
    return !this.#hasNumbers && !(this.#context.spec.place && source.places) && this.name(source) === '';
  }

  /** The column and the offset are those of the position `at`. */
  of({ selected, startsFunction }: LineKind, at: Position): Piece {
    const { separator = ':', contextSeparator = '-' } = this.#context.spec;
    return this.#fields(selected ? separator : startsFunction ? '=' : contextSeparator, at);
  }

  /** For a line that a match has run into, or the rest of a line. */
  ofContinued({ selected }: LineKind, at: Position = At.lineStart): Piece {
    const { spec, select } = this.#context;
    const { separator = '|', contextSeparator = '-' } = spec;
    // As in ugrep, the context of -v has the continuation mark only under -y.
    return this.#fields(selected || select.before === Infinity ? separator : contextSeparator, at);
  }

  #fields(plainSeparator: string, at: Position): Piece {
    const { spec, palette, hyperlinks, writer } = this.#context;
    const separator = highlighted(palette.separator, plainSeparator);
    const withPlace = (place?: Piece): Piece =>
      joinHeader(spec, {
        name: this.name,
        afterName: (source) => (this.name(source) === '' || spec.nullAfterName ? '' : separator),
        separator,
        place,
        line: inHighlight(palette.lineNumber, lineNumber(this.#widths.line)),
        column: inHighlight(palette.columnNumber, column(at, this.#widths.column)),
        offset: inHighlight(palette.byteOffset, offset(at, this.#widths.offset)),
        link: this.#link(at),
      });
    const placeOf = ({ source, lineNumber }: Cursor): string => source.places?.placeOf(lineNumber) ?? '';
    const place = step((cursor) => writer.text(highlighted(palette.lineNumber, printable(placeOf(cursor), spec))));
    const fields = spec.place
      ? ifHolds((cursor) => placeOf(cursor) !== '', withPlace(place), withPlace())
      : withPlace();
    const tab = spec.behavior.numberWidths === 'fixed' ? '\t' : ifBefore(At.lineStart, At.lineEnd, '\t');
    const header = spec.initialTab ? [fields, tab] : fields;
    const mayFrameNothing = !this.#hasNumbers && (hyperlinks !== undefined || spec.initialTab);
    return mayFrameNothing ? ifHolds(({ source }) => !this.isEmpty(source), header) : header;
  }

  #link(at: Position): [start: Piece, end: Piece] {
    const { hyperlinks, spec } = this.#context;
    if (hyperlinks === undefined) return ['', ''];
    const start = perSource(({ path }) => hyperlinks.start(path));
    if (hyperlinks.hasPositions)
      return [[start, ':', lineNumber(), spec.columnNumber ? [':', column(at)] : '', END_OF_URL], LINK_END];
    return [(source) => this.name(source) && start(source) + END_OF_URL, (source) => this.name(source) && LINK_END];
  }
}

/** Makes something once for each kind of line, when a line of that kind first comes. */
export function perKind<Value>(make: (kind: LineKind) => Value): (kind: LineKind) => Value {
  const made: (Value | undefined)[] = [];
  return ({ selected, isBeforeContext, startsFunction }) => {
    const index = selected ? 0 : 1 + (isBeforeContext ? 1 : 0) + (startsFunction ? 2 : 0);
    return (made[index] ??= make({ selected, isBeforeContext, startsFunction }));
  };
}
