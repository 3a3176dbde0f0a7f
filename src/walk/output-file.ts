import { readlinkSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { stringOf } from '../base/os-string.js';
import type { EntryStats } from './listing.js';
import { ignoringSystemErrors } from './location.js';
import type { WalkSpec } from './spec.js';

const STANDARD_OUTPUT = '/proc/self/fd/1';

/** The file that receives the output. Searching it would feed the search its own results without end. */
export class OutputFile {
  readonly #identity: NonNullable<WalkSpec['outputFile']>;
  /** A listing gives no inode numbers, so knowing the file's only name saves a `stat` for every other file. */
  readonly #onlyName: string | undefined;

  constructor(identity: NonNullable<WalkSpec['outputFile']>) {
    this.#identity = identity;
    this.#onlyName = ignoringSystemErrors(() => {
      const stats = statSync(STANDARD_OUTPUT);
      if (!this.is(stats) || stats.nlink > 1) return undefined;
      return basename(stringOf(readlinkSync(STANDARD_OUTPUT, 'buffer')));
    });
  }

  mayBeNamed(name: string): boolean {
    return this.#onlyName === undefined || this.#onlyName === name;
  }

  is(stats: EntryStats): boolean {
    return stats.ino === this.#identity.inode && stats.dev === this.#identity.device;
  }
}
