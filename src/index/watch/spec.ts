import { accessSync, constants } from 'node:fs';
import { join } from 'node:path';
import { fsPath } from '../../base/os-string.js';
import { INDEX_NAME } from '../format/format.js';
import { DEFAULT_SOCKET_FOLDER, keyOf } from '../query/watcher-client/address.js';
import type { IndexerPlan } from '../build/indexer.js';
import { temporaryPathFor } from '../build/temporary.js';
import { ignoringSystemErrors } from '../../base/location.js';
import { makePrivateFolder } from './private-folder.js';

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
