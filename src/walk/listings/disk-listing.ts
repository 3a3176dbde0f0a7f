import { closeSync, constants, lstatSync, openSync, statSync } from 'node:fs';
import { stringOf } from '../../base/os-string.js';
import type { InputFile } from '../../input/spec.js';
import { readWholeFile } from '../../input/text-file.js';
import type { Entry, EntryStats, Listing } from '../listing.js';
import { ignoringSystemErrors, type Locate, locateFrom, realPathOf } from '../../base/location.js';
import { readFolder } from '../read-folder.js';

/** The file system as a listing. A listing of only some of its files extends this class and overrides `list`. */
export class DiskListing implements Listing {
  readonly #locate: Locate;

  constructor(cwd: string | undefined) {
    this.#locate = locateFrom(cwd);
  }

  list(prefix: string): readonly Entry[] {
    return readFolder(this.#locate(prefix));
  }

  stat(path: string): EntryStats {
    return statSync(this.#locate(path));
  }

  lstat(path: string): EntryStats {
    return lstatSync(this.#locate(path));
  }

  opensAsFolder(path: string): boolean {
    // Windows has neither flag.
    if (constants.O_DIRECTORY === undefined) return false;
    const descriptor = ignoringSystemErrors(() =>
      openSync(this.#locate(path), constants.O_DIRECTORY | constants.O_NOFOLLOW),
    );
    if (descriptor !== undefined) closeSync(descriptor);
    return descriptor !== undefined;
  }

  realPath(path: string): string | undefined {
    return realPathOf(this.#locate(path));
  }

  read(path: string): Buffer {
    // To `readWholeFile`, `-` is standard input.
    const location = this.#locate(path === '-' ? './-' : path);
    return readWholeFile(typeof location === 'string' ? location : stringOf(location));
  }

  inputFor(path: string, kind: InputFile['kind'], needsMagic: boolean): InputFile {
    return { path, kind, needsMagic };
  }
}
