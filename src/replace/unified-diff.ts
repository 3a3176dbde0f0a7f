// Prints a revision as a unified diff. The edits are known, so this takes one pass; a diff library would have to find
// them again, in quadratic time. The lines are the stored bytes, which is what `git apply` and `patch` compare.
import { bytesOf } from '../base/os-string.js';
import { isContinuation, LF } from '../base/utf8.js';
import { copyIfAscii } from '../output/writer.js';
import type { Edit, Revision } from './revision.js';

/** Whole lines of one kind. */
type Run = readonly [kind: keyof typeof STYLES, bytes: Buffer, start: number, end: number];

/** An edit that is extended to whole lines. */
type Block = { -readonly [Bound in keyof Edit]: number };

/** What stands before a line, and in place of its line end. */
type Marks = readonly [opening: string, closing: string];

const CONTEXT_LINES = 3;
const NO_NEWLINE = '\\ No newline at end of file\n';
const PIECE_BYTES = 32 << 10;
/** So much is added to a piece at once. With the marks of empty lines, it may become ten times as much. */
const STEP_BYTES = 2 << 10;
/** The sign before each kind of line, and its colour. */
const STYLES = { file: ['', 1], hunk: ['', 36], context: [' ', 0], removed: ['-', 31], added: ['+', 32] } as const;

/** Yields a file's diff in pieces of whole characters. Each is valid until the next is asked for. */
export function* diffOf(path: string, revision: Revision, isColored = false): Generator<Buffer> {
  const piece = Buffer.allocUnsafe(2 * PIECE_BYTES);
  let length = 0;
  for (const [kind, bytes, start, end] of runsOf(path, revision)) {
    const [sign, color] = STYLES[kind];
    const marks: Marks = isColored && color ? [`\x1b[${color}m${sign}`, '\x1b[m\n'] : [sign, '\n'];
    for (let from = start, to; from < end; from = to) {
      to = Math.min(from + STEP_BYTES, end);
      for (let rest = 3; rest > 0 && to < end && isContinuation(bytes[to]); rest--) to++;
      length = copyLines(bytes, from, to, marks, piece, length);
      if (to === end && bytes[end - 1] !== LF) length = copyMark(marks[1] + NO_NEWLINE, piece, length);
      if (length < PIECE_BYTES) continue;
      yield piece.subarray(0, length);
      length = 0;
    }
  }
  yield piece.subarray(0, length);
}

/** Returns the end of the copy. The lines are too short for a call into Node to pay. */
function copyLines(bytes: Buffer, from: number, to: number, marks: Marks, target: Buffer, targetAt: number): number {
  for (let at = from; at < to; at++) {
    if (isLineStart(bytes, at)) targetAt = copyMark(marks[0], target, targetAt);
    for (let byte; at < to && (byte = bytes[at]) !== LF; at++) target[targetAt++] = byte;
    if (at < to) targetAt = copyMark(marks[1], target, targetAt);
  }
  return targetAt;
}

function copyMark(mark: string, target: Buffer, targetAt: number): number {
  copyIfAscii(mark, target, targetAt);
  return targetAt + mark.length;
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
      yield ['context', before, done, block.start];
      yield ['removed', before, block.start, block.end];
      yield ['added', after, block.newStart, block.newEnd];
      done = block.end;
    }
    yield ['context', before, done, end];
    [done, linesDone, linesGained] = [end, skipped + count, linesGained + newCount - count];
  }
}

function heading(kind: 'file' | 'hunk', text: string): Run {
  return [kind, Buffer.from(text), 0, text.length];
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

/** A string is searched several times as fast as a loop reads the bytes. */
function countLines(bytes: Buffer, start: number, end: number): number {
  let count = start < end ? 1 : 0;
  for (let from = start; from < end - 1; from += PIECE_BYTES) {
    const text = bytes.toString('latin1', from, Math.min(from + PIECE_BYTES, end - 1));
    for (let at = 0; (at = text.indexOf('\n', at) + 1) > 0;) count++;
  }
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
