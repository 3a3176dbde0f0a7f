import { type Stats, statSync } from 'node:fs';
import type { Receiver } from '../../input/receiver.js';
import { type InputFile, isStored } from '../../input/spec.js';
import { type Locate, locateFrom } from '../../base/location.js';
import { MAY_MATCH, RULED_OUT } from './filter-search.js';
import { BINARY, Records } from '../format/records.js';

/** What became of a file. For --stats, these replace the index's verdict as the search goes on. */
export const [SKIPPED, SEARCHED_IN_VAIN, MATCHED] = [3, 4, 5];

/** What the indexes say of a search, in memory that its threads share. */
export interface IndexVerdicts {
  readonly records: Uint8Array;
  readonly lookupTable: Int32Array;
  readonly verdicts: Uint8Array;
}

const NO_MEMBERS: readonly string[] = [];

/** Skips the files that are ruled out and unchanged. Each thread has one, which spreads the `stat` calls among them. */
export class FileSkipper {
  readonly #records: Records;
  readonly #lookupTable: Int32Array;
  readonly #verdicts: Uint8Array;
  readonly #locate: Locate;
  /** The record of the file that was last let through, or -1. */
  #current = -1;
  /** Kept alive, because V8 discards the code that it has optimised for `Stats` when no such object is left. */
  #stats: Stats | undefined;

  constructor({ records, lookupTable, verdicts }: IndexVerdicts, cwd: string | undefined) {
    this.#records = new Records(records);
    this.#lookupTable = lookupTable;
    this.#verdicts = verdicts;
    this.#locate = locateFrom(cwd);
  }

  rulesOut(file: InputFile): boolean {
    return this.#isRuledOut(this.#recordOf(file));
  }

  /** Whether the file cannot match. A receiver then gets it as an empty source, for -c and -L. */
  skips(file: InputFile, receiver?: Receiver): boolean {
    const number = this.#recordOf(file);
    if (!this.#isRuledOut(number)) {
      this.#current = number;
      // Another thread may be searching another part of the file.
      if (number >= 0) Atomics.compareExchange(this.#verdicts, number, MAY_MATCH, SEARCHED_IN_VAIN);
      return false;
    }
    this.#verdicts[number] = SKIPPED;
    receiver?.begin({ path: file.path, members: NO_MEMBERS, binary: (this.#records.flagsOf(number) & BINARY) !== 0 });
    receiver?.end();
    return true;
  }

  /** Something was found in the file that was last let through. */
  noteMatch(): void {
    if (this.#current >= 0) Atomics.compareExchange(this.#verdicts, this.#current, SEARCHED_IN_VAIN, MATCHED);
  }

  #isRuledOut(number: number): boolean {
    return number >= 0 && (this.#verdicts[number] === RULED_OUT || this.#verdicts[number] === SKIPPED);
  }

  #recordOf(file: InputFile): number {
    if (!isStored(file)) return -1;
    const { path } = file;
    try {
      this.#stats = statSync(this.#locate(path));
    } catch {
      // The reader will meet the fault, and report it.
      return -1;
    }
    return this.#records.find(this.#lookupTable, path, this.#stats);
  }
}
