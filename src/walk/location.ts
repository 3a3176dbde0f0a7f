import { realpathSync } from 'node:fs';
import { errorCode } from '../base/errors.js';
import { stringOf } from '../base/os-string.js';
import { locate } from '../input/descriptor.js';

/** Turns a path as it is shown, where the empty one is the working directory, into the form that `node:fs` takes. */
export type Locate = (path: string) => string | Buffer;

export function locateFrom(cwd: string | undefined): Locate {
  return (path) => locate(path || '.', cwd);
}

export function looksLikeGlob(path: string): boolean {
  return /[*?[{]/.test(path);
}

export function realPathOf(location: string | Buffer): string | undefined {
  return ignoringSystemErrors(() => stringOf(realpathSync.native(location, 'buffer')));
}

/** The result of a look at the file system, or undefined where the system refuses it. */
export function ignoringSystemErrors<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return undefined;
  }
}
