// The sets that have a short name: `\d`, `[:alpha:]` and the like.
import { ASCII_WORD, type CharSet, complement, extended, fromRanges, property, union, without } from '../char-set.js';
import { asciiClass, isClassName } from '../posix/classes.js';

export const VERTICAL_SPACE = fromRanges('\n-\r\x85\u2028\u2029');
const HORIZONTAL_SPACE = fromRanges('\t \xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000');
export const UNICODE_SPACE = union(property('Z'), HORIZONTAL_SPACE, VERTICAL_SPACE);
export const UNICODE_ALPHANUMERIC = property('L', 'N');

const UNICODE_GRAPHIC = without(property('L', 'M', 'N', 'P', 'S', 'Cf'), fromRanges('\u061c\u180e\u2066-\u2069'));

/** The members beyond ASCII that a class has under `(*UCP)`. */
const UNICODE_MEMBERS: Partial<Record<string, CharSet>> = {
  alnum: UNICODE_ALPHANUMERIC,
  alpha: property('L'),
  blank: HORIZONTAL_SPACE,
  cntrl: property('Cc'),
  digit: property('Nd'),
  graph: UNICODE_GRAPHIC,
  lower: property('Ll'),
  print: union(UNICODE_GRAPHIC, property('Zs'), fromRanges('\u180e')),
  punct: property('P'),
  space: UNICODE_SPACE,
  upper: property('Lu'),
};

const SHORTHANDS: Partial<Record<string, string>> = { d: 'digit', s: 'space', w: 'word' };

/** What decides the members of a named class. */
export interface ClassRules {
  /** `\w`, `\d`, `\s`, `\b` and the POSIX classes know Unicode. */
  readonly unicodeClasses: boolean;
  /** Under `unicodeClasses`, combining marks are word characters too. */
  readonly marksInWords: boolean;
}

export function wordClass({ unicodeClasses, marksInWords }: ClassRules): CharSet {
  if (!unicodeClasses) return ASCII_WORD;
  return extended(ASCII_WORD, UNICODE_ALPHANUMERIC, ...(marksInWords ? [property('M')] : []));
}

export function posixClass(name: string, rules: ClassRules): CharSet | undefined {
  if (name === 'word') return wordClass(rules);
  if (!isClassName(name)) return undefined;
  const others = rules.unicodeClasses && UNICODE_MEMBERS[name];
  return others ? extended(asciiClass(name), others) : asciiClass(name);
}

/** The set that a backslash and `letter` stand for, if any. */
export function shorthandClass(letter: string, rules: ClassRules): CharSet | undefined {
  const lower = letter.toLowerCase();
  const space = lower === 'h' ? HORIZONTAL_SPACE : lower === 'v' ? VERTICAL_SPACE : undefined;
  const set = space ?? posixClass(SHORTHANDS[lower] ?? '', rules);
  return set && lower !== letter ? complement(set) : set;
}
