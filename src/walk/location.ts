import { isAbsolute } from 'node:path';
import { errorCode } from '../base/errors.js';
import { fsPath } from '../base/os-string.js';

/** Turns a path as it is shown into the form that `node:fs` takes. */
export type Locate = (path: string) => string | Buffer;

export function locateFrom(cwd: string | undefined): Locate {
  // `path.resolve` would drop a `link/..`, which the system reads differently.
  return (path) => fsPath(cwd === undefined || isAbsolute(path) ? path || '.' : `${cwd}/${path}`);
}

/** The result of a look at the file system, or undefined where the system refuses it. */
export function unlessRefused<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return undefined;
  }
}
