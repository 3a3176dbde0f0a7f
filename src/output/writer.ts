import { bytesOf } from '../base/os-string.js';
import type { Source } from '../input/receiver.js';
import type { Kernel } from '../kernel/kernel.js';
import type { OutputHold } from '../search/sink.js';
import type { SourceOutput } from './destination.js';

const CAPACITY = 256 << 10;
/** Up to this length a loop copies faster than a call into Node. */
const MAX_SHORT_LENGTH = 128;
const SPACE = 0x20;
const ZERO = 0x30;

/** For a short text, this loop is several times as fast as Node's encoders. */
export function copyIfAscii(text: string, target: Uint8Array, at: number): boolean {
  let bits = 0;
  for (let index = 0; index < text.length; index++) bits |= target[at + index] = text.charCodeAt(index);
  return bits < 0x80;
}

/**
 * Buffers one thread's output in the kernel's memory, so that a line is copied once and never becomes a string. Text
 * that is longer than the buffer is written in pieces.
 */
export class Writer implements OutputHold {
  readonly #kernel: Kernel;
  readonly #output: SourceOutput;
  readonly #start: number;
  readonly #limit: number;
  #at: number;
  /** The current source, until `open` has been called for it. */
  #unopened: Source | undefined;
  #mustOpen = false;
  #flushed = 0;
  #marked = 0;
  /** Output that is being held back; undefined when not holding. */
  #held: Buffer[] | undefined;

  constructor(kernel: Kernel, output: SourceOutput) {
    this.#kernel = kernel;
    this.#output = output;
    this.#start = this.#at = kernel.allocateUninitialized(CAPACITY);
    this.#limit = this.#start + CAPACITY;
  }

  /** How many bytes have been written for the current source. */
  get length(): number {
    return this.#flushed + this.#at - this.#start;
  }

  begin(source: Source): void {
    this.#unopened = source;
    this.#mustOpen = false;
    this.#flushed = 0;
  }

  /** Makes the current source count as having output, even if no byte is written for it. */
  open(): void {
    this.#mustOpen = true;
  }

  /**
   * Returns the address of `size` free bytes. `size` must be well below the buffer's capacity. After writing there,
   * pass the end of the written bytes to `commit`.
   */
  reserve(size: number): number {
    if (this.#at + size > this.#limit) this.flush();
    return this.#at;
  }

  commit(end: number): void {
    this.#at = end;
  }

  /** Keeps what is written next in the buffer from `marked` on, unless it is many kilobytes long. */
  mark(): void {
    this.#marked = this.reserve(CAPACITY / 2);
  }

  get marked(): number {
    return this.#marked;
  }

  byte(value: number): void {
    const at = this.reserve(1);
    this.#kernel.bytes[at] = value;
    this.#at = at + 1;
  }

  bytes(bytes: Uint8Array, from = 0, to = bytes.length): void {
    if (to - from > MAX_SHORT_LENGTH) return this.#longBytes(bytes.subarray(from, to));
    const memory = this.#kernel.bytes;
    let at = this.reserve(to - from);
    for (let index = from; index < to; index++) memory[at++] = bytes[index];
    this.#at = at;
  }

  text(text: string): void {
    const { length } = text;
    if (length <= MAX_SHORT_LENGTH && copyIfAscii(text, this.#kernel.bytes, this.reserve(length))) this.#at += length;
    else this.bytes(bytesOf(text));
  }

  /** Copies a range, by default of the kernel's memory. It is empty if its ends are out of order. */
  range(from: number, to: number, bytes = this.#kernel.bytes): void {
    if (from >= to) return;
    if (bytes !== this.#kernel.bytes) return this.bytes(bytes, from, to);
    const { loops } = this.#kernel;
    while (to - from > this.#limit - this.#at) {
      const cut = from + this.#limit - this.#at;
      this.#at = loops.copy(this.#at, from, cut);
      this.flush();
      from = cut;
    }
    this.#at = loops.copy(this.#at, from, to);
  }

  /** Writes a whole number in decimal, after enough spaces to fill `width`. */
  number(value: number, width = 0): void {
    let digits = 1;
    for (let bound = 10; bound <= value; bound *= 10) digits++;
    for (let filled = digits; filled < width; filled++) this.byte(SPACE);
    const start = this.reserve(digits);
    const memory = this.#kernel.bytes;
    let at = (this.#at = start + digits);
    for (; value > 0x7fffffff; value = Math.floor(value / 10)) memory[--at] = ZERO + (value % 10);
    for (let rest = value | 0; at > start; rest = (rest / 10) | 0) memory[--at] = ZERO + (rest % 10);
  }

  /** Removes and returns the buffered bytes. They are valid until the next write. */
  take(): Uint8Array {
    const bytes = this.#kernel.view(this.#start, this.#at);
    this.#flushed += bytes.length;
    this.#at = this.#start;
    return bytes;
  }

  flush(): void {
    const isEmpty = this.#at === this.#start;
    if (isEmpty && !this.#mustOpen) return;
    const bytes = this.take();
    this.#mustOpen = false;
    if (this.#held) this.#held.push(Buffer.from(bytes));
    else this.#send(bytes);
  }

  hold(): void {
    this.#held ??= [];
  }

  release(): void {
    const held = this.#held ?? [];
    this.#held = undefined;
    for (const bytes of held) this.#send(bytes);
  }

  discard(): void {
    this.#held = [];
    this.#at = this.#start;
    this.#mustOpen = false;
    this.#flushed = 0;
  }

  #longBytes(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length; done += CAPACITY) {
      const piece = bytes.subarray(done, done + CAPACITY);
      this.#kernel.bytes.set(piece, this.reserve(piece.length));
      this.#at += piece.length;
    }
  }

  #send(bytes: Uint8Array): void {
    if (this.#unopened) this.#output.open(this.#unopened);
    this.#unopened = undefined;
    if (bytes.length > 0) this.#output.write(bytes);
  }
}
