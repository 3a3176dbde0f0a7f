import { readFileSync } from 'node:fs';
import { LimitError } from '../base/errors.js';
import { packageFile } from '../package-files.js';
import type { Loops } from './loops.js';

const PAGE_BYTES = 1 << 16;
/** Enough for an ordinary search. V8 collects garbage, which takes a while, as soon as it is asked for much more. */
const FIRST_BYTES = 24 << 20;
/** A new kernel now and then sheds the pages that searches have touched, and prompts V8 to collect their garbage. */
const MAX_SEARCHES = 8;
/** Addresses stay positive 32-bit integers, which V8 keeps unboxed. */
const MEMORY_LIMIT = 2 ** 31 - PAGE_BYTES;
/** The loops load whole vectors, so they may touch this many bytes beyond either end of their range. */
const PADDING = 256;
/** No allocation starts a page: on AMD's Zen 3, a read to between 1 and 31 bytes into one takes four times as long. */
const FIRST_ADDRESS = PAGE_BYTES + 64;

/** V8 sets 10 GiB of addresses aside for each memory, unless it is told to check bounds in another way. */
const NO_ADDRESS_SPACE = 'out of address space; under ulimit -v, set NODE_OPTIONS=--disable-wasm-trap-handler';

/** Works out where a DFA goes from a state on a character. */
export type Transition = (state: number, char: number) => number;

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
  readonly #memory = orLimitError(
    () => new WebAssembly.Memory({ initial: FIRST_BYTES / PAGE_BYTES }),
    NO_ADDRESS_SPACE,
  );
  readonly #transitions: Transition[] = [];
  #top = FIRST_ADDRESS;
  /** Earlier searches may have left bytes below this. */
  #usedTo = 0;
  #searches = 0;

  /** The one that this thread last gave back, or a new one. Making one for each search would keep V8 collecting. */
  static borrow(): Kernel {
    const kernel = spare ?? new Kernel();
    spare = undefined;
    return kernel;
  }

  constructor() {
    compiled ??= new WebAssembly.Module(readFileSync(packageFile('dist/kernel.wasm')));
    const transition = (callback: number, state: number, char: number): number =>
      this.#transitions[callback](state, char);
    const imports = { env: { memory: this.#memory }, host: { transition } };
    this.loops = new WebAssembly.Instance(compiled, imports).exports as Loops;
    this.bytes = Buffer.from(this.#memory.buffer);
    this.words = new Int32Array(this.#memory.buffer);
  }

  /** Nothing that was built on it may be used after this. One that has grown is left to be freed. */
  giveBack(): void {
    this.#usedTo = Math.max(this.#usedTo, this.#top);
    this.#top = FIRST_ADDRESS;
    this.#transitions.length = 0;
    spare = this.bytes.length === FIRST_BYTES && ++this.#searches < MAX_SEARCHES ? this : undefined;
  }

  /** Returns the number by which the loops call `transition`, counted from 0. */
  addCallback(transition: Transition): number {
    return this.#transitions.push(transition) - 1;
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
    const address = this.allocateRoom(size);
    if (address < this.#usedTo) this.bytes.fill(0, address, this.#top);
    return address;
  }

  /** The same, but the bytes may be anything. Pages that are never touched cost no memory. */
  allocateRoom(size: number): number {
    const address = this.#top;
    this.#moveTop(endOf(address, size));
    return address;
  }

  /** Gives room a larger size, in place if it is the last one, and returns where it now is. */
  enlarge(address: number, size: number, newSize: number): number {
    if (endOf(address, size) === this.#top) {
      this.#moveTop(endOf(address, newSize));
      return address;
    }
    const moved = this.allocateRoom(newSize);
    this.bytes.copyWithin(moved, address, address + size);
    return moved;
  }

  #moveTop(top: number): void {
    if (top > MEMORY_LIMIT) throw new LimitError('the search needs more than 2 GiB of memory');
    if (top > this.bytes.length) this.#grow(top);
    this.#top = top;
  }

  #grow(top: number): void {
    // Growing has a fixed cost and untouched pages have none, so take plenty.
    const size = Math.min(MEMORY_LIMIT, 2 * top);
    orLimitError(() => this.#memory.grow(Math.ceil((size - this.bytes.length) / PAGE_BYTES)), 'out of memory');
    this.bytes = Buffer.from(this.#memory.buffer);
    this.words = new Int32Array(this.#memory.buffer);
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
