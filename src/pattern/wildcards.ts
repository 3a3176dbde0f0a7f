// Parsers for glob, multilog and Loki patterns, each of which describes a whole line.
import { complement, single } from './char-set.js';
import { literalChar } from './posix/atoms.js';
import { readBrackets } from './posix/brackets.js';
import { Cursor } from './cursor.js';
import { SetBuilder } from './posix/set-builder.js';
import type { ParsedTerm, TermOptions, TermParser } from './term.js';
import { appendTo, assertion, char, concat, type Node, repeat } from './tree.js';

function lineOf(text: string, options: TermOptions, readItem: (cursor: Cursor, sets: SetBuilder) => Node): ParsedTerm {
  const cursor = new Cursor(text);
  // As in `fnmatch`, classes are those of the C library, and a backslash in brackets is an ordinary character.
  const behavior = { ...options.behavior, hasRegexExtensions: false, usesLibcClasses: true };
  const sets = new SetBuilder({ ...options, behavior, dotAll: false });
  const items = [assertion('line-start')];
  while (!cursor.atEnd) appendTo(items, readItem(cursor, sets));
  const tree = concat([...items, assertion('line-end')]);
  const { namesCr, mentions } = sets;
  return { branches: [{ tree, negative: false }], groupNames: [], spansLines: false, namesCr, mentions };
}

function anyChar(sets: SetBuilder): Node {
  return char(complement(single(sets.terminator)));
}

/** The patterns of `fnmatch`. A `[` that is never closed is an ordinary character. */
const parseGlob: TermParser = (text, options) => {
  const lastCloser = text.lastIndexOf(']');
  return lineOf(text, options, (cursor, sets) => {
    if (cursor.take(/\*+/y)) return repeat(anyChar(sets), 0, Infinity);
    if (cursor.eat('?')) return anyChar(sets);
    const opener = cursor.peek(/\[[!^]?/y)?.[0];
    if (opener && cursor.index + opener.length < lastCloser) return char(readBrackets(cursor, sets, /[!^]/y));
    cursor.take(/\\(?=.)/sy);
    return literalChar(cursor.takeChar(), sets);
  });
};

/** A `*` stops at the first occurrence of the character after it, and svlogd's `+` repeats the character after it. */
const parseMultilog: TermParser = (text, options) =>
  lineOf(text, options, (cursor, sets) => {
    if (cursor.eat('*')) {
      const stop = text.codePointAt(cursor.index);
      return repeat(stop === undefined ? anyChar(sets) : char(complement(sets.folded(single(stop)))), 0, Infinity);
    }
    const isRepeated = cursor.take(/\+(?=.)/sy);
    const node = literalChar(cursor.takeChar(), sets);
    return isRepeated ? repeat(node, 1, Infinity) : node;
  });

const LOKI_FIELD = /<([A-Za-z_]\w*)>/y;

/** Text with fields: `<name>` captures as few characters as it can, at least one, and `<_>` skips them. */
const parseLoki: TermParser = (text, options, groupsBefore) => {
  const names = new Set<string>();
  const term = lineOf(text, options, (cursor, sets) => {
    const start = cursor.index;
    const name = cursor.take(LOKI_FIELD)?.[1];
    if (name === undefined) return literalChar(cursor.takeChar(), sets);
    if (names.has(name)) cursor.fail(`two fields are named '${name}'`, start);
    if (cursor.take(LOKI_FIELD)) cursor.fail('two fields need some text between them', start);
    const item = repeat(anyChar(sets), 1, Infinity, true);
    return name === '_' ? item : { kind: 'group', index: groupsBefore + names.add(name).size, item };
  });
  return { ...term, groupNames: [...names], prefersFirst: true };
};

export const WILDCARD_PARSERS = { glob: parseGlob, multilog: parseMultilog, loki: parseLoki };
