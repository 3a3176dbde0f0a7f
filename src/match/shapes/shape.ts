// Finds a row of classes that every match must hold, for a regex such as `[0-9a-f]{32}` that has no rare literal.
import { caseless, type CharSet, contains, mayGoBeyondAscii, single } from '../../pattern/char-set.js';
import { CR } from '../../pattern/crlf.js';
import { alternation, type Node, type Regex } from '../../pattern/tree.js';
import { chanceOfSequence, frequencyOf } from '../literals/needle.js';

/** What is allowed at one place in a row. Within a shape, equal classes are one object. */
export interface AsciiClass {
  readonly members: readonly number[];
  /** It may have other members too, of which nothing is known. */
  readonly goesBeyondAscii: boolean;
  readonly chance: number;
}

export interface Shape {
  readonly sequence: readonly AsciiClass[];
  /** The most bytes that a match has before the row. */
  readonly leadBytes: number;
  /** The row is all that the regex asks for. */
  readonly exact: boolean;
  /** A guess at the share of places where the row stands. */
  readonly chance: number;
}

/** `gap` stands for any text, and `test` for none. */
type Slot = CharSet | 'gap' | 'test' | 'line-end';

/** Each place more leaves one start fewer in a block of the scanner. */
const MAX_SEQUENCE_LENGTH = 24;
/** With more, the scanner is no quicker than the DFA. */
const MAX_CLASSES = 4;
/** A row that is expected more often than this, and proves nothing, is in nearly every line. */
const TOO_COMMON = 0.1;
const RARE = 0.001;
const MAX_SLOTS = 128;
const ASCII = [...Array(0x80).keys()];

/** The rarest row, if any is worth looking for, of a regex that needs no backtracking and stays within a line. */
export function shapeOf(regex: Regex): Shape | undefined {
  const slots = slotsOf(alternation(regex.branches.map(({ tree }) => tree)), regex.unicode);
  const classes = new Classes(regex.terminator);
  let best: Shape | undefined;
  let sequence: AsciiClass[] = [];
  let length = 0;
  for (const slot of slots.slice(0, MAX_SLOTS)) {
    // Every line has an end.
    if (slot === 'test' || (slot === 'line-end' && sequence.length === 0)) continue;
    const next = slot === 'gap' ? undefined : classes.of(slot);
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

/** Only then is it a better filter than needles that are common, whose scanners are quicker. */
export function hasFewFalseHits({ exact, chance }: Shape): boolean {
  return exact || chance < RARE;
}

function slotsOf(node: Node, unicode: boolean): Slot[] {
  switch (node.kind) {
    case 'empty':
      return [];
    case 'literal': {
      const sets = Array.from(node.text, (char) => single(char.codePointAt(0) ?? 0));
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
      // The copies that every match has touch both what comes before and what follows.
      return copies.length > MAX_SLOTS ? [...copies, 'gap'] : [...copies, 'gap', ...copies];
    }
    default:
      return ['gap'];
  }
}

class Classes {
  readonly #terminator: number;
  readonly #bySet = new Map<CharSet, AsciiClass | undefined>();
  readonly #byMembers = new Map<string, AsciiClass>();

  constructor(terminator: number) {
    this.#terminator = terminator;
  }

  /** Undefined for a set that has nothing in ASCII. */
  of(slot: CharSet | 'line-end'): AsciiClass | undefined {
    if (slot === 'line-end') return this.#named([CR, this.#terminator], false);
    if (!this.#bySet.has(slot)) {
      const members = ASCII.filter((char) => char !== this.#terminator && contains(slot, char));
      this.#bySet.set(slot, members.length === 0 ? undefined : this.#named(members, mayGoBeyondAscii(slot)));
    }
    return this.#bySet.get(slot);
  }

  #named(members: readonly number[], goesBeyondAscii: boolean): AsciiClass {
    const key = `${members.join()} ${goesBeyondAscii}`;
    const chance = Math.min(
      1,
      members.reduce((sum, char) => sum + frequencyOf(char), 0),
    );
    const named = this.#byMembers.get(key) ?? { members, goesBeyondAscii, chance };
    this.#byMembers.set(key, named);
    return named;
  }
}
