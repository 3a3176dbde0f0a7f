// Prints a revision as a unified diff. The edits are known, so this takes one pass; a diff library would have to find
// them again, in quadratic time. The lines are the stored bytes, which is what `git apply` and `patch` compare.
import { bytesOf } from '../base/os-string.js';
import { LF } from '../base/utf8.js';
import type { Revision } from './revision.js';

export interface DiffLine {
  readonly kind: 'file' | 'hunk' | 'context' | 'removed' | 'added';
  /** With its sign, and without its line feed. */
  readonly bytes: Buffer;
}

/** A range of whole lines in the old content, and the range that replaces it in the new. */
interface Block {
  start: number;
  end: number;
  newStart: number;
  newEnd: number;
}

const CONTEXT_LINES = 3;
const SIGNS = { context: Buffer.from(' '), removed: Buffer.from('-'), added: Buffer.from('+') };
const NO_NEWLINE: DiffLine = { kind: 'context', bytes: Buffer.from('\\ No newline at end of file') };

/** Leaves out the `diff --git` line, which would make git resolve the paths from the top of the work tree. */
export function* unifiedDiff(path: string, revision: Revision): Generator<DiffLine> {
  const { before, after } = revision;
  yield { kind: 'file', bytes: Buffer.from(`--- ${quoted(`a/${path}`)}`) };
  yield { kind: 'file', bytes: Buffer.from(`+++ ${quoted(`b/${path}`)}`) };
  let [done, linesDone, linesGained] = [0, 0, 0];
  for (const blocks of hunksOf(before, blocksOf(revision))) {
    const [first, last] = [blocks[0], blocks[blocks.length - 1]];
    const start = linesBack(before, first.start, CONTEXT_LINES);
    const end = linesForward(before, last.end, CONTEXT_LINES);
    const skipped = linesDone + countLines(before, done, start);
    const count = countLines(before, start, end);
    const newCount = countLines(after, first.newStart - (first.start - start), last.newEnd + (end - last.end));
    yield {
      kind: 'hunk',
      bytes: Buffer.from(`@@ -${range(skipped, count)} +${range(skipped + linesGained, newCount)} @@`),
    };
    done = start;
    for (const block of blocks) {
      yield* linesOf('context', before.subarray(done, block.start));
      yield* linesOf('removed', before.subarray(block.start, block.end));
      yield* linesOf('added', after.subarray(block.newStart, block.newEnd));
      done = block.end;
    }
    yield* linesOf('context', before.subarray(done, end));
    [done, linesDone, linesGained] = [end, skipped + count, linesGained + newCount - count];
  }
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

function* linesOf(kind: keyof typeof SIGNS, bytes: Buffer): Generator<DiffLine> {
  for (let start = 0; start < bytes.length;) {
    const found = bytes.indexOf(LF, start);
    const end = found < 0 ? bytes.length : found;
    yield { kind, bytes: Buffer.concat([SIGNS[kind], bytes.subarray(start, end)]) };
    if (found < 0) yield NO_NEWLINE;
    start = end + 1;
  }
}

function isLineStart(bytes: Buffer, at: number): boolean {
  return at === 0 || bytes[at - 1] === LF;
}

function startOfLine(bytes: Buffer, at: number): number {
  return at === 0 ? 0 : bytes.lastIndexOf(LF, at - 1) + 1;
}

function linesBack(bytes: Buffer, at: number, count: number): number {
  return count === 0 || at === 0 ? at : linesBack(bytes, startOfLine(bytes, at - 1), count - 1);
}

function linesForward(bytes: Buffer, at: number, count: number): number {
  return count === 0 ? at : linesForward(bytes, bytes.indexOf(LF, at) + 1 || bytes.length, count - 1);
}

function countLines(bytes: Buffer, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at = linesForward(bytes, at, 1)) count++;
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
