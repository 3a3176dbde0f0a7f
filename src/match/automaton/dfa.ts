// The lazy DFA. nfa-compiler.ts turns a regex into an NFA. The kernel runs the DFA's table and calls back for each
// entry that is missing: `Alphabet` maps the character to a column, `Determinizer` computes the next state, and
// `StateStore` numbers it. `lineFinder` uses one DFA to select lines, and `SpanFinder` uses more to locate matches.
import { LimitError } from '../../base/errors.js';
import * as layout from '../../kernel/assembly/layout.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { Regex } from '../../pattern/tree.js';
import { type Alphabet, alphabetOf } from './alphabet.js';
import type { Nfa } from './nfa.js';
import { StateKey, StateStore } from './state-store.js';
import { type DfaMode, Determinizer } from './determinizer.js';

/** Rows are at least this wide, which leaves the low bits of their addresses free for an entry's flags. */
const NARROWEST_ROW_BYTES = layout.ENTRY_FLAGS + 1;
const CACHE_BYTES = 4 << 20;
/** A Boolean query may have thousands of terms, so only the first DFAs in a kernel get a cache of full size. */
const FULL_CACHES = 16;
const SMALL_CACHE_BYTES = 64 << 10;
const INITIAL_KEY = new StateKey(0);

interface Builder {
  readonly nfa: Nfa;
  readonly alphabet: Alphabet;
  readonly determinizer: Determinizer;
}

/**
 * A DFA whose table is in the kernel's memory and is filled in on demand. Even the NFA is built on first use. A full
 * cache is cleared, which bounds memory and keeps time linear.
 */
export class Dfa {
  /** The address of its fields, which is passed to the kernel's loops. */
  readonly address: number;
  /** It counts a state again after the cache has been cleared. */
  statesBuilt = 0;
  readonly #kernel: Kernel;
  readonly #regex: Regex;
  readonly #build: () => Builder;
  #builder: Builder | undefined;
  readonly #states = new StateStore();
  readonly #rows: number;
  readonly #cacheBytes: number;
  #rowBytes = NARROWEST_ROW_BYTES;

  constructor(kernel: Kernel, regex: Regex, mode: DfaMode, createNfa: () => Nfa) {
    this.#kernel = kernel;
    this.#regex = regex;
    this.#build = () => {
      const nfa = createNfa();
      // An ordinary CR is read faster.
      if (!dependsOnFinalCr(nfa)) kernel.write(this.address + layout.DFA_CRLF, 0);
      return { nfa, alphabet: alphabetOf(nfa, regex), determinizer: new Determinizer(nfa, regex, mode) };
    };
    const callback = kernel.addCallback((state, char) => this.#transition(state, char));
    this.#cacheBytes = callback < FULL_CACHES ? CACHE_BYTES : SMALL_CACHE_BYTES;
    this.address = kernel.allocateUninitialized(layout.DFA_SIZE);
    kernel.bytes.fill(0, this.address, this.address + layout.DFA_CHAR_COLUMNS);
    this.#rows = kernel.allocateUninitialized(this.#cacheBytes);
    kernel.write(this.address + layout.DFA_CALLBACK, callback);
    kernel.write(this.address + layout.DFA_UNICODE, Number(regex.unicode));
    kernel.write(this.address + layout.DFA_TERMINATOR, regex.terminator);
    kernel.write(this.address + layout.DFA_CRLF, Number(regex.crlf));
    kernel.write(this.address + layout.DFA_INITIAL, this.#rowOf(INITIAL_KEY));
  }

  get nfa(): Nfa {
    return (this.#builder ??= this.#build()).nfa;
  }

  field(offset: number): number {
    return this.#kernel.read(this.address + offset);
  }

  #transition(row: number, char: number): number {
    const { alphabet, determinizer } = (this.#builder ??= this.#build());
    const charClass = alphabet(char);
    const column = 4 * charClass.column;
    const fits = column < this.#rowBytes;
    this.#noteColumn(char, column);
    const known = fits ? this.#kernel.read(row + column) : layout.UNKNOWN;
    if (known !== layout.UNKNOWN) return known;

    this.#states.load((row - this.#rows) / this.#rowBytes, determinizer.source);
    const flags = determinizer.step(charClass);
    if (!fits) this.#widenRows();
    if (!fits || this.#isFull()) {
      this.#empty();
      return this.#rowOf(determinizer.target) | flags;
    }
    const entry = this.#rowOf(determinizer.target) | flags;
    this.#kernel.write(row + column, entry);
    return entry;
  }

  #noteColumn(char: number, column: number): void {
    if (char < layout.TABLED_CHARS) {
      const columns = this.address + layout.DFA_CHAR_COLUMNS;
      if (char >= this.field(layout.DFA_TABLED_TO)) {
        const tabledTo = char < 0x80 ? 0x80 : layout.TABLED_CHARS;
        this.#kernel.bytes.fill(0, columns, columns + 4 * tabledTo);
        this.#kernel.write(this.address + layout.DFA_TABLED_TO, tabledTo);
      }
      this.#kernel.write(columns + 4 * char, column);
    }
    const isOneByte = char < (this.#regex.unicode ? 0x80 : 0x100);
    if (isOneByte) this.#kernel.write(this.address + layout.DFA_BYTE_COLUMNS + 4 * char, column);
  }

  #rowOf(key: StateKey): number {
    const known = this.#states.size;
    const state = this.#states.numberOf(key);
    const row = this.#rows + state * this.#rowBytes;
    if (state !== known) return row;
    this.#kernel.words.fill(layout.UNKNOWN, row >> 2, (row + this.#rowBytes) >> 2);
    this.statesBuilt++;
    return row;
  }

  /**
   * The first few states are exempt from the size limit, because the loops need a cleared cache to hold the start
   * state.
   */
  #isFull(): boolean {
    const { size, wordCount } = this.#states;
    return (size + 1) * this.#rowBytes > this.#cacheBytes || (size > 3 && 4 * wordCount > this.#cacheBytes);
  }

  #widenRows(): void {
    this.#rowBytes *= 2;
    if (4 * this.#rowBytes > this.#cacheBytes) throw new LimitError('the pattern tells too many characters apart');
  }

  #empty(): void {
    this.#states.clear();
    this.#rowOf(INITIAL_KEY);
    this.#kernel.write(this.address + layout.DFA_GENERATION, this.field(layout.DFA_GENERATION) + 1);
  }
}

function dependsOnFinalCr({ sets, assertions }: Nfa): boolean {
  return (
    sets.some((set) => set.exceptFinalCr) || assertions.includes('line-end') || assertions.includes('outside-crlf')
  );
}
