// Decoding in the kernel, which is several times as fast as Node or iconv-lite and makes no garbage.
import * as layout from '../../kernel/assembly/layout.js';
import type { Kernel } from '../../kernel/kernel.js';
import { LATER_CHUNK_BYTES } from '../descriptor.js';

/**
 * The text of the character at the start of some bytes, in an encoding that leaves ASCII as it is: U+FFFD if the
 * first byte is invalid there, nothing if more bytes are needed.
 */
export type CharacterDecoder = (bytes: Buffer) => string;

const NOTHING: Buffer = Buffer.alloc(0);
const REPLACEMENT = '\ufffd';
const MAX_CHARACTER_LENGTH = 4;
const MAX_INPUT_BYTES = LATER_CHUNK_BYTES + (128 << 10);
/** A byte gives at most three, so input that is put this far into the output's space is read before it is overwritten. */
const INPUT_OFFSET = 2 * MAX_INPUT_BYTES + 64;

/** Each result lies at `address`, and is valid until the next call. */
export class KernelConverter {
  readonly address: number;
  readonly #kernel: Kernel;
  readonly #table: number;
  /** The encoding whose table is in the kernel, and the tables of those before it. */
  #encoding: string | undefined;
  readonly #savedTables = new Map<string, Buffer>();

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    this.address = kernel.allocateUninitialized(INPUT_OFFSET + MAX_INPUT_BYTES);
    this.#table = kernel.allocateUninitialized(layout.CODE_TABLE_BYTES);
  }

  /** Converts little-endian UTF-16, if it lies in the kernel. */
  fromUtf16(units: Buffer): Buffer | undefined {
    const { bytes, loops } = this.#kernel;
    if (units.buffer !== bytes.buffer) return undefined;
    return bytes.subarray(
      this.address,
      loops.fromUtf16(this.address, units.byteOffset, units.byteOffset + units.length),
    );
  }

  /** A quick test for a character of UTF-8 beyond ASCII. It overwrites the last result. */
  mayHoldUtf8(text: Buffer): boolean {
    if (text.length > MAX_INPUT_BYTES) return true;
    const end = this.#copyIn(text);
    return this.#kernel.loops.findUtf8Start(this.address, end) < end;
  }

  /** A quick upper bound on `countNonTextControls`. It overwrites the last result. */
  mostControlsIn(sample: Buffer): number {
    return this.#kernel.loops.countControls(this.address, this.#copyIn(sample));
  }

  /** A quick test. If true, there are more than `weight` stray bytes for each valid character. It overwrites the last result. */
  hasMostlyStrays(sample: Buffer, weight: number): boolean {
    return this.#kernel.loops.leastStrayExcess(this.address, this.#copyIn(sample), weight) > 0;
  }

  /** A `Decoder` that asks `decodeCharacter` once about each character, and keeps the answers in a code table. */
  tableDecoder(encoding: string, decodeCharacter: CharacterDecoder): (chunk: Buffer, isLast: boolean) => Buffer {
    let carried = NOTHING;
    const decode = (chunk: Buffer, isLast: boolean): Buffer => {
      if (carried.length + chunk.length > MAX_INPUT_BYTES) {
        const start = Buffer.from(decode(chunk.subarray(0, LATER_CHUNK_BYTES), false));
        return Buffer.concat([start, decode(chunk.subarray(LATER_CHUNK_BYTES), isLast)]);
      }
      const kernel = this.#kernel;
      const from = this.address + INPUT_OFFSET;
      const to = from + carried.copy(kernel.bytes, from) + chunk.copy(kernel.bytes, from + carried.length);
      this.#useTable(encoding, decodeCharacter);
      carried = Buffer.from(kernel.bytes.subarray(this.#convert(from, to, isLast, decodeCharacter), to));
      return kernel.bytes.subarray(this.address, kernel.read(this.#table + layout.CODE_TABLE_TARGET));
    };
    return decode;
  }

  /** Returns the end of the copy, which starts at `address`. */
  #copyIn(bytes: Buffer): number {
    this.#kernel.bytes.set(bytes, this.address);
    return this.address + bytes.length;
  }

  #useTable(encoding: string, decodeCharacter: CharacterDecoder): void {
    if (encoding === this.#encoding) return;
    const table = this.#kernel.bytes.subarray(this.#table, this.#table + layout.CODE_TABLE_BYTES);
    if (this.#encoding !== undefined) this.#savedTables.set(this.#encoding, Buffer.from(table));
    this.#encoding = encoding;
    if (this.#savedTables.get(encoding)?.copy(table)) return;
    table.fill(0);
    let isComplete = true;
    for (let byte = 0; byte < 0x100; byte++) {
      const text = decodeCharacter(Buffer.of(byte));
      this.#kernel.write(this.#table + 4 * byte, text === '' ? layout.CODE_LEAD : entryOf(Buffer.from(text[0]), 1));
      isComplete &&= text !== '';
    }
    this.#kernel.write(this.#table + layout.CODE_IS_COMPLETE, Number(isComplete));
  }

  /** Returns the start of a last character that is incomplete, or `to`. */
  #convert(from: number, to: number, isLast: boolean, decodeCharacter: CharacterDecoder): number {
    const kernel = this.#kernel;
    const { bytes } = kernel;
    const targetAt = this.#table + layout.CODE_TABLE_TARGET;
    kernel.write(targetAt, this.address);
    for (let at = from; (at = kernel.loops.decodeByTable(this.#table, at, to)) < to;) {
      let [text, length] = ['', 0];
      while (text === '' && length < MAX_CHARACTER_LENGTH && at + length < to) {
        text = decodeCharacter(bytes.subarray(at, at + ++length));
      }
      if (text === '' && length < MAX_CHARACTER_LENGTH && !isLast) return at;
      const isValid = text !== '' && !text.startsWith(REPLACEMENT);
      const utf8 = Buffer.from(isValid ? text : REPLACEMENT);
      const consumed = isValid ? length : 1;
      if (text !== '' && length === 2 && utf8.length <= 3) {
        kernel.write(this.#table + 4 * bytes.readUInt16BE(at), entryOf(utf8, consumed));
      }
      const target = kernel.read(targetAt);
      kernel.write(targetAt, target + utf8.copy(bytes, target));
      at += consumed;
    }
    return to;
  }
}

function entryOf(utf8: Buffer, consumed: number): number {
  const lengths = (utf8.length << layout.CODE_LENGTH_SHIFT) | (consumed << layout.CODE_CONSUMED_SHIFT);
  return utf8.readUIntLE(0, utf8.length) | lengths;
}
