import { lstatSync } from 'node:fs';
import fastGlob from 'fast-glob';
import { describeError, OptionError } from '../base/errors.js';
import { compareBytes } from './listing.js';
import { locateFrom, unlessRefused } from './location.js';
import type { WalkSpec } from './spec.js';

/** The paths that a quoted glob stands for, in the order of a walk. One that matches nothing stays, to be reported. */
export function expandGlob(glob: string, spec: WalkSpec): string[] {
  const locate = locateFrom(spec.cwd);
  const paths = find(glob, spec).map((path) => ({
    path,
    names: path.split('/'),
    isFolder: unlessRefused(() => lstatSync(locate(path)).isDirectory()) ?? false,
  }));
  paths.sort((a, b) => {
    const at = a.names.findIndex((name, level) => name !== b.names[level]);
    if (at < 0 || at >= b.names.length) return a.names.length - b.names.length;
    const isFolderAt = (entry: typeof a): number => Number(entry.isFolder || at < entry.names.length - 1);
    return isFolderAt(a) - isFolderAt(b) || compareBytes(a.names[at], b.names[at]);
  });
  // A file named `-` is not standard input.
  return paths.length === 0 ? [glob] : paths.map(({ path }) => (path === '-' ? './-' : path));
}

function find(glob: string, spec: WalkSpec): string[] {
  try {
    return fastGlob.sync(glob, {
      cwd: spec.cwd ?? '.',
      dot: spec.hidden,
      onlyFiles: false,
      followSymbolicLinks: false,
      suppressErrors: true,
    });
  } catch (error) {
    throw new OptionError(`cannot expand ${glob}: ${describeError(error)}`);
  }
}
