// Unpacks git's objects. Node's zlib makes a stream and a buffer for each, which takes longer than unpacking the usual
// source file does. So this runs the loops of `assembly/`, in memory that is used again.
import { readFileSync } from 'node:fs';
import { InputError } from '../base/errors.js';
import { packageFile } from '../package-files.js';
import { DAMAGED, INPUT, LOOKAHEAD_BYTES, OUTPUT, OVERRUN_BYTES } from './assembly/layout.js';
import { damaged } from './object.js';
import type { PositionedFile } from './positioned-file.js';

const PAGE_BYTES = 1 << 16;
const MAX_BYTES = 2 ** 31 - 2 * OUTPUT;
/** Text shrinks to about a quarter, so a read of this share of the result is seldom too short. */
const LIKELY_SHARE = 1 / 3;
const MIN_READ_BYTES = 1 << 10;

/** Where a zlib stream lies. */
export interface PackedStream {
  readonly file: PositionedFile;
  readonly start: number;
  /** Its first bytes, if they have been read. */
  readonly head?: Buffer;
}

let compiled: WebAssembly.Module | undefined;
const spares: Inflater[] = [];

export class Inflater {
  readonly #memory = new WebAssembly.Memory({ initial: OUTPUT / PAGE_BYTES });
  readonly #inflate: (length: number, room: number) => number;
  #bytes = Buffer.from(this.#memory.buffer);
  #file: PositionedFile | undefined;
  #position = 0;
  #readBytes = 0;

  /** An inflater that nothing else uses until it is released. */
  static acquire(): Inflater {
    return spares.pop() ?? new Inflater();
  }

  static dropSpares(): void {
    spares.length = 0;
  }

  private constructor() {
    compiled ??= new WebAssembly.Module(readFileSync(packageFile('dist/inflater.wasm')));
    const readMore = (target: number, room: number): number => this.#readMore(target, room);
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory: this.#memory }, host: { readMore } });
    this.#inflate = (exports as { inflate: (length: number, room: number) => number }).inflate;
  }

  release(): void {
    if (!spares.includes(this)) spares.push(this);
  }

  /** The result, of at most `room` bytes, is valid until the next call or the release. */
  inflate({ file, start, head }: PackedStream, room: number): Buffer {
    if (room > MAX_BYTES) throw new InputError('it is too large');
    const missing = OUTPUT + room + OVERRUN_BYTES - this.#bytes.length;
    if (missing > 0) {
      this.#memory.grow(Math.ceil(missing / PAGE_BYTES));
      this.#bytes = Buffer.from(this.#memory.buffer);
    }
    if (head) this.#bytes.set(head, INPUT);
    this.#file = file;
    this.#position = start + (head?.length ?? 0);
    this.#readBytes = Math.ceil(LIKELY_SHARE * room) + MIN_READ_BYTES;
    const length = this.#inflate(head?.length ?? 0, room);
    if (length === DAMAGED) throw damaged();
    return this.#bytes.subarray(OUTPUT, OUTPUT + length);
  }

  #readMore(target: number, room: number): number {
    const piece = this.#bytes.subarray(target, target + Math.min(room, this.#readBytes));
    const length = this.#file?.read(this.#position, piece).length;
    if (length === undefined) return 0;
    this.#position += length;
    if (length > 0) return length;
    // A loose object ends with its stream, so it gets padding, once.
    this.#file = undefined;
    piece.fill(0, 0, LOOKAHEAD_BYTES);
    return LOOKAHEAD_BYTES;
  }
}
