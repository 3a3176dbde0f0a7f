// Where watchers listen. Each user has one private folder, which holds a socket for each watched tree.
import { lstatSync } from 'node:fs';
import { dirname } from 'node:path';
import { USER_ID } from '../../../base/system.js';
import { ignoringSystemErrors } from '../../../base/location.js';
import { WatcherFailure } from './protocol.js';

/** TMPDIR is not consulted, since an editor and a shell often disagree on it and must find the same watcher. */
export const DEFAULT_SOCKET_FOLDER = `/tmp/ugrep-ts-${USER_ID}`;
const GROUP_AND_OTHERS = 0o077;

/** A short name for a tree, from its real path. A socket's path may have only about 100 bytes. */
export function keyOf(root: string): string {
  let hash = 0xcbf29ce484222325n;
  for (let at = 0; at < root.length; at++)
    hash = BigInt.asUintN(64, (hash ^ BigInt(root.charCodeAt(at))) * 0x100000001b3n);
  return hash.toString(16).padStart(16, '0');
}

export function socketPathOf(socketFolder: string, root: string): string {
  return `${socketFolder}/${keyOf(root)}.sock`;
}

/** Whether this is a real folder that belongs to the user, and that nobody else can enter. */
export function isPrivateFolder(path: string): boolean {
  const stats = ignoringSystemErrors(() => lstatSync(path));
  return stats !== undefined && stats.isDirectory() && stats.uid === USER_ID && (stats.mode & GROUP_AND_OTHERS) === 0;
}

/** The sockets of the watchers at or above a folder, nearest first. A watcher that was killed leaves its socket. */
export function findSockets(socketFolder: string, realPath: string): string[] {
  const sockets = folderAndAncestors(realPath).map((root) => socketPathOf(socketFolder, root));
  return sockets.filter((path) => ignoringSystemErrors(() => lstatSync(path, { throwIfNoEntry: false })));
}

/** Throws a `WatcherFailure` unless only this user can have made the socket. */
export function checkOwner(socketFolder: string, socket: string): void {
  const stats = ignoringSystemErrors(() => lstatSync(socket));
  if (isPrivateFolder(socketFolder) && stats?.isSocket() && stats.uid === USER_ID) return;
  throw new WatcherFailure(`${socket} is not a private socket of this user`);
}

/** An absolute path, then its parent, and so on up to the root of the file system. */
export function folderAndAncestors(folder: string): string[] {
  return folder === dirname(folder) ? [folder] : [folder, ...folderAndAncestors(dirname(folder))];
}
