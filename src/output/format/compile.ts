// Turns a format into the pieces of a template. The fields that mean the same in every format are handled here.
import { OptionError } from '../../base/errors.js';
import type { Source } from '../../input/receiver.js';
import { startsFormula } from '../characters.js';
import { newlineOf, type PrintOptions } from '../context.js';
import { baseName, nativePath } from '../../base/location.js';
import { memberName, nameOf, printable } from '../names.js';
import { ELEMENTS, type Palette } from '../palette.js';
import { ifLater, isSequence, ordinal, perSource, type Piece, textFor } from '../template/template.js';
import type { Field, Item } from './parse.js';
import { printableIn, quote, type Syntax } from './quoting.js';

/** The options that affect what a field prints. */
export interface FormatOptions extends PrintOptions {
  /** How %h and %H quote a name. */
  readonly nameSyntax: Syntax;
  /** Keep a spreadsheet from taking text for a formula. */
  readonly guardsCells: boolean;
  /** A heading has named the file, so %F and %H do not. */
  readonly hasHeading: boolean;
  readonly newline: string;
  readonly separator: string;
}

/** Describes the fields that have a value in one kind of format. It returns undefined for any other field. */
export type FieldCompiler = (field: Field, options: FormatOptions) => Piece | undefined;

/** The options for a format that the user wrote, unlike a built-in one. */
export function userFormatOptions(options: PrintOptions): FormatOptions {
  const { separator = ':' } = options.spec;
  const newline = newlineOf(options.spec);
  return { ...options, nameSyntax: 'plain', guardsCells: false, hasHeading: false, newline, separator };
}

function colorField(name: string, palette: Palette): string {
  if (name === '') return palette.reset;
  if (!Object.hasOwn(ELEMENTS, name)) {
    const known = Object.keys(ELEMENTS).join(' ');
    throw new OptionError(`unknown colour in the field '%[${name}]='; the colours are ${known}`);
  }
  // Tags are no colours.
  return palette.reset && palette[ELEMENTS[name as keyof typeof ELEMENTS]].on;
}

function generalField({ letter, argument = '', width }: Field, options: FormatOptions): Piece | undefined {
  const { spec, separator, newline } = options;
  if (',:;|'.includes(letter)) return ifLater(letter);
  switch (letter) {
    case '~':
      return newline;
    case 'R':
      return spec.breaks ? newline : '';
    case 't':
      return '\t';
    case 'T':
      return spec.initialTab ? `${argument}\t` : '';
    case 's':
      return separator;
    case 'S':
      return ifLater(argument + separator);
    case '<':
      return ifLater('', argument);
    case '>':
      return ifLater(argument);
    case 'm':
      return ordinal(width);
    case 'U':
      return String.fromCodePoint(parseInt(argument, 16));
    case '=':
      return colorField(argument, options.palette);
    case 'u':
    case '$':
      return '';
    default:
      return undefined;
  }
}

/** In a C++ comment a newline would end the comment, and a last backslash would carry it on to the next line. */
function commentSafe(name: string): string {
  return printable(name, { toTerminal: true }).replace(/\\$/, '\\x5c');
}

/** A name in the quotes and escapes of a built-in style. */
export function quoteName(name: string, { guardsCells, nameSyntax, spec }: FormatOptions): string {
  const guard = guardsCells && startsFormula(name.charCodeAt(0)) ? "'" : '';
  return printableIn(nameSyntax, quote(guard + name, nameSyntax), spec);
}

/** The fields that name the source. */
export function nameField({ letter, argument = '' }: Field, options: FormatOptions): Piece | undefined {
  const { spec, nameSyntax, separator, hasHeading } = options;
  const raw = (name: string): string => (nameSyntax === 'c' ? commentSafe(name) : printable(name, spec));
  const quoted = (name: string): string =>
    nameSyntax === 'plain' ? quote(raw(name), nameSyntax) : quoteName(name, options);
  const xml = (name: string): string => printableIn('xml', quote(name, 'xml'), spec);
  const notation = 'fF'.includes(letter) ? raw : 'hH'.includes(letter) ? quoted : xml;
  const native = (path: string): string => nativePath(path, spec.pathSeparator);
  switch (letter) {
    case 'f':
    case 'h':
    case 'i':
      return perSource((source) => notation(nameOf(source, spec)));
    case 'F':
    case 'H':
    case 'I':
      if (!spec.withFilename) return '';
      return perSource((source) => {
        const name = hasHeading ? memberName(source) : nameOf(source, spec);
        return name && argument + notation(name) + separator;
      });
    case 'a':
      return perSource(({ path }) => raw(baseName(path)));
    case 'p':
      return perSource(({ path }) => raw(native(path.slice(0, Math.max(0, path.lastIndexOf('/'))))));
    case 'z':
      return perSource(({ members }) => raw(members.join(':')));
    case '+':
      if (!hasHeading) return '';
      return ({ path }) => argument + (nameSyntax === 'plain' ? raw : quoted)(native(path)) + options.newline;
    default:
      return undefined;
  }
}

/** A field that has no value in this kind of format prints its own letter, as in ugrep. */
export function compileFormat(items: readonly Item[], base: FormatOptions, own?: FieldCompiler): Piece {
  let options = base;
  return items.map((item) => {
    if (typeof item === 'string') return item;
    if (item.letter === '$') options = { ...base, separator: item.argument ?? base.separator };
    return own?.(item, options) ?? generalField(item, options) ?? item.letter;
  });
}

/**
 * Fills in a format that is about a source or the search, and so has no line. `position` says whether it is the first or
 * a later one of its kind, or 0 for neither. `count` stands for the ordinal.
 */
export function fillIn(piece: Piece, source: Source, position: number, count = position): string {
  if (typeof piece !== 'object') return textFor(piece, source);
  if (isSequence(piece)) return piece.reduce<string>((text, each) => text + fillIn(each, source, position, count), '');
  if (piece.ifTrue === undefined) return String(count).padStart(Number(piece.width ?? 0));
  return position === 0 ? '' : fillIn(position > 1 ? piece.ifTrue : (piece.ifFalse ?? ''), source, position, count);
}
