// Keeps a file's line ends: CR LF in the lines that an edit adds, and CR alone in a file that has only those.
import { InputError } from '../base/errors.js';
import { CR, LF } from '../base/utf8.js';
import { crLineDecoder } from '../input/text/decoders.js';
import type { CompiledPattern } from '../match/matcher.js';
import type { SelectSpec } from '../search/spec.js';
import { Revision } from './revision.js';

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
export async function editCrLines(text: Buffer, edit: (text: Buffer) => Promise<Revision>): Promise<Revision> {
  const edited = await edit(crLineDecoder()(Buffer.from(text), true));
  const revision = new Revision(text);
  for (const one of edited.edits()) {
    const added = edited.addedBy(one).map((byte) => (byte === LF ? CR : byte));
    revision.replace(one.start, one.end, added);
  }
  return revision;
}

/**
 * Checks the edits of a decoded text, which the search takes for one long line if its lines end in CR alone. They must
 * stay within those lines, and no limit may count lines.
 */
export function checkLineEnds(revision: Revision, { maxCount, lastLine }: SelectSpec, namesCr: boolean): void {
  if (!hasMostlyLoneCrs(revision.before)) return;
  for (const edit of revision.edits()) {
    const [removed, added] = [revision.removedBy(edit), revision.addedBy(edit)].map((bytes) =>
      bytes.toString('latin1'),
    );
    // A pattern that names the CR is written for these line ends, but its `.*` would still run on through the later lines.
    const isSafe = namesCr
      ? !/\r[^\r]+\r/.test(removed)
      : !/[\r\n]/.test(removed + added) && Math.min(maxCount, lastLine) === Infinity;
    if (!isSafe)
      throw new InputError(
        'its lines end in CR alone, which is not a line end in this search; --encoding=MAC makes it one',
      );
  }
}

function hasMostlyLoneCrs(text: Buffer): boolean {
  let loneCrs = 0;
  for (let at = text.indexOf(CR); at >= 0; at = text.indexOf(CR, at + 1)) if (text[at + 1] !== LF) loneCrs++;
  let lineFeeds = 0;
  for (let at = text.indexOf(LF); at >= 0 && lineFeeds <= loneCrs; at = text.indexOf(LF, at + 1)) lineFeeds++;
  return loneCrs > 0 && loneCrs >= lineFeeds;
}
