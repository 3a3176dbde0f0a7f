import { isAbsolute, resolve } from 'node:path';
import { prefixWithin } from '../base/location.js';
import type { Listing } from './listing.js';

/** Turns a path below a root, as it is shown, into a path from another folder. */
export class PathBase {
  readonly #shownLength: number;
  readonly #replacement: string;

  /** In each path, `replacement` takes the place of the root's `prefix`. Both are empty or end in a slash. */
  constructor(prefix: string, replacement: string) {
    this.#shownLength = prefix.length;
    this.#replacement = replacement;
  }

  rebase(path: string): string {
    return this.#replacement + path.slice(this.#shownLength);
  }
}

/** The folders from which globs see the paths below a root, beside seeing them as they are shown. */
export interface GlobBases {
  /** Set if the root is inside the working directory. */
  readonly workingDirectory?: PathBase;
  readonly root?: PathBase;
}

/** Only an absolute path, or one with `..`, needs bases: any other already leads from the working directory. */
export function globBasesOf(prefix: string, cwd: string | undefined, listing: Listing): GlobBases {
  if (!isAbsolute(prefix) && !/(^|\/)\.\.\//.test(prefix)) return {};
  const fromCwd =
    prefixWithin(resolve(cwd ?? ''), resolve(cwd ?? '', prefix)) ??
    prefixWithin(listing.realPath(''), listing.realPath(prefix));
  return {
    workingDirectory: fromCwd === undefined ? undefined : new PathBase(prefix, fromCwd),
    root: new PathBase(prefix, ''),
  };
}
