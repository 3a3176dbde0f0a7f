import { IS_WINDOWS } from '../base/system.js';
import type { InputFile } from '../input/spec.js';
import type { Scope } from './rules/scope.js';
import type { WalkSpec } from './spec.js';

/** A folder that the walk has selected. */
export interface Folder {
  /** The operand that it was reached from. */
  readonly root: string;
  /** What the paths of its entries start with: empty, or ending in a slash. */
  readonly prefix: string;
  /** The depth of its entries. */
  readonly depth: number;
  /** How the regular files in it are read. */
  readonly kind: InputFile['kind'];
  readonly parent: Folder | undefined;
  /** Used to detect loops. It is set only when links to folders are followed. */
  readonly identity: string | undefined;
  /** The ignore rules from above it. */
  readonly scope: Scope | undefined;
}

/** Turns a path as it is shown into a path from another folder. */
export type Rebase = (path: string) => string;

const CLOSING_SLASHES = /(?<!\/)\/*$/;

/** What the paths of the files below a root start with. */
export function prefixOf(root: string, { trimDot }: Pick<WalkSpec, 'trimDot'>): string {
  // `C:` is the working directory of that drive, and `C:/` its top.
  if (IS_WINDOWS && /^[a-z]:$/i.test(root)) return root;
  const prefix = root.replace(CLOSING_SLASHES, '/');
  return root === '' || (trimDot && prefix === './') ? '' : prefix;
}

/** In each path, `replacement` takes the place of `prefix`. Both are empty or end in a slash. */
export function rebasing(prefix: string, replacement: string): Rebase {
  return (path) => replacement + path.slice(prefix.length);
}

export function withoutClosingSlashes(path: string): string {
  return path.replace(CLOSING_SLASHES, '');
}

export function pathInMessage(path: string, { behavior, roots }: WalkSpec): string {
  return behavior.dotsPathsInMessages && roots[0] === '' ? `./${path}` : path || '.';
}
