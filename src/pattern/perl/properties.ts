// `\p{...}`, with the names that PCRE2 knows.
import { ANYTHING, complement, property, range, fromRanges, union, type CharSet } from '../char-set.js';
import { exactName, normalized } from '../property-names.js';
import { UNICODE_ALPHANUMERIC, UNICODE_SPACE } from './classes.js';
import type { Context } from './context.js';

const PCRE_PROPERTIES = new Map<string, CharSet>([
  ['any', ANYTHING],
  ['l&', property('LC')],
  ['lc', property('LC')],
  ['xan', UNICODE_ALPHANUMERIC],
  ['xps', UNICODE_SPACE],
  ['xsp', UNICODE_SPACE],
  ['xuc', fromRanges('$@`\xa0-\ud7ff\ue000-\u{10ffff}')],
  ['xwd', union(UNICODE_ALPHANUMERIC, fromRanges('_'))],
]);

function lookUp(name: string): CharSet | undefined {
  const [, kind, value] = /^(?:(sc|script|scx|scriptextensions)[:=])?(.*)$/.exec(name) ?? [];
  const special = kind ? undefined : PCRE_PROPERTIES.get(value);
  if (special) return special;
  const exact = exactName(value, !kind ? ['', 'scx='] : kind === 'sc' || kind === 'script' ? ['sc='] : ['scx=']);
  if (exact?.startsWith('scx=')) return property(exact, exact.replace('scx', 'sc'));
  return exact === undefined ? undefined : property(exact);
}

function blockClass(name: string, { findBlock, mentions }: Context): CharSet | undefined {
  const block = findBlock?.(name);
  if (block) mentions.ranges.push(block);
  return block && range(...block);
}

/** Reads a property, from its `p` or `P`. */
export function readProperty(context: Context): CharSet {
  const { cursor } = context;
  const isCapital = cursor.text[cursor.index] === 'P';
  const start = ++cursor.index;
  const [, caret, braced, letter] = cursor.take(/\{(\^?)([^}]*)\}|([A-Za-z])/y) ?? cursor.fail('malformed \\p or \\P');
  const name = braced ?? letter;
  if (/^(bc|bidiclass)[:=]/.test(normalized(name))) cursor.refuse('the property Bidi_Class', start);
  const set = lookUp(normalized(name)) ?? blockClass(name, context) ?? cursor.fail(`unknown property ${name}`, start);
  const negated = isCapital !== Boolean(caret);
  context.mentions.classNames.push((negated ? '^' : '') + normalized(name));
  return negated ? complement(set) : set;
}
