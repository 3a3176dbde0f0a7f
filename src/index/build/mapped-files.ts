import { readdirSync, readFileSync } from 'node:fs';
import { ignoringSystemErrors } from '../../base/location.js';
import { IS_LINUX } from '../../base/system.js';

/** A line of /proc/PID/maps for a shared, writable mapping. Shared memory has a name that ends in `(deleted)`. */
const WRITABLE_MAPPING = /^\S+ .w.s \S+ \S+ (\d+) .*(?<!\(deleted\))$/gm;

/**
 * For each process that Linux shows to this user, the inodes of the files that it has mapped for writing. Such a write
 * raises no event, and leaves the file's times alone if its page is dirty already. The device is left out, since
 * btrfs and overlays give `stat` another.
 */
export function* mappedInodesByProcess(): Generator<number[]> {
  const names = IS_LINUX ? ignoringSystemErrors(() => readdirSync('/proc')) : undefined;
  for (const id of names?.filter(Number) ?? []) {
    const maps = ignoringSystemErrors(() => readFileSync(`/proc/${id}/maps`, 'utf8')) ?? '';
    yield Array.from(maps.matchAll(WRITABLE_MAPPING), ([, inode]) => Number(inode));
  }
}
