// Finds a zip that does not fill its file, such as a runnable jar, a Python zip application or a self-extracting archive.
import { LF } from '../../base/utf8.js';
import { ZIP_NAME } from '../unpack/archive-names.js';
import type { RandomAccess } from '../unpack/format.js';

export const DIRECTORY_END = 'PK\x05\x06';
export const DIRECTORY_END_BYTES = 22;
/** How far into a file the first member is looked for, if the directory cannot be reached. */
export const PREFIX_SEARCH_BYTES = 256 << 10;
const MAX_COMMENT_LENGTH = 0xffff;
const ZIP64_END_BYTES = 56;
const ZIP64_LOCATOR_BYTES = 20;

export interface ZipExtent {
  /** What the zip's offsets count from. It is 0 if they were adjusted to the prefix. */
  readonly start: number;
  readonly end: number;
  readonly directoryBytes: number;
}

/** Picks the files that are worth a closer look. Binary ones are only if their end can be read first. */
export function mayHaveZipInside(name: string, head: Buffer, isSeekable: boolean): boolean {
  return ZIP_NAME.test(name) || isScript(head) || (isSeekable && head.includes(0));
}

/** `head` is the start of the file, and `file` all of it if it can be read at any position. */
export function hasZipInside(name: string, head: Buffer, file: RandomAccess | undefined): boolean {
  const isNamed = ZIP_NAME.test(name);
  if (file === undefined) return findFirstMember(head, !isNamed) >= 0;
  const extent = locateZip(file);
  // What follows a zip is not searched, so a file that merely has one somewhere near its end is left as it is.
  if (extent !== undefined) return isNamed || (extent.end === file.size && extent.directoryBytes > 0);
  if (!isNamed && !isScript(head)) return false;
  // A zip whose end is cut off has no directory.
  const start = file.read(0, PREFIX_SEARCH_BYTES);
  if (findFirstMember(start, !isNamed) < 0) return false;
  const end = start.indexOf(DIRECTORY_END);
  return isNamed || end < 0 || end + DIRECTORY_END_BYTES > start.length;
}

function isScript(head: Buffer): boolean {
  return head.toString('latin1', 0, 2) === '#!';
}

/** The offset of the first bytes that look like a member's header, or -1. */
export function findFirstMember(head: Buffer, mustStartLine = false): number {
  const at = head.toString('latin1', 0, PREFIX_SEARCH_BYTES).search(/PK\x03\x04[\x0a-\x3f][^]{3}[\0-\x63]\0/);
  return mustStartLine && head[at - 1] !== LF ? -1 : at;
}

/** Goes by the record at the end of the directory, which gives the directory's size and offset. */
export function locateZip(file: RandomAccess): ZipExtent | undefined {
  const tailStart = Math.max(file.size - DIRECTORY_END_BYTES - MAX_COMMENT_LENGTH, 0);
  const tail = file.read(tailStart, file.size - tailStart);
  const candidates: (ZipExtent & { directoryStart: number })[] = [];
  for (let at = tail.indexOf(DIRECTORY_END); at >= 0; at = tail.indexOf(DIRECTORY_END, at + 1)) {
    if (at + DIRECTORY_END_BYTES > tail.length) break;
    const wide = at - ZIP64_LOCATOR_BYTES - ZIP64_END_BYTES;
    const isWide = wide >= 0 && tail.toString('latin1', wide, wide + 4) === 'PK\x06\x06';
    const [directoryBytes, offset] = isWide
      ? [40, 48].map((field) => Number(tail.readBigUInt64LE(wide + field)))
      : [12, 16].map((field) => tail.readUInt32LE(at + field));
    const directoryStart = tailStart + (isWide ? wide : at) - directoryBytes;
    const end = tailStart + at + DIRECTORY_END_BYTES + tail.readUInt16LE(at + 20);
    const start = directoryStart - offset;
    if (start >= 0 && end <= file.size) candidates.push({ start, end, directoryBytes, directoryStart });
  }
  // The same four bytes may be part of a member, or of the comment.
  return candidates.findLast(({ start, directoryBytes, directoryStart }) =>
    directoryBytes === 0 ? start === 0 : file.read(directoryStart, 4).toString('latin1') === 'PK\x01\x02',
  );
}
