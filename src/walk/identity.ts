import type { EntryStats } from './listing.js';

/** Some network file systems give every file the number 0, and numbers past 2^53 have been rounded. */
export function isReliableInode(inode: number): boolean {
  return inode !== 0 && Number.isSafeInteger(inode);
}

/** A key that is equal for two paths only if they are the same file. Undefined if that cannot be told. */
export function identityOf({ dev, ino }: EntryStats, realPath: () => string | undefined): string | undefined {
  return isReliableInode(ino) ? `${dev}:${ino}` : realPath();
}
