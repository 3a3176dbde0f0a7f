import type { BigIntStats } from 'node:fs';

/** What tells one file from another. Big integers, since NTFS numbers its files past 2^53. */
export type FileIdentity = Pick<BigIntStats, 'dev' | 'ino'>;

export function isSameFile(one: FileIdentity, other: FileIdentity): boolean {
  // On Windows, some versions of Node give `stat` no device, or more bits of it than `fstat` has.
  const [device, otherDevice] = [one, other].map(({ dev }) => BigInt.asUintN(32, dev));
  return one.ino === other.ino && (device === otherDevice || device === 0n || otherDevice === 0n);
}

/** Some network file systems give every file the inode 0, and a number past 2^53 has been rounded. */
export function isExactInode(inode: number): boolean {
  return inode !== 0 && Number.isSafeInteger(inode);
}
