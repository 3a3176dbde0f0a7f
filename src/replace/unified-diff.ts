// Prints a revision as a unified diff. The edits are known, so this takes one pass; a diff library would have to find
// them again, in quadratic time. The lines are the stored bytes, which is what `git apply` and `patch` compare.
import { bytesOf } from '../base/os-string.js';
import { LF } from '../base/utf8.js';
import type { Revision } from './revision.js';

/** Whole lines of one kind. */
interface Run {
  readonly kind: 'file' | 'hunk' | 'context' | 'removed' | 'added';
  readonly bytes: Buffer;
  readonly start: number;
  readonly end: number;
}

/** What is printed before and after a line's text. */
interface Margins {
  readonly left: readonly number[];
  readonly right: readonly number[];
}

/** A range of whole lines in the old content, and the range that replaces it in the new. */
interface Block {
  start: number;
  end: number;
  newStart: number;
  newEnd: number;
}

const CONTEXT_LINES = 3;
const NO_NEWLINE = Buffer.from('\\ No newline at end of file\n');
const PIECE_BYTES = 64 << 10;
const MAX_MARGIN_BYTES = 10;

/** The function yields a file's diff in pieces of whole lines. Each is valid until the next is asked for. */
export function diffPrinter(isColored: boolean): (path: string, revision: Revision) => Generator<Buffer> {
  const marginsOf = (sign: string, color?: number): Margins => {
    const [on, off] = isColored && color ? [`\x1b[${color}m`, '\x1b[m'] : ['', ''];
    return { left: [...Buffer.from(on + sign)], right: [...Buffer.from(`${off}\n`)] };
  };
  const margins = {
    file: marginsOf('', 1),
    hunk: marginsOf('', 36),
    context: marginsOf(' '),
    removed: marginsOf('-', 31),
    added: marginsOf('+', 32),
  };
  let piece = Buffer.alloc(0);
  return function* (path, revision) {
    let length = 0;
    for (const { kind, bytes, start, end } of runsOf(path, revision)) {
      for (let from = start, to; from < end; from = to) {
        to = end - from <= PIECE_BYTES ? end : linesForward(bytes, from + PIECE_BYTES, 1);
        const maxLines = Math.min(to - from, PIECE_BYTES + 1);
        const needed = to - from + maxLines * MAX_MARGIN_BYTES + NO_NEWLINE.length;
        if (length + needed > piece.length) {
          if (length > 0) yield piece.subarray(0, length);
          if (needed > piece.length) piece = Buffer.allocUnsafe(needed + PIECE_BYTES);
          length = 0;
        }
        length = copyLines(bytes, from, to, margins[kind], piece, length);
      }
    }
    yield piece.subarray(0, length);
  };
}

/** Returns the new length of `target`. Lines are short, so these loops are faster than calls of `indexOf` and `copy`. */
function copyLines(bytes: Buffer, from: number, to: number, margins: Margins, target: Buffer, length: number): number {
  const { left, right } = margins;
  for (let at = from; at < to; at++) {
    for (const byte of left) target[length++] = byte;
    while (at < to && bytes[at] !== LF) target[length++] = bytes[at++];
    for (const byte of right) target[length++] = byte;
  }
  return bytes[to - 1] === LF ? length : length + NO_NEWLINE.copy(target, length);
}

/** Leaves out the `diff --git` line, which would make git resolve the paths from the top of the work tree. */
function* runsOf(path: string, revision: Revision): Generator<Run> {
  const { before, after } = revision;
  yield heading('file', `--- ${quoted(`a/${path}`)}\n+++ ${quoted(`b/${path}`)}\n`);
  let [done, linesDone, linesGained] = [0, 0, 0];
  for (const blocks of hunksOf(before, blocksOf(revision))) {
    const [first, last] = [blocks[0], blocks[blocks.length - 1]];
    const start = linesBack(before, first.start, CONTEXT_LINES);
    const end = linesForward(before, last.end, CONTEXT_LINES);
    const skipped = linesDone + countLines(before, done, start);
    const count = countLines(before, start, end);
    const newCount = countLines(after, first.newStart - (first.start - start), last.newEnd + (end - last.end));
    yield heading('hunk', `@@ -${range(skipped, count)} +${range(skipped + linesGained, newCount)} @@\n`);
    done = start;
    for (const block of blocks) {
      yield { kind: 'context', bytes: before, start: done, end: block.start };
      yield { kind: 'removed', bytes: before, start: block.start, end: block.end };
      yield { kind: 'added', bytes: after, start: block.newStart, end: block.newEnd };
      done = block.end;
    }
    yield { kind: 'context', bytes: before, start: done, end };
    [done, linesDone, linesGained] = [end, skipped + count, linesGained + newCount - count];
  }
}

function heading(kind: Run['kind'], text: string): Run {
  return { kind, bytes: Buffer.from(text), start: 0, end: text.length };
}

/** Extends each edit to whole lines, and merges the blocks that then touch. */
function* blocksOf(revision: Revision): Generator<Block> {
  const { before, after } = revision;
  let block: Block | undefined;
  for (const edit of revision.edits()) {
    const start = block && edit.start <= block.end ? block.start : startOfLine(before, edit.start);
    if (block === undefined || start > block.end) {
      if (block) yield block;
      block = { start, end: start, newStart: edit.newStart - (edit.start - start), newEnd: 0 };
    }
    const endsLine = isLineStart(before, edit.end) && isLineStart(after, edit.newEnd);
    if (edit.end >= block.end) block.end = endsLine ? edit.end : linesForward(before, edit.end, 1);
    block.newEnd = edit.newEnd + (block.end - edit.end);
  }
  if (block) yield block;
}

/** Groups the blocks whose context would touch. */
function* hunksOf(before: Buffer, blocks: Iterable<Block>): Generator<Block[]> {
  let hunk: Block[] = [];
  for (const block of blocks) {
    const last = hunk.at(-1);
    if (last && linesForward(before, last.end, 2 * CONTEXT_LINES) < block.start) {
      yield hunk;
      hunk = [];
    }
    hunk.push(block);
  }
  if (hunk.length > 0) yield hunk;
}

function isLineStart(bytes: Buffer, at: number): boolean {
  return at === 0 || bytes[at - 1] === LF;
}

function startOfLine(bytes: Buffer, at: number): number {
  while (!isLineStart(bytes, at)) at--;
  return at;
}

function linesBack(bytes: Buffer, at: number, count: number): number {
  return count === 0 || at === 0 ? at : linesBack(bytes, startOfLine(bytes, at - 1), count - 1);
}

function linesForward(bytes: Buffer, at: number, count: number): number {
  for (let left = count; left > 0 && at < bytes.length; at++) if (bytes[at] === LF) left--;
  return at;
}

function countLines(bytes: Buffer, start: number, end: number): number {
  let count = start < end ? 1 : 0;
  for (let at = start; at < end - 1; at++) if (bytes[at] === LF) count++;
  return count;
}

function range(linesBefore: number, count: number): string {
  if (count === 0) return `${linesBefore},0`;
  return count === 1 ? `${linesBefore + 1}` : `${linesBefore + 1},${count}`;
}

/** Quotes a name as git does: as a C string if it has special bytes, else with a closing tab if it has a space. */
function quoted(name: string): string {
  const bytes = bytesOf(name).toString('latin1');
  const escaped = bytes.replace(/[^ -~]|["\\]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`);
  if (escaped !== bytes || name.endsWith(' ')) return `"${escaped}"`;
  return name.includes(' ') ? `${name}\t` : name;
}
