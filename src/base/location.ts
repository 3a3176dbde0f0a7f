import { realpathSync } from 'node:fs';
import { isAbsolute, sep } from 'node:path';
import { errorCode } from './errors.js';
import { fsPath, stringOf } from './os-string.js';

/** What to give `node:fs` for a path as it is shown. It is not normalised, since `..` may follow a symbolic link. */
export function locate(path: string, cwd: string | undefined): string | Buffer {
  return fsPath(cwd === undefined || isAbsolute(path) ? path : cwd + sep + path);
}

/** Converts a path as it is shown to the form that `node:fs` takes. The empty path is the working directory. */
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

/** The result of a file system call, or undefined if it fails with a system error. */
export function ignoringSystemErrors<Result>(call: () => Result): Result | undefined {
  try {
    return call();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return undefined;
  }
}
