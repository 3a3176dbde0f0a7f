// Where watchers are found. Each user has one private folder, which holds a socket for each watched tree, and the
// indexes that are not kept in their trees.
import { lstatSync, mkdirSync, readlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname } from 'node:path';
import { describeError, SearchError } from '../../../base/errors.js';
import { ignoringSystemErrors } from '../../../base/location.js';
import { IS_WINDOWS, USER_ID } from '../../../base/system.js';

/** TMPDIR is not consulted, since an editor and a shell often disagree on it and must find the same watcher. */
export const DEFAULT_PRIVATE_FOLDER: string = IS_WINDOWS ? `${tmpdir()}/ugrep-ts` : `/tmp/ugrep-ts-${USER_ID}`;
const GROUP_AND_OTHERS = 0o077;

/** A short name for a tree, from its real path. A socket's path may have only about 100 bytes. */
function keyOf(root: string): string {
  let hash = 0xcbf29ce484222325n;
  for (let at = 0; at < root.length; at++)
    hash = BigInt.asUintN(64, (hash ^ BigInt(root.charCodeAt(at))) * 0x100000001b3n);
  return hash.toString(16).padStart(16, '0');
}

export function socketPathOf(privateFolder: string, root: string): string {
  return `${privateFolder}/${keyOf(root)}.sock`;
}

/** Where a watcher keeps the index of a tree that cannot be written to. */
export function privateIndexPathOf(privateFolder: string, root: string): string {
  return `${privateFolder}/${keyOf(root)}.index`;
}

/** Whether this is a real folder that belongs to the user, and that nobody else can enter. */
export function isPrivateFolder(path: string): boolean {
  const stats = ignoringSystemErrors(() => lstatSync(path, { throwIfNoEntry: false }));
  if (!stats?.isDirectory()) return false;
  // Windows has no such modes, and gives each user a temporary folder of their own.
  return IS_WINDOWS || (stats.uid === USER_ID && (stats.mode & GROUP_AND_OTHERS) === 0);
}

/** The sockets of the watchers at or above a folder, nearest first. A watcher that was killed leaves its socket. */
export function findSockets(realPath: string, privateFolder: string = DEFAULT_PRIVATE_FOLDER): string[] {
  const sockets = folderAndAncestors(realPath).map((root) => socketPathOf(privateFolder, root));
  return sockets.filter((path) => ignoringSystemErrors(() => lstatSync(path, { throwIfNoEntry: false })));
}

/** An absolute path, then its parent, and so on up to the root of the file system. */
export function folderAndAncestors(folder: string): string[] {
  return folder === dirname(folder) ? [folder] : [folder, ...folderAndAncestors(dirname(folder))];
}

export function asPrefix(folder: string): string {
  return folder.endsWith('/') ? folder : `${folder}/`;
}

/** On Linux, the same path may lead to other files in another mount namespace, such as a sandbox's. */
export function mountNamespace(): string {
  return ignoringSystemErrors(() => readlinkSync('/proc/self/ns/mnt')) ?? '';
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
