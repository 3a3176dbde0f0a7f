// Lists matching lines by the DFA alone. Each DFA step depends on the previous load, so four slices of the text, called
// lanes, are run in one loop to overlap those waits.
import { afterLastByte, findByte, classifyBytes } from './bytes';
import { byteColumn, restOfLineMatches, startOfLine } from './dfa';
import {
  DFA_CHAR_COLUMNS,
  DFA_GENERATION,
  DFA_STOP,
  DFA_TABLED_TO,
  DFA_TERMINATOR,
  DFA_UNICODE,
  ENTRY_FLAGS,
  HOLDS_NON_ASCII,
  LANE_BYTES,
  LANES,
} from './layout';
import { prepareLeads, readCharacter } from './lead-table';

// The fields of a lane.
const START = 0;
const AT = 4;
const END = 8;
const STATE = 12;
const GENERATION = 16;
const LISTED_TO = 20;
const LANE_SIZE = 32;

const FIRST = memory.data(LANES * LANE_SIZE);
const SECOND = FIRST + LANE_SIZE;
const THIRD = SECOND + LANE_SIZE;
const FOURTH = THIRD + LANE_SIZE;
/** The bytes of the list that one lane may fill: enough for a slice in which every byte is a line. */
const LIST_SHARE = 8 * (LANE_BYTES + 1);
const SAMPLE_BYTES: usize = 32;

function startLine(dfa: usize, lane: usize, at: usize): void {
  store<usize>(lane, at, AT);
  store<u32>(lane, startOfLine(dfa), STATE);
  store<u32>(lane, load<u32>(dfa, DFA_GENERATION), GENERATION);
}

function lineStartOf(dfa: usize, lane: usize): usize {
  return afterLastByte(load<usize>(lane, START), load<usize>(lane, AT), load<u32>(dfa, DFA_TERMINATOR));
}

/** Restarts a lane's current line if the DFA's cache was cleared since its state was computed. */
function restartIfStale(dfa: usize, lane: usize): void {
  if (load<u32>(lane, GENERATION) !== load<u32>(dfa, DFA_GENERATION)) startLine(dfa, lane, lineStartOf(dfa, lane));
}

function finishLine(dfa: usize, lane: usize): void {
  const at = load<usize>(lane, AT);
  const end = findByte(at, load<usize>(lane, END), load<u32>(dfa, DFA_TERMINATOR));
  if (restOfLineMatches(dfa, load<u32>(lane, STATE), at, end)) {
    const slot = load<usize>(lane, LISTED_TO);
    store<usize>(slot, lineStartOf(dfa, lane));
    store<usize>(slot, end, 4);
    store<usize>(lane, slot + 8, LISTED_TO);
  }
  startLine(dfa, lane, end + 1);
}

function remaining(lane: usize): usize {
  return load<usize>(lane, END) - load<usize>(lane, AT);
}

function leastRemaining(): usize {
  return min(min(remaining(FIRST), remaining(SECOND)), min(remaining(THIRD), remaining(FOURTH)));
}

/** Takes up to `steps` steps in every lane. Returns the first lane that meets an entry with flags, or 0. */
function runTogether(dfa: usize, steps: usize): usize {
  const first = load<usize>(FIRST, AT);
  const second = load<usize>(SECOND, AT);
  const third = load<usize>(THIRD, AT);
  const fourth = load<usize>(FOURTH, AT);
  let firstState = load<u32>(FIRST, STATE);
  let secondState = load<u32>(SECOND, STATE);
  let thirdState = load<u32>(THIRD, STATE);
  let fourthState = load<u32>(FOURTH, STATE);
  let stopped: usize = 0;
  let step: usize = 0;
  for (; step < steps; step++) {
    let next = load<u32>(firstState + inline.always(byteColumn(dfa, first + step)));
    if (next & ENTRY_FLAGS) {
      stopped = FIRST;
      break;
    }
    firstState = next;
    next = load<u32>(secondState + inline.always(byteColumn(dfa, second + step)));
    if (next & ENTRY_FLAGS) {
      stopped = SECOND;
      break;
    }
    secondState = next;
    next = load<u32>(thirdState + inline.always(byteColumn(dfa, third + step)));
    if (next & ENTRY_FLAGS) {
      stopped = THIRD;
      break;
    }
    thirdState = next;
    next = load<u32>(fourthState + inline.always(byteColumn(dfa, fourth + step)));
    if (next & ENTRY_FLAGS) {
      stopped = FOURTH;
      break;
    }
    fourthState = next;
  }
  saveLane(FIRST, first + step, firstState, stopped);
  saveLane(SECOND, second + step, secondState, stopped);
  saveLane(THIRD, third + step, thirdState, stopped);
  saveLane(FOURTH, fourth + step, fourthState, stopped);
  return stopped;
}

function saveLane(lane: usize, at: usize, state: u32, stopped: usize): void {
  // The lanes before the stopped one have taken one more step.
  store<usize>(lane, at + (lane < stopped ? 1 : 0), AT);
  store<u32>(lane, state, STATE);
}

/** Advances a lane by one character. Returns false, without advancing, if the entry has flags. */
function stepOverCharacter(dfa: usize, lane: usize): bool {
  const at = load<usize>(lane, AT);
  const read = inline.always(readCharacter(at));
  const next = load<u32>(load<u32>(lane, STATE) + load<u32>(dfa + ((read & 0xffff) << 2), DFA_CHAR_COLUMNS));
  if (next & ENTRY_FLAGS) return false;
  store<usize>(lane, at + (read >> 16), AT);
  store<u32>(lane, next, STATE);
  return true;
}

/** As `runTogether`, for text that is mostly beyond ASCII. */
function runTogetherByCharacters(dfa: usize): usize {
  // A character that is in the table has at most three bytes.
  for (let steps: usize; (steps = leastRemaining() / 3);) {
    for (; steps; steps--) {
      if (!inline.always(stepOverCharacter(dfa, FIRST))) return FIRST;
      if (!inline.always(stepOverCharacter(dfa, SECOND))) return SECOND;
      if (!inline.always(stepOverCharacter(dfa, THIRD))) return THIRD;
      if (!inline.always(stepOverCharacter(dfa, FOURTH))) return FOURTH;
    }
  }
  return 0;
}

/** Estimates this from a sample at the start of each lane. */
function isMostlyBeyondAscii(): bool {
  let count = 0;
  for (let lane = FIRST; lane <= FOURTH; lane += LANE_SIZE) {
    const start = load<usize>(lane, START);
    if (classifyBytes(start, start + min(SAMPLE_BYTES, remaining(lane))) & HOLDS_NON_ASCII) count++;
  }
  return count > LANES / 2;
}

function layOutLanes(dfa: usize, from: usize, to: usize, list: usize): void {
  const size = min<usize>(LANE_BYTES, (to - from) / LANES);
  let at = from;
  for (let lane = FIRST; lane <= FOURTH; lane += LANE_SIZE, list += LIST_SHARE) {
    store<usize>(lane, at, START);
    store<usize>(lane, list, LISTED_TO);
    startLine(dfa, lane, at);
    at = min(to, findByte(at + size, to, load<u32>(dfa, DFA_TERMINATOR)) + 1);
    store<usize>(lane, at, END);
  }
  store<usize>(dfa, at, DFA_STOP);
}

export function listLinesByDfa(dfa: usize, from: usize, to: usize, list: usize): u32 {
  layOutLanes(dfa, from, to, list);
  const decodes = load<u32>(dfa, DFA_UNICODE) !== 0 && load<u32>(dfa, DFA_TABLED_TO) > 0x80 && isMostlyBeyondAscii();
  if (decodes) prepareLeads();
  for (;;) {
    for (let lane = FIRST; lane <= FOURTH; lane += LANE_SIZE) inline.always(restartIfStale(dfa, lane));
    const stopped = decodes ? runTogetherByCharacters(dfa) : runTogether(dfa, inline.always(leastRemaining()));
    if (!stopped) break;
    finishLine(dfa, stopped);
  }
  let listedTo = list;
  for (let lane = FIRST, share = list; lane <= FOURTH; lane += LANE_SIZE, share += LIST_SHARE) {
    restartIfStale(dfa, lane);
    while (remaining(lane)) finishLine(dfa, lane);
    const size = load<usize>(lane, LISTED_TO) - share;
    if (size) memory.copy(listedTo, share, size);
    listedTo += size;
  }
  return ((listedTo - list) >> 3) as u32;
}
