// Spells a set of Unicode characters in bytes, for the rare pattern that reads both characters and parts of them. Only
// this lists a set's members, which takes some tens of milliseconds for each property.
import { getOrAdd } from '../base/memoized.js';
import { caseVariants } from './case-folding.js';
import { type CharRange, type CharSet, contains, range } from './char-set.js';
import { alternation, char, concat, type Node } from './tree.js';

const LAST_CHAR = 0x10ffff;
const SURROGATES: CharRange = [0xd800, 0xdfff];
/** The last character of each length in UTF-8, but for the longest. */
const MAX_CODE_POINT_OF_LENGTH = [0x7f, 0x7ff, 0xffff];
const BITS_PER_CONTINUATION = 6;

const listed = new Map<string, readonly CharRange[]>();

/** A node for a regex of bytes that matches the UTF-8 of each member of `set`. */
export function inUtf8(set: CharSet): Node {
  const valid = gapsIn(merged([...gapsIn(rangesOf(set)), SURROGATES]));
  return factored(valid.flatMap(evenRanges).map(bytesOfRange));
}

/** Any of the sequences, with each beginning that several share written once. */
function factored(sequences: readonly (readonly CharRange[])[]): Node {
  const byFirst = new Map<string, (readonly CharRange[])[]>();
  for (const sequence of sequences) getOrAdd(byFirst, sequence[0].join(), () => []).push(sequence);
  const alone = sequences.filter((sequence) => sequence.length === 1).flat();
  const longer = [...byFirst.values()]
    .filter(([sequence]) => sequence.length > 1)
    .map((group) => concat([char(range(...group[0][0])), factored(group.map((sequence) => sequence.slice(1)))]));
  return alternation(alone.length > 0 ? [char({ kind: 'ranges', ranges: alone }), ...longer] : longer);
}

/** The members, in order. */
function rangesOf(set: CharSet): readonly CharRange[] {
  switch (set.kind) {
    case 'ranges':
      return merged(set.ranges);
    case 'union':
      return merged(set.sets.flatMap(rangesOf));
    case 'complement':
      return gapsIn(rangesOf(set.set));
    case 'caseless': {
      const cased = rangesOf({ kind: 'property', name: 'Changes_When_Casemapped' }).flatMap(membersIn);
      const variants = cased.filter((one) => contains(set.set, one)).flatMap((one) => caseVariants(one, set.unicode));
      return merged([...rangesOf(set.set), ...variants.map((one): CharRange => [one, one])]);
    }
    default:
      return getOrAdd(listed, JSON.stringify(set), () => testEveryChar(set));
  }
}

function membersIn([first, last]: CharRange): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

function testEveryChar(set: CharSet): CharRange[] {
  const ranges: CharRange[] = [];
  for (let code = 0; code <= LAST_CHAR; code++) {
    const first = code;
    while (code <= LAST_CHAR && contains(set, code)) code++;
    if (code > first) ranges.push([first, code - 1]);
  }
  return ranges;
}

function merged(ranges: readonly CharRange[]): CharRange[] {
  const result: [number, number][] = [];
  for (const [first, last] of ranges.toSorted(([a], [b]) => a - b)) {
    const previous = result.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else result.push([first, last]);
  }
  return result;
}

function gapsIn(ranges: readonly CharRange[]): CharRange[] {
  const firsts = [0, ...ranges.map(([, last]) => last + 1)];
  const lasts = [...ranges.map(([first]) => first - 1), LAST_CHAR];
  return firsts.map((first, index): CharRange => [first, lasts[index]]).filter(([first, last]) => first <= last);
}

/** Cuts a range into parts in which each byte varies over a range of its own, whatever the other bytes are. */
function evenRanges([first, last]: CharRange): CharRange[] {
  const cutAfter = (end: number): CharRange[] => [...evenRanges([first, end]), ...evenRanges([end + 1, last])];
  const limit = MAX_CODE_POINT_OF_LENGTH.find((end) => first <= end && end < last);
  if (limit !== undefined) return cutAfter(limit);
  for (let tail = 1; tail < 4 && last > MAX_CODE_POINT_OF_LENGTH[0]; tail++) {
    const mask = (1 << (BITS_PER_CONTINUATION * tail)) - 1;
    if ((first | mask) === (last | mask)) break;
    if ((first & mask) !== 0) return cutAfter(first | mask);
    if ((last & mask) !== mask) return cutAfter((last & ~mask) - 1);
  }
  return [[first, last]];
}

function bytesOfRange(ends: CharRange): CharRange[] {
  const [lowest, highest] = ends.map((code) => Buffer.from(String.fromCodePoint(code)));
  return Array.from(lowest, (byte, index) => [byte, highest[index]]);
}
