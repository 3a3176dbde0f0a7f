// Generates the functions that run `find` on each line of a `LineList`, so that JavaScript runs once for many lines.
// Each stores in `Layout.stop` where it stopped, or 0 if it got through all the lines.
import { LINE_BYTES } from '../../line-list.js';
import { Functions, MATCH, NO_MATCH } from './conventions.js';
import * as i from './instructions.js';
import type { Code, Value } from './instructions.js';
import type { Layout } from './layout.js';
import type { Definition } from './module.js';

/** `keepLines(line, linesEnd, slot)` copies the lines that match to `slot`, and returns the next free one. */
export function keepLinesDefinition(layout: Layout, fuel: number): Definition {
  const [line, linesEnd, slot, result] = i.locals();
  const [start, end] = [i.load(line), i.load(line, 4)];
  const stopAt = (place: Value): Code => [i.store(layout.stop, place), i.finish(slot)];
  const body = i.loop(() => [
    i.when(i.atLeast(line, linesEnd), stopAt(0)),
    i.store(layout.fuel, fuel),
    i.when(i.greater(i.tee(result, i.call(Functions.find, start, end, start, 0)), MATCH), stopAt(line)),
    i.when(result, i.store(slot, start), i.store(slot, end, 4), i.increase(slot, LINE_BYTES)),
    i.increase(line, LINE_BYTES),
  ]);
  return { name: 'keepLines', parameters: 3, locals: 1, body };
}

/**
 * `listSpans(line, linesEnd, from, lastEnd, slot, slotsEnd, entryBytes)` writes the matches from `from` on to the slots
 * of a `SpanList`, as `MatchCursor` would find them, and returns the next free one.
 */
export function listSpansDefinition(layout: Layout, fuel: number): Definition {
  const [line, linesEnd, at, lastEnd, slot, slotsEnd, entryBytes, result, offset] = i.locals();
  const [start, end, matchEnd] = [i.load(line), i.load(line, 4), i.load(layout.match, 4)];
  const stopAt = (place: Value): Code => [i.store(layout.stop, place), i.finish(slot)];
  const copyMatch = [
    i.set(offset, 0),
    i.loop((done) => [
      i.store(i.add(slot, offset), i.choose(i.less(offset, layout.matchBytes), i.load(offset, layout.match), 0)),
      i.branchIf(i.equal(i.tee(offset, i.add(offset, 4)), entryBytes), done),
    ]),
    i.increase(slot, entryBytes),
  ];
  const matchesInLine = i.loop((done, again) => [
    i.branchIf(i.greater(at, end), done),
    i.when(i.equal(slot, slotsEnd), stopAt(at)),
    i.branchIf(i.equal(i.tee(result, i.call(Functions.find, start, end, at, 0)), NO_MATCH), done),
    i.when(i.differ(result, MATCH), stopAt(at)),
    i.when(i.differ(matchEnd, lastEnd), copyMatch, i.set(at, i.tee(lastEnd, matchEnd)), i.branch(again)),
    // Only the caller knows whether an empty match is followed by a step of one byte or of one character.
    i.when(i.and(i.loadByte(at), 0x80), stopAt(at)),
    i.increase(at, 1),
  ]);
  const body = i.loop(() => [
    i.when(i.atLeast(line, linesEnd), stopAt(0)),
    i.when(i.less(at, start), i.set(at, start)),
    i.store(layout.fuel, fuel),
    matchesInLine,
    i.increase(line, LINE_BYTES),
  ]);
  return { name: 'listSpans', parameters: 7, locals: 2, body };
}
