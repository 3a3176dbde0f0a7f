import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describeError, errorCode, InputError, type Warning } from '../../base/errors.js';
import { bytesOf, fsPath, stringOf } from '../../base/os-string.js';
import { type IndexFile, parseIndex, type PathTable, readBitmap } from './index-file.js';
import type { WorkTree } from './work-tree.js';

const NON_ASCII = /[^\0-\x7f]/;

/** The paths that git tracks in a work tree, given from its top. The index is read at the first question. */
export class TrackedPaths {
  readonly #tree: WorkTree;
  readonly #warn: (warning: Warning) => void;
  #tables: readonly PathTable[] | undefined;

  constructor(tree: WorkTree, warn: (warning: Warning) => void) {
    this.#tree = tree;
    this.#warn = warn;
  }

  /** Whether the path is a tracked file or submodule, or a folder that holds one. */
  includes(path: string, isFolder: boolean): boolean {
    this.#tables ??= this.#load();
    const key = bytesOf(path).toString('latin1');
    return this.#tables.some((table) => {
      const at = lowerBound(table, key);
      if (pathAt(table, at) === key) return true;
      // The files of a sparse index's folder are listed only in git's objects, so any of them may be tracked.
      const before = pathAt(table, at - 1);
      if (before.endsWith('/') && key.startsWith(before)) return true;
      return isFolder && pathAt(table, lowerBound(table, `${key}/`)).startsWith(`${key}/`);
    });
  }

  /** The names of the tracked files in a folder, and those of its subfolders with a closing slash. */
  namesIn(folder: string): ReadonlySet<string> {
    const key = bytesOf(folder).toString('latin1');
    const names = new Set<string>();
    for (const table of (this.#tables ??= this.#load())) {
      for (
        let at = lowerBound(table, key), path;
        at < table.starts.length && (path = pathAt(table, at)).startsWith(key);
      ) {
        const slash = path.indexOf('/', key.length);
        const name = path.slice(key.length, slash < 0 ? undefined : slash + 1);
        names.add(NON_ASCII.test(name) ? stringOf(Buffer.from(name, 'latin1')) : name);
        // `0` is the character after the slash, so this passes over the subfolder.
        at = slash < 0 ? at + 1 : Math.max(at + 1, lowerBound(table, `${path.slice(0, slash)}0`));
      }
    }
    return names;
  }

  #load(): PathTable[] {
    const { indexFile, gitFolder } = this.#tree;
    try {
      // A repository has no index until a file is added.
      if (statSync(fsPath(indexFile), { throwIfNoEntry: false }) === undefined) return [];
      const { paths, shared } = this.#read(indexFile);
      if (shared === undefined) return [paths];
      const base = this.#read(join(gitFolder, `sharedindex.${shared.id}`)).paths;
      return [paths, without(base, readBitmap(shared.deletions, base.starts.length))];
    } catch (error) {
      if (!(error instanceof InputError) && errorCode(error) === undefined) throw error;
      const cause = error instanceof RangeError ? 'it is cut short' : describeError(error);
      this.#warn({ path: indexFile, message: `cannot read git's index, so tracked files may be ignored: ${cause}` });
      return [];
    }
  }

  #read(file: string): IndexFile {
    if (!statSync(fsPath(file)).isFile()) throw new InputError('it is not a regular file');
    return parseIndex(readFileSync(fsPath(file)), this.#tree.hashLength);
  }
}

/** One character for each byte, so that strings compare in the order of the index. Empty outside the table. */
function pathAt({ bytes, starts, ends }: PathTable, at: number): string {
  return at >= 0 && at < starts.length ? bytes.toString('latin1', starts[at], ends[at]) : '';
}

/** The position of the first path that is not less than `key`. */
function lowerBound(table: PathTable, key: string): number {
  let low = 0;
  for (let high = table.starts.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (pathAt(table, middle) < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

function without({ bytes, starts, ends }: PathTable, deleted: Uint8Array): PathTable {
  if (!deleted.includes(1)) return { bytes, starts, ends };
  const isKept = (_: number, at: number): boolean => deleted[at] === 0;
  return { bytes, starts: starts.filter(isKept), ends: ends.filter(isKept) };
}
