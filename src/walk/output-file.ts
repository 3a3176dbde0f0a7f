import { type BigIntStats, fstatSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { isSameFile } from '../base/file-identity.js';
import { ignoringSystemErrors, locate, realPathOf } from '../base/location.js';
import type { EntryStats } from './listing.js';
import type { WalkSpec } from './spec.js';

const [INPUT, OUTPUT] = [0, 1];
const EXACT = { bigint: true } as const;
/** Links to the open files, which only Linux has. */
const OPEN_FILES = '/proc/self/fd';

/** Recognises the file that receives standard output. A search of it would read its own results without end. */
export class OutputFile {
  /** Any file might be this one, so the search asks, and only of a file that may give output. */
  readonly isAskedLate: boolean;
  readonly #cwd: string | undefined;
  readonly #stats = fstatSync(OUTPUT, EXACT);
  readonly #realPath = realPathOf(`${OPEN_FILES}/${OUTPUT}`);
  /** The names that it has in any folder, if they are known. They save a `stat` for each file that is named otherwise. */
  readonly #names: readonly string[] | undefined;

  /** `canAskLate` says that the files go to a search, which can ask `isAt` itself. */
  constructor({ cwd, behavior }: WalkSpec, canAskLate: boolean) {
    this.#cwd = cwd;
    const { nlink } = this.#stats;
    if (nlink === 0n) this.#names = [];
    else if (nlink === 1n && this.#realPath !== undefined) this.#names = [basename(this.#realPath)];
    this.isAskedLate = canAskLate && this.#names === undefined && !behavior.reportsOutputFile;
  }

  /** Whether the walk must ask `isAt` of a file with this name. */
  needsStat(name: string): boolean {
    return this.#names?.includes(name) ?? !this.isAskedLate;
  }

  isAt(path: string, known?: EntryStats): boolean {
    if (known && known.ino !== Number(this.#stats.ino)) return false;
    const location = locate(path, this.#cwd);
    return this.#is(location, () => statSync(location, EXACT));
  }

  isStandardInput(): boolean {
    return this.#is(`${OPEN_FILES}/${INPUT}`, () => fstatSync(INPUT, EXACT));
  }

  #is(location: string | Buffer, stat: () => BigIntStats): boolean {
    const stats = ignoringSystemErrors(stat);
    if (stats === undefined || !isSameFile(stats, this.#stats)) return false;
    // Some network file systems give every file the number 0.
    return stats.ino !== 0n || (this.#realPath !== undefined && realPathOf(location) === this.#realPath);
  }
}
