import { accessSync, constants, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describeError, SearchError } from '../../base/errors.js';
import { fsPath } from '../../base/os-string.js';
import { INDEX_NAME } from '../format/layout.js';
import { DEFAULT_SOCKET_FOLDER, isPrivateFolder, keyOf } from '../query/watcher-client/address.js';
import type { IndexerPlan } from '../build/indexer.js';
import { temporaryPathFor } from '../build/temporary.js';
import { ignoringSystemErrors } from '../../base/location.js';

/** Where a watcher's tree and its own files are. Plain data. */
export interface WatcherPaths {
  /** The tree's real path. */
  readonly root: string;
  readonly indexPath: string;
  /** Where each new version of the index is written first. */
  readonly temporaryPath: string;
  /** Holds sockets and marker files, and the index of a tree that cannot be written to. */
  readonly privateFolder: string;
}

export interface WatcherSpec extends WatcherPaths {
  readonly plan: IndexerPlan;
}

export function watcherPathsOf(root: string, privateFolder = DEFAULT_SOCKET_FOLDER): WatcherPaths {
  const isWritable = ignoringSystemErrors(() => accessSync(fsPath(root), constants.W_OK) ?? true);
  if (!isWritable) makePrivateFolder(privateFolder);
  const indexPath = isWritable ? join(root, INDEX_NAME) : join(privateFolder, `${keyOf(root)}.index`);
  return { root, indexPath, temporaryPath: temporaryPathFor(indexPath), privateFolder };
}

export function watcherSpecOf(paths: WatcherPaths, plan: IndexerPlan): WatcherSpec {
  return { ...paths, plan: { ...plan, indexPath: paths.indexPath, walk: { ...plan.walk, roots: [paths.root] } } };
}

/** Makes the folder for this user's sockets and marker files, or checks the one that is there. */
export function makePrivateFolder(path: string): void {
  const advice = 'set UGREP_WATCH_DIR to another folder';
  try {
    mkdirSync(path, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new SearchError(`cannot make ${path}: ${describeError(error)}; ${advice}`);
  }
  if (!isPrivateFolder(path)) throw new SearchError(`${path} is not a folder that only you can use; ${advice}`);
}
