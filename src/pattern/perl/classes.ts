// The sets that have a short name: `\d`, `[:alpha:]` and the like.
import { ASCII_WORD, complement, property, single, fromRanges, union, without, type CharSet } from '../char-set.js';

export const VERTICAL_SPACE = fromRanges('\n-\r\x85\u2028\u2029');
const HORIZONTAL_SPACE = fromRanges('\t \xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000');
export const UNICODE_SPACE = union(property('Z'), HORIZONTAL_SPACE, VERTICAL_SPACE);
export const UNICODE_ALPHANUMERIC = union(property('L'), property('N'));
export const UNICODE_WORD = union(UNICODE_ALPHANUMERIC, single(0x5f));

const ASCII_PUNCTUATION = fromRanges('!-/:-@[-`{-~');
const UNICODE_GRAPHIC = without(
  union(...['L', 'M', 'N', 'P', 'S', 'Cf'].map(property)),
  fromRanges('\u061c\u180e\u2066-\u2069'),
);

/** Each class in ASCII and, where that differs, under `(*UCP)`. */
const POSIX_CLASSES = new Map<string, readonly [CharSet, CharSet?]>([
  ['alnum', [fromRanges('0-9A-Za-z'), UNICODE_ALPHANUMERIC]],
  ['alpha', [fromRanges('A-Za-z'), property('L')]],
  ['ascii', [fromRanges('\0-\x7f')]],
  ['blank', [fromRanges('\t '), HORIZONTAL_SPACE]],
  ['cntrl', [fromRanges('\0-\x1f\x7f'), property('Cc')]],
  ['digit', [fromRanges('0-9'), property('Nd')]],
  ['graph', [fromRanges('!-~'), UNICODE_GRAPHIC]],
  ['lower', [fromRanges('a-z'), property('Ll')]],
  ['print', [fromRanges(' -~'), union(UNICODE_GRAPHIC, property('Zs'), single(0x180e))]],
  ['punct', [ASCII_PUNCTUATION, union(property('P'), ASCII_PUNCTUATION)]],
  ['space', [fromRanges('\t-\r '), UNICODE_SPACE]],
  ['upper', [fromRanges('A-Z'), property('Lu')]],

  ['xdigit', [fromRanges('0-9A-Fa-f')]],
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
