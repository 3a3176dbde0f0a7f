// The sets that have a short name: `\d`, `[:alpha:]` and the like.
import { ASCII_WORD, complement, property, single, spelled, union, without, type CharSet } from '../char-set.js';

export const VERTICAL_SPACE = spelled('\n-\r\x85\u2028\u2029');
const HORIZONTAL_SPACE = spelled('\t \xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000');
export const UNICODE_SPACE = union(property('Z'), HORIZONTAL_SPACE, VERTICAL_SPACE);
export const UNICODE_ALPHANUMERIC = union(property('L'), property('N'));
export const UNICODE_WORD = union(UNICODE_ALPHANUMERIC, single(0x5f));

const ASCII_PUNCTUATION = spelled('!-/:-@[-`{-~');
const UNICODE_GRAPHIC = without(
  union(...['L', 'M', 'N', 'P', 'S', 'Cf'].map(property)),
  spelled('\u061c\u180e\u2066-\u2069'),
);

/** Each class in ASCII and, where that differs, under `(*UCP)`. */
const POSIX_CLASSES = new Map<string, readonly [CharSet, CharSet?]>([
  ['alnum', [spelled('0-9A-Za-z'), UNICODE_ALPHANUMERIC]],
  ['alpha', [spelled('A-Za-z'), property('L')]],
  ['ascii', [spelled('\0-\x7f')]],
  ['blank', [spelled('\t '), HORIZONTAL_SPACE]],
  ['cntrl', [spelled('\0-\x1f\x7f'), property('Cc')]],
  ['digit', [spelled('0-9'), property('Nd')]],
  ['graph', [spelled('!-~'), UNICODE_GRAPHIC]],
  ['lower', [spelled('a-z'), property('Ll')]],
  ['print', [spelled(' -~'), union(UNICODE_GRAPHIC, property('Zs'), single(0x180e))]],
  ['punct', [ASCII_PUNCTUATION, union(property('P'), ASCII_PUNCTUATION)]],
  ['space', [spelled('\t-\r '), UNICODE_SPACE]],
  ['upper', [spelled('A-Z'), property('Lu')]],

  ['xdigit', [spelled('0-9A-Fa-f')]],
]);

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
  return marksInWords ? union(UNICODE_WORD, property('M')) : UNICODE_WORD;
}

export function posixClass(name: string, rules: ClassRules): CharSet | undefined {
  if (name === 'word') return wordClass(rules);
  const sets = POSIX_CLASSES.get(name);
  return (rules.unicodeClasses ? sets?.[1] : undefined) ?? sets?.[0];
}

/** The set that a backslash and `letter` stand for, if any. */
export function shorthandClass(letter: string, rules: ClassRules): CharSet | undefined {
  const lower = letter.toLowerCase();
  const space = lower === 'h' ? HORIZONTAL_SPACE : lower === 'v' ? VERTICAL_SPACE : undefined;
  const set = space ?? posixClass(SHORTHANDS[lower] ?? '', rules);
  return set && lower !== letter ? complement(set) : set;
}
