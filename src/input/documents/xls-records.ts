// The records of an old Excel workbook (BIFF, MS-XLS): a type, a length and at most 8 KB of fields. Longer ones go on
// in `CONTINUE` records.
import { corrupt, truncated } from '../unpack/errors.js';

const HEADER_BYTES = 4;
const CONTINUE = 0x3c;
const IS_WIDE = 0x01;
const HAS_PHONETICS = 0x04;
const HAS_RUNS = 0x08;

export function* recordsOf(stream: Buffer): Generator<XlsRecord> {
  for (let at = 0; at + HEADER_BYTES <= stream.length;) {
    const offset = at;
    const pieces: Buffer[] = [];
    do {
      const end = at + HEADER_BYTES + stream.readUInt16LE(at + 2);
      if (end > stream.length) throw truncated();
      pieces.push(stream.subarray(at + HEADER_BYTES, end));
      at = end;
    } while (at + HEADER_BYTES <= stream.length && stream.readUInt16LE(at) === CONTINUE);
    yield new XlsRecord(stream.readUInt16LE(offset), offset, pieces);
  }
}

/** Reads the fields of a record in order, across its continuations. */
export class XlsRecord {
  readonly type: number;
  /** Where it starts in the stream. */
  readonly offset: number;
  readonly #pieces: readonly Buffer[];
  #piece = 0;
  #at = 0;

  constructor(type: number, offset: number, pieces: readonly Buffer[]) {
    this.type = type;
    this.offset = offset;
    this.#pieces = pieces;
  }

  get isAtEnd(): boolean {
    return this.#piece === this.#pieces.length - 1 && this.#left === 0;
  }

  bytes(length: number): Buffer {
    if (length <= this.#left) return this.#pieces[this.#piece].subarray(this.#at, (this.#at += length));
    const parts: Buffer[] = [];
    for (let missing = length; missing > 0; missing -= parts[parts.length - 1].length) {
      if (this.#left === 0) this.nextPiece();
      parts.push(this.bytes(Math.min(missing, this.#left)));
    }
    return Buffer.concat(parts);
  }

  /** An unsigned number of so many bytes. */
  number(width: 1 | 2 | 4): number {
    return this.bytes(width).readUIntLE(0, width);
  }

  /** The bytes that are left before the next continuation. */
  restOfPiece(): Buffer {
    return this.bytes(this.#left);
  }

  nextPiece(): void {
    if (this.#piece === this.#pieces.length - 1) throw corrupt('xls', 'a record is too short');
    this.#piece++;
    this.#at = 0;
  }

  /** A string of Excel 97 and later, whose length has been read. Each piece of it says whether it is Latin-1 or UTF-16. */
  unicodeString(length: number): string {
    if (length === 0 && this.isAtEnd) return '';
    let flags = this.number(1);
    const runBytes = flags & HAS_RUNS ? 4 * this.number(2) : 0;
    const phoneticBytes = flags & HAS_PHONETICS ? this.number(4) : 0;
    let text = '';
    for (;;) {
      const width = flags & IS_WIDE ? 2 : 1;
      const count = Math.min(length - text.length, Math.floor(this.#left / width));
      text += this.bytes(count * width).toString(width === 2 ? 'utf16le' : 'latin1');
      if (text.length === length) break;
      this.nextPiece();
      flags = this.number(1);
    }
    this.bytes(runBytes + phoneticBytes);
    return text;
  }

  get #left(): number {
    return this.#pieces[this.#piece].length - this.#at;
  }
}
