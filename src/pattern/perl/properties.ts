// `\p{...}`. PCRE2 ignores case, blanks, hyphens and underscores in a name, while JavaScript wants its exact spelling.
import { ANYTHING, complement, isProperty, property, range, fromRanges, union, type CharSet } from '../char-set.js';
import { UNICODE_ALPHANUMERIC, UNICODE_SPACE, UNICODE_WORD } from './classes.js';
import type { Context } from './context.js';

const PCRE_PROPERTIES = new Map<string, CharSet>([
  ['any', ANYTHING],
  ['l&', property('LC')],
  ['lc', property('LC')],
  ['xan', UNICODE_ALPHANUMERIC],
  ['xps', UNICODE_SPACE],
  ['xsp', UNICODE_SPACE],
  ['xuc', fromRanges('$@`\xa0-\ud7ff\ue000-\u{10ffff}')],
  ['xwd', UNICODE_WORD],
]);

/** The property names that `spellings` does not generate. */
const IRREGULAR_NAMES =
  'ASCII ASCII_Hex_Digit AHex CI CWCF CWCM CWL CWT CWU DI Default_Ignorable_Code_Point EBase EComp EMod EPres ' +
  'ExtPict IDC IDS IDSB IDST ID_Continue ID_Start IDS_Binary_Operator IDS_Trinary_Operator LOE NChar Pat_WS QMark ' +
  'RI SD STerm SignWriting UIdeo VS WSpace XIDC XIDS XID_Continue XID_Start space';

const LONGEST_NAME = 32;

function normalized(name: string): string {
  return name.replace(/[\s_-]/g, '').toLowerCase();
}

function capitalized(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}

/** Each way to write `letters` as `count` capitalized words. */
function* spellings(letters: string, count: number): Generator<string> {
  if (count === 1) yield capitalized(letters);
  for (let cut = 1; count > 1 && cut < letters.length; cut++) {
    for (const rest of spellings(letters.slice(cut), count - 1)) yield `${capitalized(letters.slice(0, cut))}_${rest}`;
  }
}

/** JavaScript's spelling of the property `letters`, with the first of `prefixes` that makes it valid. */
function exactName(letters: string, prefixes: readonly string[]): string | undefined {
  if (!/^[a-z]+$/.test(letters) || letters.length > LONGEST_NAME) return undefined;
  const irregular = IRREGULAR_NAMES.split(' ').find((name) => normalized(name) === letters);
  for (const count of [1, 2, 3]) {
    for (const spelling of irregular ? [irregular] : spellings(letters, count)) {
      const found = prefixes.map((prefix) => prefix + spelling).find(isProperty);
      if (found) return found;
    }
  }
  return undefined;
}

function lookUp(name: string): CharSet | undefined {
  const [, kind, value] = /^(?:(sc|script|scx|scriptextensions)[:=])?(.*)$/.exec(name) ?? [];
  const special = kind ? undefined : PCRE_PROPERTIES.get(value);
  if (special) return special;
  const exact = exactName(value, !kind ? ['', 'scx='] : kind === 'sc' || kind === 'script' ? ['sc='] : ['scx=']);
  if (exact?.startsWith('scx=')) return union(property(exact), property(exact.replace('scx', 'sc')));
  return exact === undefined ? undefined : property(exact);
}

function blockClass(name: string, { findBlock, mentions }: Context): CharSet | undefined {
  const block = findBlock?.(name);
  if (block) mentions.ranges.push(block);
  return block && range(...block);
}

/** Reads what follows `\p`. */
export function readProperty(context: Context): CharSet {
  const { cursor } = context;
  const start = cursor.index;
  const [, caret, braced, letter] = cursor.take(/\{(\^?)([^}]*)\}|([A-Za-z])/y) ?? cursor.fail('malformed \\p or \\P');
  const name = braced ?? letter;
  if (/^(bc|bidiclass)[:=]/.test(normalized(name))) cursor.refuse('the property Bidi_Class', start);
  const set = lookUp(normalized(name)) ?? blockClass(name, context) ?? cursor.fail(`unknown property ${name}`, start);
  context.mentions.classNames.push(normalized(name));
  return caret ? complement(set) : set;
}
