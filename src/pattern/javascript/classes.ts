// Builds the nodes for `[...]`, `\d`, `\p{...}` and their kin. The running JavaScript decides what a class holds, so its
// case folding and its set operators need no second implementation.
import { CR } from '../../base/utf8.js';
import { codePoints } from '../case-folding.js';
import { ASCII_CODES, type CharSet, complement, contains, single, without } from '../char-set.js';
import { alternation, char, type Node } from '../tree.js';
import type { Context } from './context.js';

/** Under `iu` these two, the long s and the Kelvin sign, are cases of ASCII letters. */
const CASES_OF_ASCII = [0x17f, 0x212a];
const ANY_OTHER_CHAR = 0x100;
const MAY_NAME_MORE_THAN_ASCII = /[^\0-\x7f]|\\[uxpPsS\d]/;
const SURROGATES = String.fromCharCode(...Array.from({ length: 0x800 }, (_, index) => 0xd800 + index));

export const HALF_A_PAIR = 'without the flag u, half of a surrogate pair';

function flagsOf({ mode, flags }: Context): string {
  return mode.unicodeFlag + (flags.caseless ? 'i' : '');
}

/** The characters that `source` matches. */
export function setOf(context: Context, source: string): CharSet {
  const set: CharSet = { kind: 'regexp', source: `^(?:${source})$`, flags: flagsOf(context) };
  if (MAY_NAME_MORE_THAN_ASCII.test(source)) return set;
  // A list of the members lets the prefilters use them.
  const holdsOthers = contains(set, ANY_OTHER_CHAR);
  const listed = [...ASCII_CODES, ...CASES_OF_ASCII].filter((code) => contains(set, code) !== holdsOthers);
  const list: CharSet = { kind: 'ranges', ranges: listed.map((code) => [code, code]) };
  return holdsOthers ? complement(list) : list;
}

/** Keeps a set within its line, unless the pattern is matched against the whole input. */
export function setNode({ mode }: Context, set: CharSet): Node {
  return char(mode.wholeInput || !contains(set, mode.terminator) ? set : without(set, single(mode.terminator)));
}

/** The node for the class that has just been read, from `start` on. `parse` reads the text of one string in it. */
export function classNode(context: Context, start: number, parse: (source: string) => Node): Node {
  const { cursor, mode } = context;
  const source = cursor.text.slice(start, cursor.index);
  const set = setOf(context, mode.unicodeFlag === '' ? withWholePairs(context, source, start) : source);
  const isListed = (code: number): boolean => source.startsWith('[') && spellsOut(source, code);
  const isEverything = [...ASCII_CODES, ANY_OTHER_CHAR].every((code) => contains(set, code));
  context.namesTerminator ||= isEverything || (isListed(mode.terminator) && contains(set, mode.terminator));
  context.namesCr ||= isListed(CR);
  if (mode.unicodeFlag !== 'v' || !mayHoldStrings(source)) return setNode(context, set);

  // JavaScript tries the longest strings first, then single characters, then the empty string.
  const strings = stringsOf(context, source, start);
  const longer = strings.filter(({ length }) => length > 1).sort((first, second) => second.length - first.length);
  const empty = strings.filter(({ length }) => length === 0);
  const nodesOf = (some: number[][]): Node[] =>
    some.map((codes) => parse(codes.map((code) => `\\u{${code.toString(16)}}`).join('')));
  return alternation([...nodesOf(longer), setNode(context, set), ...nodesOf(empty)]);
}

/** Without `u`, a class that holds all surrogates takes a pair of them as one character. */
function withWholePairs({ cursor }: Context, source: string, start: number): string {
  const held = SURROGATES.match(new RegExp(source, 'g'))?.length ?? 0;
  if (held > 0 && held < SURROGATES.length) cursor.refuse(HALF_A_PAIR, start);
  return held === 0 ? source : `${source}|[^]{2}`;
}

/** Whether a class names a control character by an escape of its own, and not only as a part of `\s` or the like. */
function spellsOut(source: string, code: number): boolean {
  return [...source.matchAll(ESCAPE)].some(([escape]) => !/^\\[sDW]/.test(escape) && decoded(escape) === code);
}

export const ESCAPE = /\\(?:c[A-Za-z]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|u\{[\da-fA-F]+\}|[^])/g;
const CONTROLS: Partial<Record<string, number>> = { 0: 0, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

/** The code that a match of `ESCAPE` stands for. */
export function decoded(escape: string): number {
  if (escape.length === 2) return CONTROLS[escape[1]] ?? escape.charCodeAt(1);
  return escape[1] === 'c' ? escape.charCodeAt(2) % 32 : parseInt(escape.replace(/^\\[xu]\{?/, ''), 16);
}

/** JavaScript refuses to negate exactly such a class. */
function mayHoldStrings(source: string): boolean {
  try {
    new RegExp(`[^${source}]`, 'v');
    return false;
  } catch {
    return true;
  }
}

/** The strings of `\q{...}` that are left after the class's operators, as code points. */
function stringsOf(context: Context, source: string, start: number): number[][] {
  const properties = source.match(/\\p\{[^}]*\}/g) ?? [];
  if (properties.some(mayHoldStrings)) context.cursor.refuse('a property of strings', start);
  const isMember = new RegExp(`^${source}$`, flagsOf(context));
  return [...source.matchAll(/\\q\{((?:\\u\{\w+\}|\\[^]|[^}])*)\}|\\[^]/g)]
    .flatMap((list) => [...(list.at(1) ?? '').matchAll(/(?<=^|\|)(?:\\[^]|[^|])*/g)])
    .map(([written]) => written.replace(ESCAPE, (escape) => String.fromCodePoint(decoded(escape))))
    .filter((text) => isMember.test(text))
    .map(codePoints);
}

/** Moves past a class in brackets. They nest only under `v`. */
export function skipBrackets({ cursor, mode }: Context): void {
  let depth = 0;
  do {
    const token = cursor.take(/\\?[^]/y)?.[0];
    if (token === '[' && (depth === 0 || mode.unicodeFlag === 'v')) depth++;
    else if (token === ']') depth--;
  } while (depth > 0);
}
