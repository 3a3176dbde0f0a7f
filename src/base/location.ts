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

/** What to give `node:fs` for a path as it is shown. It is not normalised, since `..` may follow a symbolic link. */
export function locate(path: string, cwd: string | undefined): string | Buffer {
  // Windows normalises every path anyway, and has some that are partly relative, such as `C:a` and `/a`.
  if (IS_WINDOWS && cwd !== undefined) return resolve(cwd, path);
  return fsPath(cwd === undefined || isAbsolute(path) ? path : cwd + sep + path);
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
