// Keeps a file's line ends: CR LF in the lines that an edit adds, and CR alone in a file that has only those.
import { InputError } from '../base/errors.js';
import { CR, LF } from '../base/utf8.js';
import { crLineDecoder } from '../input/text/decoders.js';
import type { CompiledPattern } from '../match/matcher.js';
import { type Edit, Revision } from './revision.js';

type EditText = (text: Buffer) => Promise<Revision>;

/** A pattern that names the CR is written to change line ends. */
export function keepsCrlf({ terminator, namesCr }: CompiledPattern): boolean {
  return terminator === LF && !namesCr;
}

/** A last line that has no end takes after the line before it. */
export function isCrlfLine(text: Buffer, lineStart: number): boolean {
  const end = text.indexOf(LF, lineStart);
  return text[(end < 0 ? lineStart - 1 : end) - 1] === CR;
}

export function withCrlf(text: Uint8Array): Buffer {
  return Buffer.from(Buffer.from(text).toString('latin1').replace(/\r?\n/g, '\r\n'), 'latin1');
}

/** Edits the lines as the search sees them, ended by LF. The text keeps its CRs, and each new line ends in one too. */
export async function editCrLines(text: Buffer, edit: EditText): Promise<Revision> {
  const edited = await edit(crLineDecoder()(Buffer.from(text), true));
  const revision = new Revision(text);
  for (const one of edited.edits()) {
    const added = edited.addedBy(one).map((byte) => (byte === LF ? CR : byte));
    revision.replace(one.start, one.end, added);
  }
  return revision;
}

/**
 * Checks the edits of a decoded text, which the search takes for one long line if its lines end in CR alone. They
 * must be the edits that `edit` makes of the same lines ended by LF, and must add no LF.
 */
export async function checkLineEnds(revision: Revision, edit: EditText, namesCr: boolean): Promise<void> {
  const { before, after } = revision;
  const loneCrs = loneCarriageReturns(before);
  if (loneCrs.length === 0 || loneCrs.length < countLineFeeds(before)) return;
  let isSafe: boolean;
  if (namesCr) {
    // Such a pattern is written for these line ends, but its `.*` would still run on through the later lines.
    isSafe = [...revision.edits()].every((one) => !/\r[^\r]+\r/.test(revision.removedBy(one).toString('latin1')));
  } else {
    const withLineFeeds = Buffer.from(before);
    for (const at of loneCrs) withLineFeeds[at] = LF;
    isSafe = hasSameEdits(revision, await edit(withLineFeeds)) && countLineFeeds(after) <= countLineFeeds(before);
  }
  if (!isSafe)
    throw new InputError(
      'its lines end in CR alone, which is not a line end in this search; --encoding=MAC makes it one',
    );
}

function loneCarriageReturns(text: Buffer): number[] {
  const offsets = [];
  for (let at = text.indexOf(CR); at >= 0; at = text.indexOf(CR, at + 1)) {
    if (text[at + 1] !== LF) offsets.push(at);
  }
  return offsets;
}

function countLineFeeds(text: Buffer): number {
  let count = 0;
  for (let at = text.indexOf(LF); at >= 0; at = text.indexOf(LF, at + 1)) count++;
  return count;
}

function hasSameEdits(first: Revision, second: Revision): boolean {
  if (first.count !== second.count) return false;
  const others = second.edits();
  for (const edit of first.edits()) {
    const other = others.next().value as Edit;
    if (edit.start !== other.start || edit.end !== other.end) return false;
    if (!first.addedBy(edit).equals(second.addedBy(other))) return false;
  }
  return true;
}
