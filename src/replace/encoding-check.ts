// Refuses the edits that would damage a file if its encoding were not the one assumed.
import { isAscii } from 'node:buffer';
import { InputError } from '../base/errors.js';
import { LF } from '../base/utf8.js';
import { loadIconv } from '../input/text/encodings.js';
import type { Revision } from './revision.js';

/** In these, a letter, a digit or a `\` can be the second byte of a character. */
const ENCODINGS_WITH_ASCII_TRAILS = ['Shift_JIS', 'Big5', 'GB18030', 'CP949'];
const MIN_TRAIL_BYTE = 0x30;
/** Three bytes before a place and two after it, if an accented letter among plain ones ends there. */
const AFTER_ACCENT = /^(?:[a-z][\xc0-\xff]{2}|.[a-z][\xc0-\xff]|..[\xc0-\xff][a-z]{2})/is;
/** How much on each side of an edit is tried in those encodings. */
const EVIDENCE_BYTES = 64 << 10;
/** ISO-2022-JP and its relatives switch to two ASCII bytes for each character with one of these. */
const ISO_2022_ESCAPES = ['\x1b$@', '\x1b$A', '\x1b$B', '\x1b$(', '\x1b$)'];

export function checkNotIso2022(bytes: Buffer): void {
  if (ISO_2022_ESCAPES.some((escape) => bytes.includes(escape)))
    throw new InputError('it looks like ISO-2022 text; convert it, or give --encoding=binary to edit its bytes');
}

/** Only ASCII has the same bytes whatever the encoding is. */
export function checkEditsAreAscii(revision: Revision): void {
  for (const edit of revision.edits()) {
    if (!isAscii(revision.removedBy(edit)) || !isAscii(revision.addedBy(edit))) throw needsEncoding();
  }
}

/** Refuses an edit of stored bytes right after a byte beyond ASCII, if that may start an East Asian character. */
export function checkSplitsNoCharacter(revision: Revision, looksSingleByte: boolean): void {
  const { before } = revision;
  const isInLatinWord = (at: number): boolean =>
    looksSingleByte &&
    AFTER_ACCENT.test(' '.repeat(Math.max(0, 3 - at)) + before.toString('latin1', Math.max(0, at - 3), at + 2));
  const maySplit = (at: number): boolean => before[at - 1] > 0x80 && before[at] >= MIN_TRAIL_BYTE && !isInLatinWord(at);
  for (const { start, end } of revision.edits()) {
    const split = [start, end].find(maySplit);
    if (split === undefined) continue;
    const from = before.lastIndexOf(LF, Math.max(0, split - EVIDENCE_BYTES)) + 1;
    const lines = before.subarray(from, before.indexOf(LF, split + EVIDENCE_BYTES) + 1 || undefined);
    const fits = (encoding: string): boolean =>
      !loadIconv()
        .decode(lines, encoding as 'utf8')
        .includes('\ufffd');
    if (ENCODINGS_WITH_ASCII_TRAILS.some(fits)) throw needsEncoding();
    return;
  }
}

function needsEncoding(): InputError {
  return new InputError('it is not UTF-8, and this edit depends on its encoding; name that with --encoding');
}
