import { accessSync, constants, mkdirSync } from 'node:fs';
import { describeError, SearchError } from '../../base/errors.js';
import { ignoringSystemErrors } from '../../base/location.js';
import { fsPath } from '../../base/os-string.js';
import { INDEX_NAME } from '../format/layout.js';
import { isPrivateFolder, privateIndexPathOf, asPrefix } from '../query/watcher-client/address.js';

/** Where the command's watcher keeps its index: in the tree, unless that cannot be written to. */
export function indexPathFor(root: string, privateFolder: string): string {
  const isWritable = ignoringSystemErrors(() => accessSync(fsPath(root), constants.W_OK) ?? true);
  return isWritable ? asPrefix(root) + INDEX_NAME : privateIndexPathOf(privateFolder, root);
}

/** Makes the folder for this user's sockets, marker files and indexes, or checks the one that is there. */
export function makePrivateFolder(path: string): void {
  const advice = 'set UGREP_WATCH_DIR to another folder';
  try {
    mkdirSync(path, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new SearchError(`cannot make ${path}: ${describeError(error)}; ${advice}`);
  }
  if (!isPrivateFolder(path)) throw new SearchError(`${path} is not a folder that only you can use; ${advice}`);
}
