import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { bisect } from '../base/bisect.js';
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
  #submodules: ReadonlySet<string> | undefined;
  #inLowerCase: ReadonlySet<string> | undefined;

  constructor(tree: WorkTree, warn: (warning: Warning) => void) {
    this.#tree = tree;
    this.#warn = warn;
  }

  /** Whether the path is a tracked file or submodule, or a folder that holds one. */
  includes(path: string, isFolder: boolean): boolean {
    if (this.#tree.ignoresCase) return (this.#inLowerCase ??= inLowerCase(this.tables)).has(path.toLowerCase());
    const key = bytesOf(path).toString('latin1');
    return this.tables.some(
      (table) => firstFrom(table, key) === key || (isFolder && firstFrom(table, `${key}/`).startsWith(`${key}/`)),
    );
  }

  /** About how many there are. It does not read the index, so workers can start meanwhile. */
  estimateCount(): number {
    return (ignoringSystemErrors(() => statSync(fsPath(this.#tree.indexFile)).size) ?? 0) / USUAL_ENTRY_BYTES;
  }

  get submodules(): ReadonlySet<string> {
    const pathsIn = (table: PathTable): string[] => positionsOf(table, SUBMODULE).map((at) => textAt(table, at));
    return (this.#submodules ??= new Set(this.tables.flatMap(pathsIn)));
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
    return sparseFolders.flatMap(({ position, id }) => {
      const folder = textAt(paths, position);
      if (!existsSync(fsPath(join(this.#tree.top, folder)))) return [];
      const listing = new GitProgram(this.#tree).run(['ls-tree', '-r', '-z', '--full-tree', id]);
      const records = [...listing.matchAll(/(\d+)[^\t]+\t([^\0]+)/g)];
      return tableOf(records.map(([, mode, path]) => ({ path: folder + path, type: parseInt(mode, 8) >> 12 })));
    });
  }

  #read(file: string): IndexFile {
    if (!statSync(fsPath(file)).isFile()) throw new InputError('it is not a regular file');
    return parseIndex(readFileSync(fsPath(file)), this.#tree.hashLength);
  }
}

/** The files may come in any order. */
export function tableOf(files: readonly { path: string; type: number }[]): PathTable {
  const sorted = files.map(({ path, type }) => ({ path: bytesOf(path), type })).sort((a, b) => a.path.compare(b.path));
  let end = 0;
  const ends = Uint32Array.from(sorted, ({ path }) => (end += path.length));
  const starts = ends.map((_, at) => ends[at - 1] ?? 0);
  const types = Uint8Array.from(sorted, ({ type }) => type);
  return { bytes: Buffer.concat(sorted.map(({ path }) => path)), starts, ends, types };
}

/** Every path, and every folder above one. */
function inLowerCase(tables: readonly PathTable[]): Set<string> {
  const paths = new Set(['.']);
  for (const table of tables) {
    for (let at = 0; at < table.starts.length; at++) {
      for (let path = textAt(table, at).toLowerCase(); !paths.has(path); path = dirname(path)) paths.add(path);
    }
  }
  return paths;
}

function textAt({ bytes, starts, ends }: PathTable, at: number): string {
  return stringOf(bytes.subarray(starts[at], ends[at]));
}

/** The first path that is not less than `key`, or nothing. Like a key, it has one character for each byte. */
function firstFrom(table: PathTable, key: string): string {
  const at = lowerBound(table, key);
  return at < table.starts.length ? table.bytes.toString('latin1', table.starts[at], table.ends[at]) : '';
}

/** The position of the first path that is not less than `key`. */
export function lowerBound(table: PathTable, key: string, from = 0, to = table.starts.length): number {
  return bisect(from, to, (position) => isBefore(table, position, key));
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
