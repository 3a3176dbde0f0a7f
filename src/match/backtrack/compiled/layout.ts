import type { Kernel } from '../../../kernel/kernel.js';
import { CACHED_CHARS, type CharTest, LOOK_FURTHER } from '../char-test.js';
import type { Program } from '../program.js';

/** Each stack holds this much. An attempt that needs more is left to the interpreter. */
export const STACK_BYTES = 256 << 10;
/** Where the table of a `CharTest` goes on with a byte for each character, which `classify` fills. */
export const CHAR_CACHE = 0x100;

/** Where a compiled program keeps its state and its tables in the kernel's memory. */
export class Layout {
  /** The last match, as an entry of a `SpanList`. */
  readonly match: number;
  readonly matchBytes: number;
  /** Words: the term of that match, the fuel that `find` starts with and leaves, and where a batch stopped. */
  readonly term: number;
  readonly fuel: number;
  readonly stop: number;
  readonly choices: number;
  readonly trail: number;
  readonly frames: number;
  readonly testsByAddress = new Map<number, CharTest>();
  readonly #kernel: Kernel;
  readonly #registers: number;
  readonly #tables = new Map<Uint8Array, number>();

  constructor(kernel: Kernel, { steps, registerCount }: Program, groupCount: number) {
    this.#kernel = kernel;
    this.matchBytes = 8 * (1 + groupCount);
    this.match = kernel.allocate(this.matchBytes);
    this.term = kernel.allocate(12);
    this.fuel = this.term + 4;
    this.stop = this.term + 8;
    this.#registers = kernel.allocate(4 * registerCount);
    // Between two checks for room, each step runs at most once. It saves one choice, or each register at most.
    this.choices = kernel.allocateUninitialized(STACK_BYTES + 16 * steps.length);
    this.trail = kernel.allocateUninitialized(STACK_BYTES + 8 * registerCount * steps.length);
    this.frames = steps.some(({ op }) => op === 'call') ? kernel.allocateUninitialized(STACK_BYTES) : 0;
  }

  /** A register that is not set holds 0. */
  register(index: number): number {
    return this.#registers + 4 * index;
  }

  table(bytes: Uint8Array, size = bytes.length): number {
    let address = this.#tables.get(bytes);
    if (address === undefined) {
      this.#tables.set(bytes, (address = this.#kernel.allocate(size)));
      this.#kernel.bytes.set(bytes, address);
    }
    return address;
  }

  test(test: CharTest): number {
    const address = this.table(test.byByte, CHAR_CACHE + (test.byByte.includes(LOOK_FURTHER) ? CACHED_CHARS : 0));
    this.testsByAddress.set(address, test);
    return address;
  }
}
