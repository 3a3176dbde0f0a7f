import { realpathSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { errorCode } from './errors.js';
import { fsPath, stringOf } from './os-string.js';
import { IS_WINDOWS } from './system.js';

/** A path or a glob as it enters the program. On Windows either slash separates, and inside only `/` does. */
export function withSlashes(text: string): string {
  return IS_WINDOWS ? text.replaceAll('\\', '/') : text;
}

/** A path as it is printed, returned or passed on: with `\` on Windows, unless another separator is given. */
export function nativePath(path: string, separator: string = sep): string {
  return separator === '/' ? path : path.split('/').join(separator);
}

/** Equal for the paths that differ only in case, on Windows. */
export function foldCase(path: string): string {
  return IS_WINDOWS ? path.toLowerCase() : path;
}

/** The last name in a path that has `/`. On Windows it may follow a drive, as in `C:name`. */
export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1 || (IS_WINDOWS && /^[a-z]:/i.test(path) ? 2 : 0));
}

/** A path that may be relative to `folder`. It is not normalised, since `..` may follow a symbolic link. */
export function pathFrom(folder: string, path: string): string {
  // Windows normalises every path anyway, and has some that are partly relative, such as `C:a` and `/a`.
  if (IS_WINDOWS) return resolve(folder, path);
  return isAbsolute(path) ? path : folder + sep + path;
}

/** What to give `node:fs` for a path as it is shown. */
export function locate(path: string, cwd: string | undefined): string | Buffer {
  return fsPath(cwd === undefined ? path : pathFrom(cwd, path));
}

/** Converts a path as it is shown to the form that `node:fs` takes. The empty path is the working directory. */
export type Locate = (path: string) => string | Buffer;

export function locateFrom(cwd: string | undefined): Locate {
  return (path) => locate(path || '.', cwd);
}

export function looksLikeGlob(path: string): boolean {
  return /[*?[{]|[+@!]\(/.test(path);
}

export function realPathOf(location: string | Buffer): string | undefined {
  return ignoringSystemErrors(() => stringOf(realpathSync.native(location, 'buffer')));
}

/** The path from `top` to `inner`, with a closing slash unless it is empty. Undefined if `inner` is outside `top`. */
export function prefixWithin(top: string | undefined, inner: string | undefined): string | undefined {
  if (top === undefined || inner === undefined) return undefined;
  const path = relative(top, inner);
  const names = path.split(sep);
  if (names[0] === '..' || isAbsolute(path)) return undefined;
  return path === '' ? '' : `${names.join('/')}/`;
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
