import { bytesOf } from '../../base/os-string.js';
import { isPrintable } from '../characters.js';
import type { PrintContext } from '../context.js';
import { PLAIN_PALETTE } from '../palette.js';
import { BYTES_PER_GROUP, type HexOptions } from './options.js';

const ROLES = ['selectedLine', 'selectedMatch', 'contextLine', 'contextMatch'] as const;
export type Role = (typeof ROLES)[number];

/** A cell has a byte in its low 8 bits, and the index of its role above them. An empty cell is coloured as context. */
const EMPTY_CELL = ROLES.length << 8;
const DELETE = 0x7f;
const MIN_OFFSET_DIGITS = 8;
const DIGITS = Buffer.from('0123456789abcdef');
const [SPACE, DASH, DOT, AT_SIGN, TILDE] = Buffer.from(' -.@~');

/** What stands for an unprintable byte in inverse video. */
function letterOf(byte: number): number {
  return byte < SPACE ? AT_SIGN + byte : byte === DELETE ? TILDE : DOT;
}

/** Returns the end of the copy. */
function copy(text: Uint8Array, target: Uint8Array, start: number): number {
  for (let index = 0; index < text.length; index++) target[start + index] = text[index];
  return start + text.length;
}

/** Lays bytes out as the rows of a hex dump. Bytes that fall in the same row share it until `flush`. */
export class HexRows {
  readonly #context: PrintContext;
  readonly #options: HexOptions;
  /** The fixed texts of a row, with their colours. */
  readonly #texts: Record<'start' | 'afterOffset' | 'firstBar' | 'end' | 'inverse' | 'fold', Uint8Array>;
  /** What starts the colour of each role. */
  readonly #colors: Uint8Array[];
  /** Where in the kernel a row is put together. */
  readonly #address: number;
  #cells: Int16Array;
  #previousCells: Int16Array;
  /** The offset of the row being filled, or -1. */
  #row = -1;
  #previousRow = -Infinity;
  #isFolding = false;

  constructor(context: PrintContext, options: HexOptions) {
    const { bytesPerRow, spacesBytes, showsCharacters } = options;
    // Tags would push the columns apart.
    const colored = context.palette.reset === '' ? PLAIN_PALETTE : context.palette;
    const unmarked = { selectedMatch: colored.selectedLine, contextMatch: colored.contextLine };
    const palette = context.pattern.matchesAll ? { ...colored, ...unmarked } : colored;
    const { reset, separator } = palette;
    const terminator = String.fromCharCode(context.spec.terminator);
    this.#context = context;
    this.#options = options;
    this.#texts = {
      start: bytesOf(palette.byteOffset.on),
      afterOffset: bytesOf(`${reset} `),
      firstBar: bytesOf(`${reset}${separator.on}${spacesBytes ? ' ' : ''}|`),
      end: bytesOf(`${showsCharacters ? `${reset}${separator.on}|` : ''}${reset}${terminator}`),
      inverse: bytesOf(palette.inverse),
      fold: bytesOf(`${separator.on}*${reset}${terminator}`),
    };
    this.#colors = [...ROLES, 'contextLine' as const].map((role) => bytesOf(reset + palette[role].on));
    const longest = Math.max(...[...Object.values(this.#texts), ...this.#colors].map(({ length }) => length));
    // A cell takes up to three sequences and five other bytes.
    this.#address = context.kernel.allocateUninitialized((bytesPerRow + 4) * (3 * longest + 5));
    this.#cells = new Int16Array(bytesPerRow).fill(EMPTY_CELL);
    this.#previousCells = new Int16Array(bytesPerRow);
  }

  /** Call at the start of each source. It drops an unfinished row. */
  reset(): void {
    this.#cells.fill(EMPTY_CELL);
    this.#row = -1;
    this.#previousRow = -Infinity;
  }

  /** Adds a range of bytes, which lies at `offset` in the source. */
  put(offset: number, bytes: Uint8Array, from: number, to: number, role: Role): void {
    const { bytesPerRow } = this.#options;
    const mark = ROLES.indexOf(role) << 8;
    let column = offset % bytesPerRow;
    for (let at = from; at < to; column = 0) {
      const row = offset + at - from - column;
      if (row !== this.#row) this.flush();
      this.#row = row;
      const cells = this.#cells;
      while (column < bytesPerRow && at < to) cells[column++] = mark | bytes[at++];
      if (column === bytesPerRow) this.flush();
    }
  }

  /** Writes the row being filled. */
  flush(): void {
    if (this.#row < 0) return;
    const cells = this.#cells;
    const previous = this.#previousCells;
    const follows = this.#options.foldsRepeats && this.#row === this.#previousRow + cells.length;
    const repeats = follows && cells.at(-1) !== EMPTY_CELL && cells.every((cell, i) => cell === previous[i]);
    if (!repeats) this.#writeRow();
    else if (!this.#isFolding) this.#context.writer.bytes(this.#texts.fold);
    this.#isFolding = repeats;
    this.#previousRow = this.#row;
    this.#previousCells = cells;
    for (let column = 0; column < previous.length; column++) previous[column] = EMPTY_CELL;
    this.#cells = previous;
    this.#row = -1;
  }

  #writeRow(): void {
    const { kernel, writer } = this.#context;
    const { bytes } = kernel;
    const texts = this.#texts;
    let at = copy(texts.start, bytes, this.#address);
    at = copy(texts.afterOffset, bytes, this.#writeOffset(bytes, at));
    at = this.#writeDigits(bytes, at);
    if (this.#options.showsCharacters) at = this.#writeCharacters(bytes, copy(texts.firstBar, bytes, at));
    writer.range(this.#address, copy(texts.end, bytes, at));
  }

  #writeOffset(target: Uint8Array, start: number): number {
    let at = start;
    if (this.#row >= 2 ** 32) at = copy(Buffer.from(Math.floor(this.#row / 2 ** 32).toString(16)), target, at);
    for (let digit = MIN_OFFSET_DIGITS - 1; digit >= 0; digit--)
      target[at++] = DIGITS[(this.#row >>> (4 * digit)) & 15];
    return at;
  }

  #writeDigits(target: Uint8Array, start: number): number {
    const { spacesBytes, spacesGroups } = this.#options;
    const cells = this.#cells;
    let at = start;
    for (let column = 0, role = -1; column < cells.length; column++) {
      const cell = cells[column];
      if (cell >> 8 !== role) at = copy(this.#colors[(role = cell >> 8)], target, at);
      if (spacesBytes || (spacesGroups && column === 0)) target[at++] = SPACE;
      target[at++] = cell === EMPTY_CELL ? DASH : DIGITS[(cell >> 4) & 15];
      target[at++] = cell === EMPTY_CELL ? DASH : DIGITS[cell & 15];
      if (spacesGroups && (column + 1) % BYTES_PER_GROUP === 0) target[at++] = SPACE;
    }
    return at;
  }

  #writeCharacters(target: Uint8Array, start: number): number {
    const { inverse } = this.#texts;
    const cells = this.#cells;
    let at = start;
    for (let column = 0, role = -1, isInverse = false; column < cells.length; column++) {
      const cell = cells[column];
      const byte = cell & 0xff;
      if (cell >> 8 !== role) at = copy(this.#colors[(role = cell >> 8)], target, at);
      if (cell === EMPTY_CELL) target[at++] = DASH;
      else if (isPrintable(byte)) {
        if (isInverse) at = copy(this.#colors[role], target, at);
        isInverse = false;
        target[at++] = byte;
      } else {
        isInverse = true;
        at = copy(inverse, target, at);
        target[at++] = inverse.length > 0 ? letterOf(byte) : DOT;
      }
    }
    return at;
  }
}
