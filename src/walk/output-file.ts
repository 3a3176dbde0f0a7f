import { fstatSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import type { EntryStats } from './listing.js';
import { realPathOf, ignoringSystemErrors } from '../base/location.js';
import type { WalkSpec } from './spec.js';

/** Links to the open files, which only Linux has. */
const STANDARD_INPUT = '/proc/self/fd/0';
const STANDARD_OUTPUT = '/proc/self/fd/1';

/** Recognises the file that receives the output. A search of it would read its own results without end. */
export class OutputFile {
  readonly #identity: NonNullable<WalkSpec['outputFile']>;
  readonly #realPath: string | undefined;
  /** Set if the file has no other name. It saves a `stat` for each file that is named otherwise. */
  readonly #onlyName: string | undefined;

  constructor(identity: NonNullable<WalkSpec['outputFile']>) {
    this.#identity = identity;
    const stats = ignoringSystemErrors(() => statSync(STANDARD_OUTPUT));
    this.#realPath = stats && this.#hasSameNumbers(stats) ? realPathOf(STANDARD_OUTPUT) : undefined;
    this.#onlyName = this.#realPath !== undefined && stats?.nlink === 1 ? basename(this.#realPath) : undefined;
  }

  mayBeNamed(name: string): boolean {
    return this.#onlyName === undefined || this.#onlyName === name;
  }

  is(stats: EntryStats, realPath: () => string | undefined): boolean {
    if (!this.#hasSameNumbers(stats)) return false;
    return (
      (stats.ino !== 0 && Number.isSafeInteger(stats.ino)) ||
      (this.#realPath !== undefined && realPath() === this.#realPath)
    );
  }

  isStandardInput(): boolean {
    const stats = ignoringSystemErrors(() => fstatSync(0));
    return stats !== undefined && this.is(stats, () => realPathOf(STANDARD_INPUT));
  }

  #hasSameNumbers({ dev, ino }: EntryStats): boolean {
    return ino === this.#identity.inode && dev === this.#identity.device;
  }
}
