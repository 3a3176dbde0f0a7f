import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describeError, errorCode, InputError, OptionError, type Warning } from '../base/errors.js';
import { bytesOf, fsPath, stringOf } from '../base/os-string.js';
import { ignoringSystemErrors } from '../base/location.js';
import { GitProgram } from './git-program.js';
import { type IndexFile, parseIndex, type PathTable, positionsOf, readBitmap, SUBMODULE } from './index-file.js';
import type { WorkTree } from './work-tree.js';

const USUAL_ENTRY_BYTES = 112;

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
    const key = bytesOf(path).toString('latin1');
    return this.tables.some((table) => {
      const at = lowerBound(table, key);
      if (pathAt(table, at) === key) return true;
      return isFolder && pathAt(table, lowerBound(table, `${key}/`)).startsWith(`${key}/`);
    });
  }

  /** About how many there are. It does not read the index, so workers can start meanwhile. */
  estimateCount(): number {
    return (ignoringSystemErrors(() => statSync(fsPath(this.#tree.indexFile)).size) ?? 0) / USUAL_ENTRY_BYTES;
  }

  get submodules(): Set<string> {
    return new Set(this.tables.flatMap((table) => positionsOf(table, SUBMODULE).map((at) => textAt(table, at))));
  }

  /** Each is sorted. A split or a sparse index may have several. */
  get tables(): readonly PathTable[] {
    return (this.#tables ??= this.#load());
  }

  #load(): PathTable[] {
    const { indexFile, gitFolder } = this.#tree;
    try {
      // A repository has no index until a file is added.
      if (statSync(fsPath(indexFile), { throwIfNoEntry: false }) === undefined) return [];
      const index = this.#read(indexFile);
      const { paths, shared } = index;
      if (shared === undefined) return [paths, ...this.#presentSparseFolders(index)];
      const base = this.#read(join(gitFolder, `sharedindex.${shared.id}`)).paths;
      return [paths, without(base, readBitmap(shared.deletions, base.starts.length))];
    } catch (error) {
      if (!(error instanceof InputError || error instanceof OptionError) && errorCode(error) === undefined) throw error;
      const cause = error instanceof RangeError ? 'it is cut short' : describeError(error);
      this.#warn({ path: indexFile, message: `cannot read git's index, so tracked files may be ignored: ${cause}` });
      return [];
    }
  }

  /** The paths in those folders of a sparse index that are on disk all the same. Only git's objects list them. */
  #presentSparseFolders({ paths, sparseFolders }: IndexFile): PathTable[] {
    const { top, environment } = this.#tree;
    return sparseFolders.flatMap(({ position, id }) => {
      const folder = textAt(paths, position);
      if (!existsSync(fsPath(join(top, folder)))) return [];
      const listing = new GitProgram(top, environment).run(['ls-tree', '-r', '-z', '--full-tree', id]);
      return tableOf(
        bytesOf(
          listing.replace(/(\d+)[^\t]+\t([^\0]+\0)/g, (_, mode: string, path: string) => `${mode}${folder}${path}`),
        ),
      );
    });
  }

  #read(file: string): IndexFile {
    if (!statSync(fsPath(file)).isFile()) throw new InputError('it is not a regular file');
    return parseIndex(readFileSync(fsPath(file)), this.#tree.hashLength);
  }
}

/** Of records that have a mode in six octal digits, a path and a NUL. */
function tableOf(bytes: Buffer): PathTable {
  const records = [...bytes.toString('latin1').matchAll(/(\d{6})[^\0]+/g)];
  return {
    bytes,
    starts: Uint32Array.from(records, ({ 1: mode, index }) => index + mode.length),
    ends: Uint32Array.from(records, ({ 0: record, index }) => index + record.length),
    types: Uint8Array.from(records, ([, mode]) => parseInt(mode, 8) >> 12),
  };
}

function textAt({ bytes, starts, ends }: PathTable, at: number): string {
  return stringOf(bytes.subarray(starts[at], ends[at]));
}

/** One character for each byte, so that strings compare in the order of the index. Empty outside the table. */
function pathAt({ bytes, starts, ends }: PathTable, at: number): string {
  return at >= 0 && at < starts.length ? bytes.toString('latin1', starts[at], ends[at]) : '';
}

/** The position of the first path that is not less than `key`. */
export function lowerBound(table: PathTable, key: string, from = 0, to = table.starts.length): number {
  let low = from;
  for (let high = to; low < high;) {
    const middle = (low + high) >>> 1;
    if (isBefore(table, middle, key)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** It makes no string, which would take longer than the comparison. */
function isBefore({ bytes, starts, ends }: PathTable, position: number, key: string): boolean {
  for (let at = starts[position], inKey = 0; inKey < key.length; at++, inKey++) {
    if (at === ends[position]) return true;
    if (bytes[at] !== key.charCodeAt(inKey)) return bytes[at] < key.charCodeAt(inKey);
  }
  return false;
}

function without({ bytes, starts, ends, types }: PathTable, deleted: Uint8Array): PathTable {
  if (!deleted.includes(1)) return { bytes, starts, ends, types };
  const isKept = (_: number, at: number): boolean => deleted[at] === 0;
  return { bytes, starts: starts.filter(isKept), ends: ends.filter(isKept), types: types.filter(isKept) };
}
