// The shape prefilter, for a regex such as `[0-9a-f]{32}` that has no rare literal. A shape is a sequence of character
// classes that every match must hold. This file picks the rarest one, and filter.ts writes it into the kernel, which
// searches for it with SIMD.
import { getOrAdd, memoized } from '../../base/memoized.js';
import { CR } from '../../base/utf8.js';
import { codePoints } from '../../pattern/case-folding.js';
import { ASCII_CODES, caseless, type CharSet, contains, mayGoBeyondAscii, single } from '../../pattern/char-set.js';
import { alternation, type Node, type Regex } from '../../pattern/tree.js';
import { chanceOfSequence, frequencyOf } from '../literals/needle.js';

/** The characters allowed at one position of a shape. Within a shape, equal classes are the same object. */
export interface AsciiClass {
  readonly members: readonly number[];
  /** The class may also have non-ASCII members, which the scanner cannot test. */
  readonly goesBeyondAscii: boolean;
  readonly chance: number;
}

export interface Shape {
  readonly sequence: readonly AsciiClass[];
  /** The most bytes that a match can have before the sequence. */
  readonly leadBytes: number;
  /** An occurrence of the sequence proves a match. */
  readonly exact: boolean;
  /** The estimated share of positions at which the sequence occurs. */
  readonly chance: number;
}

/** One position in a flattened regex. `gap` is text of unknown length, and `test` is an assertion. */
type Slot = CharSet | 'gap' | 'test' | 'line-end';

/** The scanner's blocks overlap by the length of the sequence, so a longer one slows it down. */
const MAX_SEQUENCE_LENGTH = 24;
/** With more, the scanner is no quicker than the DFA. */
const MAX_CLASSES = 4;
/** An inexact sequence with a higher chance than this is in nearly every line, and so is useless. */
const TOO_COMMON = 0.1;
const RARE = 0.001;
const MAX_SLOTS = 128;

/** The rarest shape of a regex, or undefined if none is useful. The regex must not need backtracking or span lines. */
export function shapeOf(regex: Regex): Shape | undefined {
  const slots = slotsOf(alternation(regex.branches.map(({ tree }) => tree)), regex.unicode);
  const classOf = classifier(regex.terminator);
  let best: Shape | undefined;
  let sequence: AsciiClass[] = [];
  let length = 0;
  for (const slot of slots.slice(0, MAX_SLOTS)) {
    // A line end alone would filter nothing, so it cannot start a sequence.
    if (slot === 'test' || (slot === 'line-end' && sequence.length === 0)) continue;
    const next = slot === 'gap' ? undefined : classOf(slot);
    sequence = next ? [...sequence, next] : [];
    length = slot === 'gap' ? Infinity : length + 1;
    while (sequence.length > MAX_SEQUENCE_LENGTH || new Set(sequence).size > MAX_CLASSES) sequence.shift();
    const chance = chanceOfSequence(sequence.length, (index) => sequence[index].chance);
    const exact = sequence.length === slots.length && slot !== 'line-end';
    const leadBytes = (length - sequence.length) * (regex.unicode ? 4 : 1);
    if (exact || chance < (best?.chance ?? TOO_COMMON)) best = { sequence, leadBytes, exact, chance };
    if (slot === 'line-end') [sequence, length] = [[], Infinity];
  }
  return best;
}

/** Whether to prefer the shape to common needles. Their scanners are faster, so it must give far fewer false hits. */
export function hasFewFalseHits({ exact, chance }: Shape): boolean {
  return exact || chance < RARE;
}

function slotsOf(node: Node, unicode: boolean): Slot[] {
  switch (node.kind) {
    case 'empty':
      return [];
    case 'literal': {
      const sets = codePoints(node.text).map(single);
      return node.caseless ? sets.map((set) => caseless(set, unicode)) : sets;
    }
    case 'char':
      return [node.set];
    case 'assertion':
      return [node.assertion === 'line-end' ? 'line-end' : 'test'];
    case 'group':
      return slotsOf(node.item, unicode);
    case 'concat':
      return node.items.flatMap((item) => slotsOf(item, unicode));
    case 'repeat': {
      const item = slotsOf(node.item, unicode);
      const count = Math.min(node.min, Math.ceil(MAX_SEQUENCE_LENGTH / Math.max(1, item.length)));
      const copies = Array.from({ length: count }, () => item).flat();
      if (count === node.max) return copies;
      // The required copies both start and end the repeat, so they can extend the sequences on either side.
      return copies.length > MAX_SLOTS ? [...copies, 'gap'] : [...copies, 'gap', ...copies];
    }
    default:
      return ['gap'];
  }
}

/** Gives the class of a slot, or undefined for a set that has nothing in ASCII. */
function classifier(terminator: number): (slot: CharSet | 'line-end') => AsciiClass | undefined {
  const classes = new Map<string, AsciiClass>();
  return memoized((slot) => {
    const isLineEnd = slot === 'line-end';
    const members = isLineEnd
      ? [CR, terminator]
      : ASCII_CODES.filter((char) => char !== terminator && contains(slot, char));
    if (members.length === 0) return undefined;
    const goesBeyondAscii = !isLineEnd && mayGoBeyondAscii(slot);
    const frequency = members.reduce((sum, char) => sum + frequencyOf(char), 0);
    const chance = Math.min(1, frequency);
    return getOrAdd(classes, `${members.join()} ${goesBeyondAscii}`, () => ({ members, goesBeyondAscii, chance }));
  });
}
