// Fills lists of lines: pairs of addresses, start and terminator.
import { endOfLine, findByte, startOfLine } from './bytes';
import { isContinuation } from './characters';
import { restOfLineMatches, startWithinLine } from './dfa';
import {
  DFA_TERMINATOR,
  FILTER_NEEDS_WHOLE_WORD,
  FILTER_REACH,
  FILTER_SCANNER,
  FILTER_STOP,
  FILTER_WASTE,
  MAX_WASTED_BYTES,
} from './layout';
import { runScanners } from './needles';
import { isHitCertain, setText } from './verify';

/** The fixed cost of a false hit, as the number of bytes that the DFA reads in the same time. */
const CANDIDATE_BYTES = 24;

function list(slot: usize, start: usize, end: usize): void {
  store<usize>(slot, start);
  store<usize>(slot, end, 4);
}

export function listEveryLine(from: usize, to: usize, terminator: u32, slots: usize, wanted: u32): u32 {
  let count: u32 = 0;
  for (let start = from; start < to && count < wanted; count++) {
    const end = inline.always(findByte(start, to, terminator));
    list(slots + (count << 3), start, end);
    start = end + 1;
  }
  return count;
}

export function listLinesByFilter(filter: usize, dfa: usize, from: usize, to: usize, slots: usize, wanted: u32): u32 {
  const terminator = load<u32>(dfa, DFA_TERMINATOR);
  let count: u32 = 0;
  let waste: usize = 0;
  let at = from;
  while (at < to && count < wanted && waste <= (MAX_WASTED_BYTES as usize)) {
    setText(at, to, load<u32>(filter, FILTER_NEEDS_WHOLE_WORD) !== 0);
    const anchor = runScanners(load<usize>(filter, FILTER_SCANNER), at, to);
    if (anchor === to) {
      at = to;
      break;
    }
    const start = inline.always(startOfLine(at, anchor, i8x16.splat(terminator as i8)));
    const end = inline.always(endOfLine(anchor, to, i8x16.splat(terminator as i8)));
    at = end + 1;
    if (!isHitCertain()) {
      let earliest = anchor - min(anchor - start, load<usize>(filter, FILTER_REACH));
      while (earliest > start && isContinuation(load<u8>(earliest))) earliest--;
      if (!restOfLineMatches(dfa, startWithinLine(dfa, start, earliest), earliest, end)) {
        waste += at - earliest + CANDIDATE_BYTES;
        continue;
      }
    }
    list(slots + (count++ << 3), start, end);
  }
  store<usize>(filter, at, FILTER_STOP);
  store<usize>(filter, waste, FILTER_WASTE);
  return count;
}
