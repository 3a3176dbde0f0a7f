import { countCharacters, stepBack, stepForward } from '../characters.js';
import type { PrintContext } from '../context.js';
import { type Highlight, highlighted } from '../palette.js';
import {
  At,
  type Cursor,
  ifBefore,
  inHighlight,
  type Piece,
  type Position,
  range,
  step,
} from '../template/template.js';
import { TerminalCursor } from '../width.js';

const TAB = 9;
const ELLIPSIS = '...';
/** A match that is too long by no more than this is not cut, since `[+N]` would take as much room. */
const MIN_CUT_SIZE = 4;
/** A row up to this long is always shown from its start, as in ugrep, so a narrow --width gives aligned columns. */
const ORDINARY_ROW = 80;

/** Shows only as much of a line as there is room for: under --width, and under -o with -A, -B or -C. */
export class Excerpts {
  readonly #context: PrintContext;
  readonly #ellipsis: string;
  readonly #before: number;
  /** How many characters -o shows, with the match. */
  readonly #room: number;
  readonly #terminal = new TerminalCursor();

  constructor(context: PrintContext) {
    const { before = 0, after = 0 } = context.spec.columnContext ?? {};
    this.#context = context;
    this.#ellipsis = highlighted(context.palette.separator, ELLIPSIS);
    this.#before = before;
    this.#room = before + after;
  }

  /** A header, and if --width would cut off the match, an ellipsis in place of the line's start. */
  nearMatch(header: Piece): Piece {
    const { writer } = this.#context;
    return [step(() => writer.mark()), header, step((cursor) => this.#skipToMatch(cursor))];
  }

  /**
   * A match that ends at `end`, amid its line. It takes its room from both sides in proportion. With `cutIn`, a match
   * that is too long is cut, and shown in that highlight.
   */
  around(match: Piece, end: Position, cutIn?: Highlight): Piece {
    const { palette, writer } = this.#context;
    const measure = step((cursor) => this.#measure(cursor, cursor.get(end)));
    const head = inHighlight(palette.contextLine, range(At.excerptStart, At.matchStart));
    const hidden = step((cursor) =>
      writer.number(countCharacters(cursor.bytes, cursor.get(At.writtenTo), cursor.get(end))),
    );
    const cutMatch = cutIn && inHighlight(cutIn, range(At.matchStart, At.writtenTo), '[+', hidden, ']');
    return [
      measure,
      ifBefore(At.lineStart, At.excerptStart, this.#ellipsis),
      ifBefore(At.lineStart, At.matchStart, head),
      cutMatch ? ifBefore(At.writtenTo, end, cutMatch, match) : match,
      this.#tail(end),
    ];
  }

  /** What follows a match that began on an earlier line. */
  afterContinuation(): Piece {
    const measure = (cursor: Cursor): void => {
      const end = cursor.get(At.continuedEnd);
      const length = countCharacters(cursor.bytes, cursor.get(At.lineStart), end);
      this.#measureTail(cursor, end, Math.min(this.#room, length));
    };
    return [step(measure), this.#tail(At.continuedEnd)];
  }

  #tail(from: Position): Piece {
    const text = inHighlight(this.#context.palette.contextLine, range(from, At.excerptEnd));
    return ifBefore(from, At.lineEnd, [text, ifBefore(At.excerptEnd, At.lineEnd, this.#ellipsis)]);
  }

  /** Sets the excerpt, and `writtenTo` to where the match would be cut. */
  #measure(cursor: Cursor, end: number): void {
    const { bytes } = cursor;
    const room = this.#room;
    const lineStart = cursor.get(At.lineStart);
    const start = cursor.get(At.matchStart);
    const length = countCharacters(bytes, start, end);
    const shown = Math.min(length, room);
    const from = stepBack(bytes, start, lineStart, this.#before - Math.floor((this.#before * shown) / room));
    cursor.set(At.excerptStart, from);
    cursor.set(At.writtenTo, length > room + MIN_CUT_SIZE ? stepForward(bytes, start, end, room) : end);
    const head = countCharacters(bytes, from, start) + (from > lineStart ? ELLIPSIS.length : 0);
    this.#measureTail(cursor, end, head + shown);
  }

  /** `used` is how many characters the row already has. Text may use the room of an ellipsis that is not needed. */
  #measureTail(cursor: Cursor, from: number, used: number): void {
    const lineEnd = cursor.get(At.lineEnd);
    const room = this.#room + ELLIPSIS.length - used;
    const cut = stepForward(cursor.bytes, from, lineEnd, room);
    const isCut = stepForward(cursor.bytes, cut, lineEnd, ELLIPSIS.length + Math.min(0, room)) < lineEnd;
    cursor.set(At.excerptEnd, isCut ? cut : lineEnd);
  }

  #skipToMatch(cursor: Cursor): void {
    const { spec, writer } = this.#context;
    const { bytes } = cursor;
    const terminal = this.#terminal;
    terminal.startRow();
    terminal.advance(bytes, writer.marked, writer.reserve(0), Infinity);
    const { column } = terminal;
    const lineStart = cursor.get(At.lineStart);
    const start = cursor.get(At.matchStart);
    const end = cursor.get(At.matchEndInLine);
    if (this.#fits(column, lineStart, end, spec.width)) return;
    if (this.#fits(column, lineStart, cursor.get(At.lineEnd), ORDINARY_ROW)) return;

    const spare = spec.width - column - ELLIPSIS.length - countCharacters(bytes, start, end);
    const centered = stepBack(bytes, start, lineStart, Math.floor(spare / 2));
    // A tab is wider than the one column that was allowed for it.
    const from = this.#context.kernel.loops.afterLastByte(centered, start, TAB);
    if (from > lineStart && spare >= 0) writer.text(this.#ellipsis);
    cursor.set(At.writtenTo, from);
  }

  /** Whether a range that is printed at `column` ends within `width`. */
  #fits(column: number, from: number, to: number, width: number): boolean {
    const { bytes } = this.#context.kernel;
    const terminal = this.#terminal;
    // Controls take no room, but a line of them must not be read to its end.
    if (to - from > width && stepForward(bytes, from, to, width) < to) return false;
    terminal.startRow();
    terminal.column = column;
    terminal.advance(bytes, from, to, width);
    return terminal.column <= width;
  }
}
