import { mkdirSync } from 'node:fs';
import { describeError, SearchError } from '../../base/errors.js';
import { isPrivateFolder } from '../query/watcher-client/address.js';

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
