import { statSync } from 'node:fs';
import { ignoringSystemErrors, type Locate } from '../../base/location.js';
import type { InputFile } from '../../input/spec.js';
import type { FileIterator } from '../../schedule/threads/task.js';
import { hashOfPath, isUsable, type Records } from '../format/records.js';

/** How a tree differs from its index, in files. */
export interface Changes {
  unchanged: number;
  changed: number;
  added: number;
  removed: number;
}

/** Compares the files of a walk with an index's records, and passes on those that it does not describe. */
export class ChangedFiles implements FileIterator {
  /** By record: 1 if its file is there and unchanged. */
  readonly isKept: Uint8Array;
  readonly #files: FileIterator;
  readonly #locate: Locate;
  readonly #prefixLength: number;
  readonly #records: Records;
  readonly #newPathHashes = new Set<number>();
  #unchanged = 0;
  #passedOn = 0;

  constructor(files: FileIterator, records: Records, locate: Locate, prefixLength: number) {
    this.#files = files;
    this.#locate = locate;
    this.#prefixLength = prefixLength;
    this.#records = records;
    this.isKept = new Uint8Array(this.#records.count);
  }

  next(): InputFile | undefined {
    for (let file; (file = this.#files.next());) {
      // A file in /proc changes without `stat` showing it, so it is never indexed.
      if (file.kind === 'stream' || this.#keeps(file.path)) continue;
      this.#passedOn++;
      if (this.#records.count > 0) this.#newPathHashes.add(hashOfPath(file.path.slice(this.#prefixLength), 'whole'));
      return file;
    }
    return undefined;
  }

  /** Complete once `next` has returned undefined. */
  changes(): Changes {
    const gone = [...this.isKept.keys()].filter((number) => !this.isKept[number]);
    const changed = gone.filter((number) => this.#newPathHashes.delete(this.#records.pathHashOf(number))).length;
    return { unchanged: this.#unchanged, changed, added: this.#passedOn - changed, removed: gone.length - changed };
  }

  #keeps(path: string): boolean {
    const stats = this.#records.count > 0 ? ignoringSystemErrors(() => statSync(this.#locate(path))) : undefined;
    const number = stats ? this.#records.find('', path.slice(this.#prefixLength), stats) : -1;
    if (number < 0 || !isUsable(this.#records.flagsOf(number))) return false;
    this.isKept[number] = 1;
    this.#unchanged++;
    return true;
  }
}
