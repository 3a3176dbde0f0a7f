// Runs a lazy DFA, one character after another.
import { CR, decodeAt, decodeBefore, encodedLength } from './characters';
import { callback } from './host';
import {
  DEAD,
  DFA_IDLE_AT,
  DFA_INITIAL,
  DFA_BYTE_COLUMNS,
  DFA_CALLBACK,
  DFA_CHAR_COLUMNS,
  DFA_CRLF,
  DFA_MATCH_ENTRY,
  DFA_STOP,
  DFA_STOP_ENTRY,
  DFA_TABLED_TO,
  DFA_TERMINATOR,
  DFA_UNICODE,
  ENTRY_FLAGS,
  FINAL_CR,
  IDLE,
  INNER_CR,
  MATCHED,
  UNKNOWN,
} from './layout';

export function byteColumn(dfa: usize, at: usize): usize {
  return load<usize>(dfa + ((load<u8>(at) as usize) << 2), DFA_BYTE_COLUMNS);
}

function markFinalCr(dfa: usize, at: usize): u32 {
  if (!load<u32>(dfa, DFA_CRLF)) return CR;
  return (load<u8>(at, 1) as u32) === load<u32>(dfa, DFA_TERMINATOR) ? FINAL_CR : INNER_CR;
}

function charAt(dfa: usize, at: usize): u32 {
  const char = load<u32>(dfa, DFA_UNICODE) ? inline.always(decodeAt(at)) : (load<u8>(at) as u32);
  return char === CR ? markFinalCr(dfa, at) : char;
}

function charBefore(dfa: usize, start: usize, at: usize): u32 {
  const char = load<u32>(dfa, DFA_UNICODE) ? decodeBefore(start, at) : (load<u8>(at - 1) as u32);
  return char === CR ? markFinalCr(dfa, at - 1) : char;
}

function widthOf(dfa: usize, char: u32): usize {
  return load<u32>(dfa, DFA_UNICODE) && char !== FINAL_CR && char !== INNER_CR ? inline.always(encodedLength(char)) : 1;
}

export function widthAt(dfa: usize, at: usize): usize {
  return widthOf(dfa, charAt(dfa, at));
}

function follow(dfa: usize, entry: u32, char: u32): u32 {
  const state = (entry & ~ENTRY_FLAGS) as usize;
  const column = char < load<u32>(dfa, DFA_TABLED_TO) ? load<usize>(dfa + (char << 2), DFA_CHAR_COLUMNS) : 0;
  const next = load<u32>(state + column);
  return next & UNKNOWN ? callback(load<u32>(dfa, DFA_CALLBACK), state, char) : next;
}

function startAfter(dfa: usize, char: u32): u32 {
  return inline.always(follow(dfa, load<u32>(dfa, DFA_INITIAL), char));
}

export function startOfLine(dfa: usize): u32 {
  return startAfter(dfa, load<u32>(dfa, DFA_TERMINATOR));
}

export function startWithinLine(dfa: usize, lineStart: usize, at: usize): u32 {
  return at === lineStart ? startOfLine(dfa) : startAfter(dfa, charBefore(dfa, lineStart, at));
}

/** Whether the rest of a line matches. `end` is where its terminator is. */
export function restOfLineMatches(dfa: usize, entry: u32, from: usize, end: usize): bool {
  let at = from;
  while (at <= end && !(entry & ENTRY_FLAGS)) {
    const column = inline.always(byteColumn(dfa, at));
    const next = load<u32>(entry + column);
    // Test the column first, so that non-ASCII text does not wait for the load of `next`.
    if (column && !(next & UNKNOWN)) {
      entry = next;
      at++;
    } else {
      const char = inline.always(charAt(dfa, at));
      entry = inline.always(follow(dfa, entry, char));
      at += inline.always(widthOf(dfa, char));
    }
  }
  return (entry & MATCHED) !== 0;
}

/** Skips the bytes that keep the DFA in the same state. The loads are independent of each other, so this is fast. */
function skipSelfLoop(dfa: usize, entry: u32, from: usize, to: usize): usize {
  let at = from;
  while (at < to && load<u32>((entry & ~ENTRY_FLAGS) + inline.always(byteColumn(dfa, at))) === entry) at++;
  return at;
}

/** The same, backwards. */
function skipSelfLoopBackwards(dfa: usize, entry: u32, from: usize, to: usize): usize {
  let at = to;
  while (at > from && load<u32>((entry & ~ENTRY_FLAGS) + inline.always(byteColumn(dfa, at - 1))) === entry) at--;
  return at;
}

/** The entry with which a search starts at `at`. `before` is the character before `start`. */
function entryAt(dfa: usize, start: usize, before: u32, at: usize): u32 {
  const known = load<u32>(load<usize>(dfa, DFA_INITIAL) + inline.always(byteColumn(dfa, at - 1)));
  if (at !== start && !(known & UNKNOWN)) return known;
  return startAfter(dfa, at === start ? before : charBefore(dfa, start, at));
}

export function findEnd(
  dfa: usize,
  start: usize,
  end: usize,
  before: u32,
  after: i32,
  from: usize,
  idleStopFrom: usize,
  entry: u32,
): usize {
  if (!entry) entry = inline.always(entryAt(dfa, start, before, from));
  let matchEnd: usize = 0;
  let matchEntry: u32 = 0;
  let idleAt = from;
  let at = from;
  while (at < end && !(entry & select(DEAD | IDLE, DEAD, at >= idleStopFrom))) {
    let here = at;
    const column = inline.always(byteColumn(dfa, at));
    const next = load<u32>((entry & ~ENTRY_FLAGS) + column);
    if (next === entry) {
      at = inline.always(skipSelfLoop(dfa, entry, at + 1, entry & IDLE ? min(end, idleStopFrom) : end));
      here = at - 1;
    } else if (column && !(next & UNKNOWN)) {
      entry = next;
      at++;
    } else {
      const char = inline.always(charAt(dfa, at));
      entry = inline.always(follow(dfa, entry, char));
      at += inline.always(widthOf(dfa, char));
    }
    matchEnd = select(here, matchEnd, entry & MATCHED);
    matchEntry = select(entry, matchEntry, entry & MATCHED);
    idleAt = select(at, idleAt, entry & IDLE);
  }
  if (at >= end && after >= 0 && !(entry & DEAD)) {
    const last = follow(dfa, entry, after);
    matchEnd = select(end, matchEnd, last & MATCHED);
    matchEntry = select(last, matchEntry, last & MATCHED);
    entry = DEAD;
  }
  store<usize>(dfa, at, DFA_STOP);
  store<u32>(dfa, entry, DFA_STOP_ENTRY);
  store<u32>(dfa, matchEntry, DFA_MATCH_ENTRY);
  store<usize>(dfa, idleAt, DFA_IDLE_AT);
  return matchEnd;
}

export function findStart(
  dfa: usize,
  start: usize,
  end: usize,
  before: u32,
  after: u32,
  from: usize,
  to: usize,
): usize {
  let entry = startAfter(dfa, to === end ? after : charAt(dfa, to));
  let matchStart = to;
  let at = to;
  while (at > from && !(entry & DEAD)) {
    let here = at;
    const next = load<u32>((entry & ~ENTRY_FLAGS) + inline.always(byteColumn(dfa, at - 1)));
    if (next === entry) {
      at = inline.always(skipSelfLoopBackwards(dfa, entry, from, at - 1));
      here = at + 1;
    } else if (next & UNKNOWN) {
      const char = charBefore(dfa, start, at);
      entry = follow(dfa, entry, char);
      at -= widthOf(dfa, char);
    } else {
      entry = next;
      at--;
    }
    matchStart = select(here, matchStart, entry & MATCHED);
  }
  if (entry & DEAD) return matchStart;
  return follow(dfa, entry, from === start ? before : charBefore(dfa, start, from)) & MATCHED ? from : matchStart;
}
