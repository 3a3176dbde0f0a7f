import { readdir, readFile } from 'node:fs/promises';
import { IS_LINUX, IS_RESTRICTED } from '../../base/system.js';

/** A line of /proc/PID/maps for a shared, writable mapping. Shared memory has a name that ends in `(deleted)`. */
const WRITABLE_MAPPING = /^\S+ .w.s \S+ \S+ (\d+) .*(?<!\(deleted\))$/gm;

/**
 * The inodes of the files that a process has mapped for writing, as far as Linux shows them to this user. Such a write
 * raises no event, and leaves the file's times alone if its page is dirty already. The device is left out, since
 * btrfs and overlays give `stat` another.
 */
export async function findMappedInodes(): Promise<Set<number>> {
  const names = IS_LINUX && !IS_RESTRICTED ? await readdir('/proc').catch(() => []) : [];
  const inodes = new Set<number>();
  for (const id of names.filter(Number)) {
    const maps = await readFile(`/proc/${id}/maps`, 'latin1').catch(() => '');
    for (const [, inode] of maps.matchAll(WRITABLE_MAPPING)) inodes.add(Number(inode));
  }
  return inodes;
}
