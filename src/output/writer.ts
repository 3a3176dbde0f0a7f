import type { Source } from '../input/receiver.js';
import type { Kernel } from '../kernel/kernel.js';
import type { OutputHold } from '../search/sink.js';
import type { SourceOutput } from './destination.js';

const CAPACITY = 256 << 10;
/** Up to this length a loop copies faster than a call to `set`. */
const SHORT_COPY = 24;
const SPACE = 0x20;
const ZERO = 0x30;

/**
 * Gathers one thread's output in a fixed buffer in the kernel's memory, so that a line is copied once and never
 * becomes a string. Whatever is longer than the buffer passes through it in pieces.
 */
export class Writer implements OutputHold {
  readonly #kernel: Kernel;
  readonly #outlet: SourceOutput;
  readonly #start: number;
  readonly #limit: number;
  #at: number;
  /** The current source, until the outlet has been told of it. */
  #unopened: Source | undefined;
  #mustOpen = false;
  #flushed = 0;
  /** Output that may not leave yet; undefined when nothing is being held. */
  #held: Buffer[] | undefined;

  constructor(kernel: Kernel, outlet: SourceOutput) {
    this.#kernel = kernel;
    this.#outlet = outlet;
    this.#start = this.#at = kernel.allocateUninitialized(CAPACITY);
    this.#limit = this.#start + CAPACITY;
  }

  /** How many bytes the current source has been given. */
  get length(): number {
    return this.#flushed + this.#at - this.#start;
  }

  begin(source: Source): void {
    this.#unopened = source;
    this.#mustOpen = false;
    this.#flushed = 0;
  }

  /** Has the source opened at the outlet even if it gets no bytes. */
  open(): void {
    this.#mustOpen = true;
  }

  /**
   * Returns the address of room for `size` bytes, far less than the buffer holds.
   * `commit` takes the end of what was used.
   */
  reserve(size: number): number {
    if (this.#at + size > this.#limit) this.flush();
    return this.#at;
  }

  commit(end: number): void {
    this.#at = end;
  }

  byte(value: number): void {
    const at = this.reserve(1);
    this.#kernel.bytes[at] = value;
    this.#at = at + 1;
  }

  bytes(bytes: Uint8Array): void {
    const { length } = bytes;
    if (length > SHORT_COPY) return this.#longBytes(bytes);
    const at = this.reserve(length);
    const memory = this.#kernel.bytes;
    for (let i = 0; i < length; i++) memory[at + i] = bytes[i];
    this.#at = at + length;
  }

  /** Copies a range of the kernel's memory. */
  range(from: number, to: number): void {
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

  /** Hands over what the outlet has not had yet. It is valid until the next write. */
  take(): Buffer {
    const bytes = this.#kernel.bytes.subarray(this.#start, this.#at);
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
      const piece = bytes.length > CAPACITY ? bytes.subarray(done, done + CAPACITY) : bytes;
      const at = this.reserve(piece.length);
      this.#kernel.bytes.set(piece, at);
      this.#at = at + piece.length;
    }
  }

  #send(bytes: Uint8Array): void {
    if (this.#unopened) this.#outlet.open(this.#unopened);
    this.#unopened = undefined;
    if (bytes.length > 0) this.#outlet.write(bytes);
  }
}
