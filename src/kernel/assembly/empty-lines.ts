// Empties the lines that hold no needle. `../loops.ts` says what the export does.
import { LF } from './characters';
import { afterLastByte, countByte, findByte } from './bytes';
import { findNeedle } from './needles';

/** The start of the line that is `count` lines below the one that holds `at`, or `to`. */
function linesOn(at: usize, to: usize, count: u32): usize {
  for (; count > 0 && at < to; count--) at = min(findByte(at, to, LF) + 1, to);
  return at;
}

/** The start of the line that is `count` lines above the one that holds `at`, or `from`. */
function linesBack(from: usize, at: usize, count: u32): usize {
  let start = afterLastByte(from, at, LF);
  for (; count > 0 && start > from; count--) start = afterLastByte(from, start - 1, LF);
  return start;
}

function move(target: usize, from: usize, to: usize): usize {
  if (target !== from) memory.copy(target, from, to - from);
  return target + to - from;
}

export function emptyLines(scanner: usize, from: usize, to: usize, before: u32, after: u32): usize {
  let target = from;
  // The lines from here are kept, but not moved until a gap follows, since the scan is not yet past them.
  let keptFrom = from;
  // Both ends count as hits, since the lines there may match together with the neighbouring chunks.
  for (let hit = from; hit < to;) {
    const nextLine = linesOn(hit, to, 1);
    const keptTo = linesOn(nextLine, to, after);
    hit = nextLine < to ? findNeedle(scanner, nextLine, to) : to;
    const gapEnd = hit > keptTo ? linesBack(keptTo, hit, before) : keptTo;
    if (gapEnd === keptTo) continue;
    const lines = countByte(keptTo, gapEnd, LF);
    target = move(target, keptFrom, keptTo);
    memory.fill(target, LF as u8, lines);
    target += lines;
    keptFrom = gapEnd;
  }
  return move(target, keptFrom, to);
}
