import { isPrintable } from '../characters.js';
import type { PrintContext } from '../context.js';
import { PLAIN_PALETTE, join, type Palette } from '../palette.js';
import { BYTES_PER_GROUP, type HexOptions } from './options.js';

const ROLES = ['selectedLine', 'selectedMatch', 'contextLine', 'contextMatch'] as const;
export type Role = (typeof ROLES)[number];

/** A cell has a byte in its low 8 bits, and the index of its role above them. An empty cell is coloured as context. */
const EMPTY_CELL = -1;
const EMPTY_ROLE = ROLES.length;
const DELETE = 0x7f;
const DIGITS = Buffer.from('0123456789abcdef');
const [SPACE, DASH, DOT, AT_SIGN, BAR, TILDE] = Buffer.from(' -.@|~');

/** What stands for an unprintable byte in inverse video. */
function letterOf(byte: number): number {
  return byte < SPACE ? AT_SIGN + byte : byte === DELETE ? TILDE : DOT;
}

/** Lays bytes out as the rows of a hex dump. Bytes that fall in the same row share it until `flush`. */
export class HexRows {
  readonly #context: PrintContext;
  readonly #options: HexOptions;
  readonly #palette: Palette;
  readonly #cells: Int16Array;
  readonly #previousCells: Int16Array;
  /** The offset of the row being filled, or -1. */
  #row = -1;
  #previousRow = -Infinity;
  #isFolding = false;
  /** The role whose colour was written last, or -1. */
  #coloredRole = -1;

  constructor(context: PrintContext, options: HexOptions) {
    this.#context = context;
    this.#options = options;
    // Tags would push the columns apart.
    const palette = context.palette.reset.length > 0 ? context.palette : PLAIN_PALETTE;
    const unmarked = { selectedMatch: palette.selectedLine, contextMatch: palette.contextLine };
    this.#palette = context.pattern.matchesAll ? { ...palette, ...unmarked } : palette;
    this.#cells = new Int16Array(options.bytesPerRow).fill(EMPTY_CELL);
    this.#previousCells = new Int16Array(options.bytesPerRow);
  }

  /** Call at the start of each source. It drops an unfinished row. */
  reset(): void {
    this.#cells.fill(EMPTY_CELL);
    this.#row = -1;
    this.#previousRow = -Infinity;
  }

  put(offset: number, bytes: Uint8Array, role: Role): void {
    const { length } = this.#cells;
    const mark = ROLES.indexOf(role) << 8;
    let column = offset % length;
    for (let i = 0; i < bytes.length; i++) {
      if (offset + i - column !== this.#row) this.flush();
      this.#row = offset + i - column;
      this.#cells[column++] = mark | bytes[i];
      if (column < length) continue;
      this.flush();
      column = 0;
    }
  }

  /** Writes the row being filled. */
  flush(): void {
    if (this.#row < 0) return;
    const cells = this.#cells;
    const follows = this.#options.foldsRepeats && this.#row === this.#previousRow + cells.length;
    const repeats = follows && cells.at(-1) !== EMPTY_CELL && cells.every((cell, i) => cell === this.#previousCells[i]);
    if (!repeats) this.#writeRow();
    else if (!this.#isFolding) this.#context.writer.bytes(join(this.#palette.separator.on, '*', this.#palette.reset));
    if (!repeats || !this.#isFolding) this.#context.writer.byte(this.#context.spec.terminator);
    this.#isFolding = repeats;
    this.#previousCells.set(cells);
    this.#previousRow = this.#row;
    cells.fill(EMPTY_CELL);
    this.#row = -1;
  }

  #writeRow(): void {
    const { writer } = this.#context;
    const { byteOffset, reset } = this.#palette;
    writer.bytes(byteOffset.on);
    writer.bytes(Buffer.from(this.#row.toString(16).padStart(8, '0')));
    writer.bytes(reset);
    writer.byte(SPACE);
    this.#writeDigits();
    if (this.#options.showsCharacters) this.#writeCharacters();
    writer.bytes(reset);
  }

  #writeDigits(): void {
    const { writer } = this.#context;
    const { spacesBytes, spacesGroups } = this.#options;
    this.#coloredRole = -1;
    this.#cells.forEach((cell, i) => {
      this.#setColor(cell);
      if (spacesBytes || (spacesGroups && i === 0)) writer.byte(SPACE);
      writer.byte(cell === EMPTY_CELL ? DASH : DIGITS[(cell >> 4) & 15]);
      writer.byte(cell === EMPTY_CELL ? DASH : DIGITS[cell & 15]);
      if (spacesGroups && (i + 1) % BYTES_PER_GROUP === 0) writer.byte(SPACE);
    });
  }

  #writeCharacters(): void {
    const { writer } = this.#context;
    const { inverse } = this.#palette;
    this.#writeBar(this.#options.spacesBytes);
    let isInverse = false;
    for (const cell of this.#cells) {
      this.#setColor(cell);
      const byte = cell & 0xff;
      if (cell === EMPTY_CELL) writer.byte(DASH);
      else if (isPrintable(byte)) {
        if (isInverse) this.#coloredRole = -1;
        this.#setColor(cell);
        isInverse = false;
        writer.byte(byte);
      } else {
        isInverse = true;
        writer.bytes(inverse);
        writer.byte(inverse.length > 0 ? letterOf(byte) : DOT);
      }
    }
    this.#writeBar(false);
  }

  #writeBar(isSpaced: boolean): void {
    const { writer } = this.#context;
    writer.bytes(this.#palette.reset);
    writer.bytes(this.#palette.separator.on);
    if (isSpaced) writer.byte(SPACE);
    writer.byte(BAR);
    this.#coloredRole = -1;
  }

  #setColor(cell: number): void {
    const role = cell === EMPTY_CELL ? EMPTY_ROLE : cell >> 8;
    if (role === this.#coloredRole) return;
    this.#coloredRole = role;
    this.#context.writer.bytes(this.#palette.reset);
    this.#context.writer.bytes(this.#palette[ROLES.at(role) ?? 'contextLine'].on);
  }
}
