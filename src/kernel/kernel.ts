// The kernel is the WebAssembly module that runs the search's inner loops with SIMD, together with its memory.
//
// The loops are written in AssemblyScript in assembly/, and loops.ts declares them for TypeScript. Input, pattern
// tables and output all live in the kernel's memory, so text is not copied between the two languages. This file loads
// the module and allocates that memory.
import { readFileSync } from 'node:fs';
import { LimitError, SearchError } from '../base/errors.js';
import { packageFile } from '../package-files.js';
import { CHECKS_BOUNDS_FLAG, MAX_MEMORY_BYTES } from './address-space.js';
import type { Loops } from './loops.js';

const PAGE_BYTES = 1 << 16;
/**
 * Enough for an ordinary search, since growing the memory costs a full garbage collection. With 32 MiB in all its
 * buffers, V8 would collect garbage at start-up.
 */
const FIRST_BYTES = 30 << 20;
/**
 * A kernel is replaced after this many searches. That frees the pages they touched, and prompts V8 to collect garbage.
 */
const MAX_SEARCHES = 256;
const MAX_PAGES = Math.floor(MAX_MEMORY_BYTES / PAGE_BYTES);
/** The loops load whole vectors, so they may touch this many bytes beyond either end of their range. */
const PADDING = 256;
/**
 * Keeps allocations off page boundaries. On AMD's Zen 3, a file read to 1 to 31 bytes past one takes four times as
 * long.
 */
const FIRST_ADDRESS = PAGE_BYTES + 64;

const NO_ADDRESS_SPACE = `out of address space; under ulimit -v, set NODE_OPTIONS=${CHECKS_BOUNDS_FLAG}`;

const NO_WEBASSEMBLY =
  'WebAssembly is not available here, as under node --jitless, and the search cannot run without it';
const NO_SIMD =
  'WebAssembly SIMD is not available here, as on a processor without SSE4.1, and the search cannot run without it';
/** A module whose one function returns a vector: `(func (result v128) (i8x16.splat (i32.const 0)))`. */
const SIMD_PROBE = '0061736d010000000105016000017b030201000a080106004100fd0f0b';

/** What a loop calls for work that it cannot do, such as to find where a DFA goes from a state on a character. */
export type Callback = (first: number, second: number) => number;

let compiled: WebAssembly.Module | undefined;
let spare: Kernel | undefined;

/**
 * The SIMD loops and the memory that they work in. An address is an index into `bytes`.
 *
 * Nothing is freed: a kernel serves one search in one thread. `allocate` and `enlarge` may replace the
 * views, so read `bytes` and `words` again after either. No matcher or sink allocates once it is built.
 */
export class Kernel {
  readonly loops: Loops;
  bytes: Buffer;
  words: Int32Array;
  /** Kept, since asking a view for it is a slow call. */
  #buffer: ArrayBuffer;
  readonly #memory: WebAssembly.Memory;
  readonly #callbacks: Callback[] = [];
  #top = FIRST_ADDRESS;
  /** Memory below this address may hold data from earlier searches, and must be zeroed by `allocate`. */
  #usedTo = 0;
  #searches = 0;

  /**
   * Returns the kernel that this thread last released, or a new one. Reuse avoids a garbage collection for each search.
   */
  static acquire(): Kernel {
    const kernel = spare ?? new Kernel();
    spare = undefined;
    return kernel;
  }

  constructor() {
    compiled ??= compile();
    const pages = { initial: FIRST_BYTES / PAGE_BYTES, maximum: MAX_PAGES };
    this.#memory = orLimitError(() => new WebAssembly.Memory(pages), NO_ADDRESS_SPACE);
    const callback = (index: number, first: number, second: number): number => this.#callbacks[index](first, second);
    const imports = { env: { memory: this.#memory }, host: { callback } };
    this.loops = new WebAssembly.Instance(compiled, imports).exports as Loops;
    this.#buffer = this.#memory.buffer;
    this.bytes = Buffer.from(this.#buffer);
    this.words = new Int32Array(this.#buffer);
  }

  /**
   * Makes the kernel available for reuse, unless its memory has grown. Nothing allocated in it may be used afterwards.
   */
  release(): void {
    this.#usedTo = Math.max(this.#usedTo, this.#top);
    this.#top = FIRST_ADDRESS;
    this.#callbacks.length = 0;
    spare = this.bytes.length === FIRST_BYTES && ++this.#searches < MAX_SEARCHES ? this : undefined;
  }

  /** Registers a callback, and returns the index, from 0, that the loops pass to call it. */
  addCallback(callback: Callback): number {
    return this.#callbacks.push(callback) - 1;
  }

  /** A range of `bytes`. It is quicker to make than a `subarray`. */
  view(from: number, to: number): Uint8Array {
    return new Uint8Array(this.#buffer, from, to - from);
  }

  /** The 32-bit word at an address. */
  read(address: number): number {
    return this.words[address >> 2];
  }

  write(address: number, word: number): void {
    this.words[address >> 2] = word;
  }

  /** Returns the address of `size` zeroed bytes. */
  allocate(size: number): number {
    const address = this.allocateUninitialized(size);
    if (address < this.#usedTo) this.bytes.fill(0, address, this.#top);
    return address;
  }

  /** As `allocate`, without zeroing. Pages that are never touched cost no memory. */
  allocateUninitialized(size: number): number {
    const address = this.#top;
    this.#moveTop(endOf(address, size));
    return address;
  }

  /** Grows an allocation and returns its address. It moves unless it is the most recent one. */
  enlarge(address: number, size: number, newSize: number): number {
    if (endOf(address, size) === this.#top) {
      this.#moveTop(endOf(address, newSize));
      return address;
    }
    const moved = this.allocateUninitialized(newSize);
    this.bytes.copyWithin(moved, address, address + size);
    return moved;
  }

  #moveTop(top: number): void {
    if (top > this.bytes.length) this.#grow(top);
    this.#top = top;
  }

  #grow(top: number): void {
    if (top > MAX_PAGES * PAGE_BYTES) {
      throw new LimitError(`the search needs more than ${Math.round(MAX_MEMORY_BYTES / 2 ** 20)} MiB of memory`);
    }
    // Double the memory, since each growth has a fixed cost and untouched pages cost nothing.
    const pages = Math.min(MAX_PAGES, Math.ceil((2 * top) / PAGE_BYTES));
    orLimitError(() => this.#memory.grow(pages - this.bytes.length / PAGE_BYTES), 'out of memory');
    this.#buffer = this.#memory.buffer;
    this.bytes = Buffer.from(this.#buffer);
    this.words = new Int32Array(this.#buffer);
  }
}

function compile(): WebAssembly.Module {
  if (typeof WebAssembly === 'undefined') throw new SearchError(NO_WEBASSEMBLY);
  try {
    return new WebAssembly.Module(readFileSync(packageFile('dist/kernel.wasm')));
  } catch (cause) {
    throw WebAssembly.validate(Buffer.from(SIMD_PROBE, 'hex')) ? cause : new SearchError(NO_SIMD, { cause });
  }
}

function orLimitError<Result>(allocate: () => Result, message: string): Result {
  try {
    return allocate();
  } catch (cause) {
    throw new LimitError(message, { cause });
  }
}

function endOf(address: number, size: number): number {
  return address + Math.ceil(size / PADDING + 1) * PADDING;
}
