// Fills lists of spans. It skips to a place where a match may start, by a needle or by the match's first byte, and runs
// the DFA from there until a match has ended or none is under way.
import { findByte } from './bytes';
import { isContinuation } from './characters';
import { findEnd, findStart, widthAt } from './dfa';
import {
  DEAD,
  DFA_IDLE_AT,
  DFA_MATCH_ENTRY,
  DFA_STOP,
  DFA_STOP_ENTRY,
  DFA_TERMINATOR,
  IDLE,
  LISTER_ALL_CHARS,
  LISTER_BEFORE,
  LISTER_ENDS,
  LISTER_FIRST_CHARS,
  LISTER_GAVE_UP,
  LISTER_LAST_END,
  LISTER_OPEN_STARTS,
  LISTER_REACH,
  LISTER_SCANNER,
  LISTER_STARTS,
  LISTER_STOP,
  LISTER_WASTE,
  NEAR_BYTES,
  NEGATIVE,
  STARTS_LATER,
} from './layout';
import { findNeedle } from './needles';
import { findMember, startOfMembers } from './shapes';

/** The fixed cost of a run that finds no match, as the number of bytes that the DFA reads in the same time. */
const RUN_BYTES = 16;
/** From this distance before a needle on, a pattern that spans lines is read backwards to find a later start. */
const FAR_BYTES: usize = 32;
/** It gives up when the runs have read this much past their matches, and this many times the text that they covered. */
const MAX_OVERSHOOT_BYTES: usize = 4096;
const MAX_OVERSHOOT_SHIFT = 2;

function boundaryBefore(limit: usize, at: usize): usize {
  while (at > limit && isContinuation(load<u8>(at))) at--;
  return at;
}

/** A character boundary before which no match starts, given the first needle from `from` on. */
function earliestStart(lister: usize, start: usize, from: usize, anchor: usize, to: usize): usize {
  let earliest = anchor - min(anchor - from, load<usize>(lister, LISTER_REACH));
  if (anchor - earliest > (NEAR_BYTES as usize)) {
    earliest = inline.always(startOfMembers(lister + LISTER_ALL_CHARS, earliest, anchor));
  }
  // The byte at `to` is not part of the text.
  if (earliest < to) earliest = inline.always(boundaryBefore(from, earliest));
  const openStarts = load<usize>(lister, LISTER_OPEN_STARTS);
  if (!openStarts || anchor - earliest < FAR_BYTES) return earliest;
  const terminator = load<u32>(openStarts, DFA_TERMINATOR);
  const boundary = anchor === to ? to : boundaryBefore(earliest, anchor);
  return findStart(openStarts, start, to, load<u32>(lister, LISTER_BEFORE), terminator, earliest, boundary);
}

/** Returns the end of the listed spans. `scanner` is 0 to skip by first bytes. */
function listInRange(
  lister: usize,
  scanner: usize,
  start: usize,
  from: usize,
  to: usize,
  slot: usize,
  limit: usize,
): usize {
  const dfa = load<usize>(lister, LISTER_ENDS);
  const before = load<u32>(lister, LISTER_BEFORE);
  const terminator = load<u32>(dfa, DFA_TERMINATOR);
  let waste: usize = 0;
  let overshoot: usize = 0;
  let at = from;
  while (at < to && slot < limit) {
    let anchor: usize;
    if (scanner) {
      anchor = findNeedle(scanner, at, to);
      const isDone = anchor === to && !load<usize>(lister, LISTER_OPEN_STARTS);
      at = isDone ? to : inline.always(earliestStart(lister, start, at, anchor, to));
    } else {
      at = anchor = inline.always(findMember(lister + LISTER_FIRST_CHARS, at, to));
    }
    if (at === to) break;

    const end = inline.always(findEnd(dfa, start, to, before, -1, at, anchor + 1, 0));
    const stop = load<usize>(dfa, DFA_STOP);
    const stopEntry = load<u32>(dfa, DFA_STOP_ENTRY);
    const idleAt = load<usize>(dfa, DFA_IDLE_AT);
    waste += end ? idleAt - at : stop - at + RUN_BYTES;
    // A match that spans lines may go on in text that has not been read yet.
    if (!(stopEntry & (DEAD | IDLE))) {
      at = idleAt;
      break;
    }
    if (!end) {
      at = stopEntry & IDLE ? stop : min(to, findByte(stop, to, terminator) + 1);
      continue;
    }
    overshoot += stop - end;
    if (overshoot > MAX_OVERSHOOT_BYTES && overshoot >> MAX_OVERSHOOT_SHIFT > end - from) {
      store<u32>(lister, 1, LISTER_GAVE_UP);
      break;
    }
    const matchEntry = load<u32>(dfa, DFA_MATCH_ENTRY);
    at = end;
    if (matchEntry & NEGATIVE) continue;
    if (end === load<usize>(lister, LISTER_LAST_END)) {
      at += widthAt(dfa, at);
      continue;
    }
    const starts = load<usize>(lister, LISTER_STARTS);
    store<usize>(
      slot,
      matchEntry & STARTS_LATER ? findStart(starts, start, to, before, terminator, idleAt, end) : idleAt,
    );
    store<usize>(slot, end, 4);
    store<usize>(lister, end, LISTER_LAST_END);
    slot += 8;
  }
  store<usize>(lister, at, LISTER_STOP);
  store<usize>(lister, waste, LISTER_WASTE);
  return slot;
}

export function listSpans(lister: usize, start: usize, from: usize, to: usize, slots: usize, room: u32): u32 {
  const scanner = load<usize>(lister, LISTER_SCANNER);
  return ((listInRange(lister, scanner, start, from, to, slots, slots + (room << 3)) - slots) >> 3) as u32;
}

export function listSpansInLines(lister: usize, lines: usize, count: u32, slots: usize, room: u32): u32 {
  let slot = slots;
  for (let line = lines; line < lines + (count << 3); line += 8) {
    const start = load<usize>(line);
    const to = load<usize>(line, 4) + 1;
    slot = listInRange(lister, 0, start, start, to, slot, slots + (room << 3));
    if (load<usize>(lister, LISTER_STOP) < to) break;
  }
  return ((slot - slots) >> 3) as u32;
}

export function listNeedles(scanner: usize, length: usize, from: usize, to: usize, slots: usize, room: u32): u32 {
  let count: u32 = 0;
  for (let at = from; count < room; count++) {
    const start = findNeedle(scanner, at, to);
    if (start === to) break;
    store<usize>(slots + (count << 3), start);
    store<usize>(slots + (count << 3), (at = start + length), 4);
  }
  return count;
}
