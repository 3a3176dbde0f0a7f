import { type Stats, statSync } from 'node:fs';
import { type Locate, locateFrom } from '../../base/location.js';
import type { Receiver } from '../../input/receiver.js';
import { type InputFile, isStored } from '../../input/spec.js';
import { BINARY, Records, type RecordTables } from '../format/records.js';
import { MAY_MATCH, RULED_OUT } from './filter-search.js';

/** What became of a file. For --stats, these replace the index's verdict as the search goes on. */
export const [SKIPPED, SEARCHED_IN_VAIN, MATCHED] = [3, 4, 5];

/** A root of the search that lies in an indexed folder. */
export interface IndexedRoot {
  /** What the walk's paths below it start with. */
  readonly prefix: string;
  /** Its path below the indexed folder, which is empty or ends in a slash. */
  readonly base: string;
}

/** What one index says of a search, in memory that the threads share. */
export interface Verdicts {
  readonly records: Uint8Array;
  readonly tables: RecordTables;
  readonly verdicts: Uint8Array;
}

/** For each root, the longest prefix first. */
export type IndexVerdicts = readonly (IndexedRoot & { readonly index: Verdicts | undefined })[];

export function rootOf<Root extends IndexedRoot>(roots: readonly Root[], path: string): Root | undefined {
  return roots.find(({ prefix }) => path.startsWith(prefix));
}

const NO_MEMBERS: readonly string[] = [];

/** Skips the files that are ruled out and unchanged. Each thread has one, which spreads the `stat` calls among them. */
export class FileSkipper {
  readonly #roots: readonly (IndexVerdicts[number] & { readonly records: Records })[];
  readonly #locate: Locate;
  // The file that was last looked up: the verdicts of its index, its record's number or -1, and that record's flags.
  #verdicts: Uint8Array = new Uint8Array();
  #number = -1;
  #flags = 0;
  /** Kept alive, because V8 discards the code that it has optimised for `Stats` when no such object is left. */
  #stats: Stats | undefined;

  constructor(roots: IndexVerdicts, cwd: string | undefined) {
    const recordsOf = (index?: Verdicts): Records => new Records(index?.records ?? new Uint8Array(), index?.tables);
    this.#roots = roots.map((root) => ({ ...root, records: recordsOf(root.index) }));
    this.#locate = locateFrom(cwd);
  }

  /** Whether the file cannot match. */
  rulesOut(file: InputFile): boolean {
    // A compressed file is unpacked if it is an operand, whatever the index was made with.
    const root = isStored(file) && !file.isNamed ? rootOf(this.#roots, file.path) : undefined;
    this.#number = -1;
    if (root?.index === undefined) return false;
    try {
      this.#stats = statSync(this.#locate(file.path));
    } catch {
      // The reader will meet the fault, and report it.
      return false;
    }
    this.#number = root.records.find(root.base, file.path.slice(root.prefix.length), this.#stats);
    if (this.#number < 0) return false;
    this.#verdicts = root.index.verdicts;
    this.#flags = root.index.tables.flags[this.#number];
    const verdict = this.#verdicts[this.#number];
    return verdict === SKIPPED || verdict === RULED_OUT;
  }

  /** Returns the index of the next file that must be searched. A receiver gets the others as empty sources, for -c and -L. */
  skip(files: readonly InputFile[], first: number, receiver?: Receiver): number {
    const next = this.#skipRuledOut(files, first, receiver);
    if (next < files.length) this.#changeVerdict(MAY_MATCH, SEARCHED_IN_VAIN);
    return next;
  }

  /** Something was found in the file that was last let through. */
  noteMatch(): void {
    this.#changeVerdict(SEARCHED_IN_VAIN, MATCHED);
  }

  /** Nothing rare happens in this loop, since V8 would then have to optimise it again. */
  #skipRuledOut(files: readonly InputFile[], first: number, receiver: Receiver | undefined): number {
    let index = first;
    for (; index < files.length && this.rulesOut(files[index]); index++) {
      this.#verdicts[this.#number] = SKIPPED;
      receiver?.begin({ path: files[index].path, members: NO_MEMBERS, binary: (this.#flags & BINARY) !== 0 });
      receiver?.end();
    }
    return index;
  }

  /** Another thread may be searching another part of the file. */
  #changeVerdict(from: number, to: number): void {
    if (this.#number >= 0) Atomics.compareExchange(this.#verdicts, this.#number, from, to);
  }
}
