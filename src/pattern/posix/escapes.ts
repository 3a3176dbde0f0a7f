// Reads the escapes that stand for one character or for a class. Each function starts after the backslash.
import { type CharSet, NOTHING, range } from '../char-set.js';
import { namedClass, propertyClass } from './classes.js';
import type { Cursor } from '../cursor.js';
import type { SetBuilder } from './set-builder.js';

const CONTROLS: Readonly<Record<string, number | undefined>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };

const CLASS_LETTERS: Readonly<Record<string, string | undefined>> = {
  d: 'digit',
  h: 'blank',
  l: 'lower',
  s: 'space',
  u: 'upper',
  w: 'word',
};

const HEXADECIMAL = /[xu]\{([\da-fA-F]+)\}|x([\da-fA-F]{1,2})|u([\da-fA-F]{4})/y;
const OCTAL = /o\{([0-7]+)\}|(0[0-3]?[0-7]{0,2}|[1-3][0-7]{2})/y;
const PROPERTY = /([pP])(?:\{(\^?)([^}]*)\}|([A-Z]))/y;

/** Reads an escape such as `\t` or `\x{e9}`, if one comes next. */
export function readCharEscape(cursor: Cursor, sets: SetBuilder): number | undefined {
  if (!sets.hasExtensions) return undefined;
  const start = cursor.index - 1;
  const code = readCode(cursor);
  if (code === undefined) return undefined;
  if (!sets.unicode && code > 0xff) cursor.fail('this code does not fit in a byte', start);
  if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) cursor.fail('no character has this code', start);
  return code;
}

function readCode(cursor: Cursor): number | undefined {
  const control = CONTROLS[cursor.text[cursor.index]];
  if (control !== undefined) {
    cursor.index++;
    return control;
  }
  const hexadecimal = cursor.take(HEXADECIMAL);
  if (hexadecimal) return parseInt(hexadecimal.slice(1).join(''), 16);
  const octal = cursor.take(OCTAL);
  if (octal) return parseInt(octal.slice(1).join(''), 8);
  const named = cursor.take(/c([?-_a-z])/y);
  if (named) return named[1].toUpperCase().charCodeAt(0) ^ 0x40;
  if (cursor.isAt('x') || cursor.isAt('u{')) cursor.fail('this escape needs hexadecimal digits', cursor.index - 1);
  return undefined;
}

/** Reads an escape such as `\w` or `\p{Greek}`, if one comes next. */
export function readClassEscape(cursor: Cursor, sets: SetBuilder): CharSet | undefined {
  const letter = cursor.take(sets.hasExtensions ? /[dhlsuw]/iy : /[sw]/iy)?.[0];
  const name = letter && CLASS_LETTERS[letter.toLowerCase()];
  if (name) return sets.named(name, namedClass(name, sets), letter < 'a');
  if (!sets.hasExtensions) return undefined;
  if (cursor.eat('N')) return sets.negated(NOTHING);
  return cursor.isAt('p') || cursor.isAt('P') ? readProperty(cursor, sets) : undefined;
}

function readProperty(cursor: Cursor, sets: SetBuilder): CharSet {
  const start = cursor.index - 1;
  const [, letter, caret, long, short = long] =
    cursor.take(PROPERTY) ?? cursor.fail('this escape needs a name in braces, as in \\p{Greek}', start);
  const set =
    propertyClass(short, sets) ??
    blockClass(short, sets) ??
    cursor.fail(`no class of characters is named '${short}'`, start);
  return sets.named(short, set, (letter === 'P') !== (caret === '^'));
}

function blockClass(name: string, sets: SetBuilder): CharSet | undefined {
  const block = sets.findBlock?.(name);
  if (!block) return undefined;
  sets.mentions.ranges.push(block);
  return sets.unicode || block[1] < 0x80 ? range(...block) : NOTHING;
}
