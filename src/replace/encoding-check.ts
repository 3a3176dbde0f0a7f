// Refuses the edits that would damage a file if its encoding were not the one assumed.
import { isAscii, isUtf8 } from 'node:buffer';
import { InputError } from '../base/errors.js';
import type { Revision } from './revision.js';
import { isWesternText, wordKindAt } from './western-text.js';

/** The lowest byte that can follow the first byte of a character in Shift-JIS, Big5, GBK, GB18030 or CP949. */
const MIN_TRAIL_BYTE = 0x30;
/** ISO-2022-JP and its relatives switch to two ASCII bytes for each character with one of these. */
const ISO_2022_ESCAPES = ['\x1b$@', '\x1b$A', '\x1b$B', '\x1b$(', '\x1b$)'];

/**
 * Checks the edits of a file's stored bytes when nothing has stated its encoding. Text that is neither UTF-8 nor
 * Western may only have edits that mean the same in every encoding: ASCII for ASCII, between whole characters.
 */
export function checkAssumedEncoding(revision: Revision): void {
  const { before } = revision;
  if (ISO_2022_ESCAPES.some((escape) => before.includes(escape)))
    throw new InputError('it looks like ISO-2022 text; convert it, or give --encoding=binary to edit its bytes');
  if (isUtf8(before)) return;
  let dependsOnEncoding = false;
  for (const edit of revision.edits()) {
    const splits = [edit.start, edit.end].filter((at) => maySplitCharacter(before, at));
    if (splits.some((at) => wordKindAt(before, at - 1) === 'other')) throw unknownEncoding();
    dependsOnEncoding ||= splits.length > 0 || !isAscii(revision.removedBy(edit)) || !isAscii(revision.addedBy(edit));
  }
  if (dependsOnEncoding && !isWesternText(before)) throw unknownEncoding();
}

export function unknownEncoding(): InputError {
  return new InputError('it is neither UTF-8 nor clearly Western text; name its encoding with --encoding');
}

function maySplitCharacter(bytes: Buffer, at: number): boolean {
  return bytes[at - 1] > 0x80 && bytes[at] >= MIN_TRAIL_BYTE;
}
