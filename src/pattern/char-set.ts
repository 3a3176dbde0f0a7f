import { getOrAdd, memoized } from '../base/memoized.js';
import { caseVariants, codeOf } from './case-folding.js';

/** The first and the last member. */
export type CharRange = readonly [first: number, last: number];

/**
 * A set of characters: code points, or bytes when the regex is not Unicode. It is kept as a formula and evaluated only
 * for characters that occur in the input, so no Unicode table is built for `\w` or `\p{L}`.
 */
export type CharSet = SetFormula & {
  /** Does not match a CR that stands right before the terminator. Only the outermost set of a node may say so. */
  readonly exceptFinalCr?: true;
};

type SetFormula =
  | { readonly kind: 'ranges'; readonly ranges: readonly CharRange[] }
  /** What JavaScript's `\p{name}` matches. */
  | { readonly kind: 'property'; readonly name: string; readonly exceptAscii?: true }
  /** The characters that pass the `test` of this JavaScript `RegExp`. */
  | { readonly kind: 'regexp'; readonly source: string; readonly flags: string }
  | { readonly kind: 'union'; readonly sets: readonly CharSet[] }
  | { readonly kind: 'complement'; readonly set: CharSet }
  /** `set` and the other cases of its members; of ASCII letters alone unless `unicode`. */
  | { readonly kind: 'caseless'; readonly set: CharSet; readonly unicode: boolean };

export function range(first: number, last: number): CharSet {
  return { kind: 'ranges', ranges: [[first, last]] };
}

export function single(char: number): CharSet {
  return range(char, char);
}

/** Parses a list of characters and ranges, such as `a-z0-9_`. */
export function fromRanges(members: string): CharSet {
  const ranges = [...members.matchAll(/(.)(?:-(.))?/gsu)];
  return { kind: 'ranges', ranges: ranges.map(([, first, last = first]) => [codeOf(first), codeOf(last)]) };
}

/** Whether this version of JavaScript knows `\p{name}`. */
export function isProperty(name: string): boolean {
  try {
    propertyTest(name);
    return true;
  } catch {
    return false;
  }
}

/** The characters that have any of these properties. */
export function property(...names: string[]): CharSet {
  return unionOf(names.map((name) => ({ kind: 'property', name })));
}

export function union(...sets: CharSet[]): CharSet {
  return unionOf(sets);
}

/** The plain ranges among `members` are put in one list. */
export function unionOf(members: readonly CharSet[]): CharSet {
  const ranges = members.flatMap((set) => (set.kind === 'ranges' ? set.ranges : []));
  const sets: CharSet[] = members.filter((set) => set.kind !== 'ranges');
  if (sets.length < members.length) sets.unshift({ kind: 'ranges', ranges });
  return sets.length === 1 ? sets[0] : { kind: 'union', sets };
}

export function complement(set: CharSet): CharSet {
  return set.kind === 'complement' ? set.set : { kind: 'complement', set };
}

export function without(set: CharSet, removed: CharSet): CharSet {
  return complement(union(complement(set), removed));
}

export function intersection(first: CharSet, second: CharSet): CharSet {
  return without(first, complement(second));
}

export function caseless(set: CharSet, unicode: boolean): CharSet {
  return { kind: 'caseless', set, unicode };
}

export const NOTHING: CharSet = { kind: 'ranges', ranges: [] };
export const ANYTHING: CharSet = complement(NOTHING);
const SURROGATES = range(0xd800, 0xdfff);
export const ASCII_CODES: readonly number[] = [...Array(0x80).keys()];
export const ASCII_WORD: CharSet = fromRanges('0-9A-Z_a-z');

/** A union whose ASCII members are all in `ascii`. ASCII text is then matched without compiling any `\p{...}`. */
export function extended(ascii: CharSet, ...others: CharSet[]): CharSet {
  const members = others.flatMap((set) => (set.kind === 'union' ? set.sets : set));
  const beyondAscii = (set: CharSet): CharSet => (set.kind === 'property' ? { ...set, exceptAscii: true } : set);
  return union(ascii, ...members.map(beyondAscii));
}

const propertyTest = memoized((name: string) => new RegExp(`\\p{${name}}`, 'u'));
const regExps = new WeakMap<object, RegExp>();

function passesRegExp(set: Extract<CharSet, { kind: 'regexp' }>, char: number): boolean {
  let test = regExps.get(set);
  if (!test) regExps.set(set, (test = new RegExp(set.source, set.flags)));
  return test.test(String.fromCodePoint(char));
}

export function contains(set: CharSet, char: number): boolean {
  switch (set.kind) {
    case 'ranges':
      return set.ranges.some((pair) => pair[0] <= char && char <= pair[1]);
    case 'property':
      return (char >= 0x80 || !set.exceptAscii) && propertyTest(set.name).test(String.fromCodePoint(char));
    case 'regexp':
      return passesRegExp(set, char);
    case 'union':
      return set.sets.some((member) => contains(member, char));
    case 'complement':
      return !contains(set.set, char);
    case 'caseless':
      return caseVariants(char, set.unicode).some((variant) => contains(set.set, variant));
  }
}

/** As `memoized`, where sets with equal formulas count as one key. */
export function memoizedBySet<Value>(compute: (set: CharSet) => Value): (set: CharSet) => Value {
  const byFormula = new Map<string, Value>();
  return memoized((set) => getOrAdd(byFormula, JSON.stringify(set), () => compute(set)));
}

/** `set` without the bytes that are not UTF-8, which the matchers read as surrogates. It must hold all of those or none. */
export function withoutStrays(set: CharSet): CharSet {
  return contains(set, 0xdc80) ? without(set, SURROGATES) : set;
}

/** The members of a set, if its formula shows that there are at most `limit`. Otherwise undefined. */
export function membersOf(set: CharSet, limit: number): number[] | undefined {
  const candidates = candidatesFor(set, limit);
  const members = candidates && [...new Set(candidates)].filter((char) => contains(set, char));
  return members && members.length <= limit ? members : undefined;
}

/** False only if the formula shows that every member is ASCII. */
export function mayGoBeyondAscii(set: CharSet): boolean {
  return membersOf(set, 0x80)?.some((member) => member >= 0x80) ?? true;
}

/** A superset of the members, or undefined if the formula has no short one. */
function candidatesFor(set: CharSet, limit: number): number[] | undefined {
  switch (set.kind) {
    case 'ranges':
      if (set.ranges.some(([first, last]) => last - first >= limit)) return undefined;
      return set.ranges.flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, i) => first + i));
    case 'property':
    case 'regexp':
      return undefined;
    case 'union': {
      const lists = set.sets.map((member) => candidatesFor(member, limit));
      return lists.every((list) => list !== undefined) ? lists.flat() : undefined;
    }
    case 'complement': {
      const kept = set.set.kind === 'union' ? set.set.sets.find((member) => member.kind === 'complement') : undefined;
      return kept && candidatesFor(kept.set, limit);
    }
    case 'caseless':
      return candidatesFor(set.set, limit)?.flatMap((char) => caseVariants(char, set.unicode));
  }
}
