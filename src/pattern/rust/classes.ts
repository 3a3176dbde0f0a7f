// The sets that have a name: `\d`, `[:alpha:]` and `\p{Greek}`.
import { ANYTHING, type CharSet, complement, extended, property, range } from '../char-set.js';
import { asciiClass } from '../posix/classes.js';
import { exactName, normalized } from '../property-names.js';
import { UNICODE_WORD } from './assertions.js';

const SHORTHANDS: Readonly<Record<string, readonly [ascii: string, unicode: CharSet]>> = {
  d: ['digit', property('Nd')],
  s: ['space', property('White_Space')],
  w: ['word', UNICODE_WORD],
};

/** JavaScript's name for each property that takes a value. */
const PREFIXES = new Map([
  ['gc', 'gc='],
  ['generalcategory', 'gc='],
  ['sc', 'sc='],
  ['script', 'sc='],
  ['scx', 'scx='],
  ['scriptextensions', 'scx='],
]);

/** The properties that Rust has tables for and JavaScript has not. */
const UNTABLED = /^(?:age|gcb|graphemeclusterbreak|wb|wordbreak|sb|sentencebreak)$/;

/** Rust counts these among the general categories. */
const PSEUDO_CATEGORIES = new Map([
  ['any', ANYTHING],
  ['ascii', range(0, 0x7f)],
  ['assigned', property('Assigned')],
]);

/** The names of categories that JavaScript spells in lower case. */
const LOWER_CASE_NAMES = ['cntrl', 'digit', 'punct'];

/** The set that a backslash and one of `dswDSW` stand for. */
export function shorthandClass(letter: string, unicode: boolean): CharSet {
  const [asciiName, inUnicode] = SHORTHANDS[letter.toLowerCase()];
  const set = unicode ? extended(asciiClass(asciiName), inUnicode) : asciiClass(asciiName);
  return letter in SHORTHANDS ? set : complement(set);
}

/** The set for what stands between the braces of `\p{...}`, or the message that says why there is none. */
export function propertyClass(text: string): CharSet | string {
  // ripgrep 15 reads `!=` as `=`.
  const [name, value] = (/^(.*?)(?:!=|[:=])(.*)$/s.exec(text)?.slice(1) ?? [text]).map(looseName) as [string, string?];
  if (value === undefined) return lookUp(name, ['', 'sc=']) ?? 'Unicode property not found';
  if (UNTABLED.test(name)) return 'the Unicode properties for age and for text boundaries are not supported';
  const prefix = PREFIXES.get(name);
  if (prefix === undefined) return 'Unicode property not found';
  return lookUp(value, [prefix]) ?? 'Unicode property value not found';
}

function looseName(name: string): string {
  return normalized(name).replace(/^is(?!c$)/, '');
}

function lookUp(name: string, prefixes: readonly string[]): CharSet | undefined {
  if (!prefixes[0].startsWith('sc')) {
    const special = LOWER_CASE_NAMES.includes(name) ? property(name) : PSEUDO_CATEGORIES.get(name);
    if (special) return special;
  }
  const exact = exactName(name, prefixes);
  return exact === undefined ? undefined : property(exact);
}
