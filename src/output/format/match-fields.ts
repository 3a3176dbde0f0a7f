// The fields of --format and --replace that describe a match.
import { countCharacters, stepBack, stepForward } from '../characters.js';
import type { PrintContext } from '../context.js';
import { hexadecimal, printable } from '../names.js';
import * as pieces from '../template/template.js';
import { At, type Cursor, type Piece, type Range } from '../template/template.js';
import { ALIGNED_WIDTHS } from '../text/header.js';
import { type FieldCompiler, type FormatOptions, nameField, quoteName } from './compile.js';
import type { Field, Item } from './parse.js';
import { quotingOf, type Syntax } from './quoting.js';

type Notation = Syntax | 'raw' | 'hex';

/** In lower case these fields give the match or a group, and in upper case the line. */
const NOTATIONS: Readonly<Record<string, Notation | undefined>> = {
  o: 'raw',
  q: 'plain',
  c: 'c',
  j: 'json',
  v: 'csv',
  x: 'xml',
  y: 'hex',
};

/** The numbers that appear, with a label and a separator, only under their options. */
const OPTIONAL_NUMBERS = {
  N: { option: 'lineNumber', letter: 'n', aligned: ALIGNED_WIDTHS.line },
  K: { option: 'columnNumber', letter: 'k', aligned: ALIGNED_WIDTHS.column },
  B: { option: 'byteOffset', letter: 'b', aligned: ALIGNED_WIDTHS.offset },
} as const;

export const LINE_NUMBER_FIELDS = 'nlNP';
/** The fields that depend on the earlier matches of the source. */
export const COUNTING_FIELDS = ',:;|<>SmM+';
/** The fields that need the position of a match. */
export const POSITION_FIELDS = 'oqcjvxy#0123456789lLkKbBedwZgGA';
/** The field that reads `Cursor.match`. */
export const COST_FIELD = 'Z';

const HEX_PIECE_BYTES = 4096;
const MATCH = pieces.groupRange(0);

function isOptionalNumber(letter: string): letter is keyof typeof OPTIONAL_NUMBERS {
  return letter in OPTIONAL_NUMBERS;
}

/** Whether a format has one of these fields, not counting those that their options leave out. */
export function usesAny(items: readonly Item[], letters: string, { spec }: Pick<FormatOptions, 'spec'>): boolean {
  return items.some((item) => {
    if (typeof item === 'string' || !letters.includes(item.letter)) return false;
    if (item.letter === 'P') return spec.place;
    return !isOptionalNumber(item.letter) || spec[OPTIONAL_NUMBERS[item.letter].option];
  });
}

/** Describes the fields for one thread. */
export function matchFields(context: PrintContext): FieldCompiler {
  const countLines = lineCounter();
  return (field, options) =>
    field.letter === 'M'
      ? pieces.step((cursor) => context.writer.number(countLines(cursor), field.width))
      : matchField(context, field, options);
}

function matchField(context: PrintContext, field: Field, options: FormatOptions): Piece | undefined {
  const { letter, argument = '' } = field;
  const { spec, separator } = options;
  if (isOptionalNumber(letter)) {
    const { option, aligned, letter: plain } = OPTIONAL_NUMBERS[letter];
    const number = numberField(context, { letter: plain, width: field.width ?? (spec.initialTab ? aligned : 0) });
    return spec[option] && number ? [argument, number, separator] : '';
  }
  const computed = (text: (cursor: Cursor) => string, lastGroup?: number): Piece =>
    pieces.step((cursor) => context.writer.text(text(cursor)), lastGroup);
  const { groupNames } = context.pattern.matcher;
  switch (letter) {
    case 'g':
    case 'G':
      return computed((cursor) => groupLabels(cursor, field, groupNames).join(separator), groupNames.length - 1);
    case 'E':
      return spec.functions ? computed((cursor) => functionCell(cursor, argument, options)) : '';
    case 'P':
      return spec.place ? computed((cursor) => placeCell(cursor, argument, options)) : '';
    case 'A':
      return computed(byteRange);
    case '+':
      return pieces.ifLater('', nameField(field, options));
    default:
      return textField(context, field, options) ?? numberField(context, field) ?? nameField(field, options);
  }
}

/** Under -c, -l and -L there is no match: the count, `true` or `false` stands for its text, and 0 for its position. */
export function entryField(field: Field, options: FormatOptions): Piece | undefined {
  const { letter, width } = field;
  const { report } = options.spec;
  const count = pieces.ordinal(width);
  if (letter === 'M') return count;
  if (letter.toLowerCase() in NOTATIONS) return report === 'count' ? count : String(report === 'files-with-matches');
  if ('nlLkbedwZ'.includes(letter)) return '0';
  return /[NKBPEAgG#\d]/.test(letter) ? '' : nameField(field, options);
}

/** The groups that an argument such as `2|name` may mean, in order. Several groups may share a name. */
function groupsOf({ pattern }: PrintContext, argument = '0'): number[] {
  const { groupNames } = pattern.matcher;
  return argument.split('|').flatMap((reference) => {
    if (!/^\d*$/.test(reference)) return [...groupNames.keys()].filter((group) => groupNames[group] === reference);
    return Number(reference) < Math.max(1, groupNames.length) ? [Number(reference)] : [];
  });
}

function textField(context: PrintContext, field: Field, { spec, guardsCells }: FormatOptions): Piece | undefined {
  const { letter, argument, width, side } = field;
  const notation = /[#\d]/.test(letter) ? 'raw' : NOTATIONS[letter.toLowerCase()];
  if (notation === undefined) return undefined;
  const isLine = letter !== letter.toLowerCase();
  const inNotation = (ends: Range): Piece => rangeIn(context, ends, notation, guardsCells);
  const show = (ends: Range): Piece =>
    width === undefined
      ? inNotation(ends)
      : [excerpt(ends, width, side, isLine), inNotation([At.fieldStart, At.fieldEnd])];
  if (isLine) return show(spec.onlyMatching ? MATCH : [At.lineStart, At.linesEnd]);
  const groups = groupsOf(context, /\d/.test(letter) ? letter : argument);
  return pieces.firstOfGroups(groups, show, inNotation([At.zero, At.zero]));
}

/** Chooses `width` characters: the first of a range, the last of a line, or those before or after a match. */
function excerpt([first, second]: Range, width: number, side: Field['side'], isLine: boolean): Piece {
  const choose = (cursor: Cursor, from: number, to: number): [number, number] => {
    const { bytes } = cursor;
    if (side === '-' && isLine) return [stepBack(bytes, to, from, width), to];
    if (side === '-') return [stepBack(bytes, from, cursor.get(At.lineStart), width), from];
    if (side === '+' && !isLine) return [to, stepForward(bytes, to, cursor.get(At.linesEnd), width)];
    return [from, stepForward(bytes, from, to, width)];
  };
  return pieces.step((cursor) => {
    const [start, end] = choose(cursor, cursor.get(first), cursor.get(second));
    cursor.set(At.fieldStart, start);
    cursor.set(At.fieldEnd, end);
  });
}

function rangeIn({ writer }: PrintContext, [start, end]: Range, notation: Notation, guardsCells: boolean): Piece {
  if (notation === 'raw') return pieces.range(start, end);
  if (notation !== 'hex') {
    const quoting = quotingOf(notation);
    const guard = notation === 'csv' && guardsCells ? pieces.formulaGuard(start, end) : '';
    return [quoting.mark, guard, pieces.range(start, end, quoting), quoting.mark];
  }
  const writeHex = (cursor: Cursor): void => {
    const [from, to] = [cursor.get(start), cursor.get(end)];
    for (let at = from; at < to; at += HEX_PIECE_BYTES) {
      const spaced = cursor.bytes.toString('hex', at, Math.min(to, at + HEX_PIECE_BYTES)).replace(/../g, ' $&');
      writer.text(at === from ? spaced.slice(1) : spaced);
    }
  };
  return pieces.step(writeHex);
}

function numberField(context: PrintContext, { letter, argument, width }: Field): Piece | undefined {
  const { kernel, pattern, writer } = context;
  const ofGroup = (show: (ends: Range) => Piece): Piece => pieces.firstOfGroups(groupsOf(context, argument), show);
  const computed = (value: (cursor: Cursor, from: number, to: number) => number): Piece =>
    pieces.step((cursor) => writer.number(value(cursor, cursor.get(At.matchStart), cursor.get(At.matchEnd)), width));
  switch (letter) {
    case 'n':
      return pieces.lineNumber(width);
    case 'k':
      return pieces.column(At.matchStart, width);
    case 'b':
      return ofGroup(([start]) => pieces.offset(start, width));
    case 'e':
      return ofGroup(([, end]) => pieces.offset(end, width));
    case 'd':
      return ofGroup(([start, end]) => pieces.distance(start, end, width));
    case 'l':
      return computed(({ lineNumber }, from, to) => lineNumber + kernel.loops.countByte(from, to, pattern.terminator));
    case 'L':
      return computed((_, from, to) => 1 + kernel.loops.countByte(from, to, pattern.terminator));
    case 'w':
      return computed(({ bytes }, from, to) => countCharacters(bytes, from, to));
    case COST_FIELD:
      return computed(({ match }) => match?.cost ?? 0);
    default:
      return undefined;
  }
}

/** Gives which of its source's matching lines a match is in, from 1. It must see every match. */
function lineCounter(): (cursor: Cursor) => number {
  let [count, lastOffset] = [0, -1];
  return (cursor) => {
    const offset = cursor.offsetOf(cursor.get(At.lineStart));
    count = cursor.ordinal === 1 ? 1 : count + Number(offset !== lastOffset);
    lastOffset = offset;
    return count;
  };
}

/** %A: the offsets of the first and the last byte. */
function byteRange(cursor: Cursor): string {
  const [start, end] = MATCH.map((position) => cursor.offsetOf(cursor.get(position)));
  return `${hexadecimal(start, 8)}-${hexadecimal(Math.max(start, end - 1), 8)}`;
}

/**
 * %g gives the first group that took part in the match, and %G all of them: by number, by name, or by the label that
 * the field's argument gives each group.
 */
function groupLabels(cursor: Cursor, { letter, argument }: Field, names: readonly (string | undefined)[]): string[] {
  const texts = argument?.split('|');
  const set = [...names.keys()].filter((group) => group > 0 && cursor.get(pieces.groupRange(group)[0]) > 0);
  const label = (group: number): string | undefined =>
    texts ? texts.at(group - 1) : ((letter === 'G' ? names[group] : undefined) ?? String(group));
  const labels = (set.length > 0 ? set : [1]).map(label).filter((text) => text !== undefined);
  return letter === 'g' ? labels.slice(0, 1) : labels;
}

/** %P: a label, the line's place in its document, and the separator. In CSV every row needs the cell. */
function placeCell({ source, lineNumber }: Cursor, label: string, options: FormatOptions): string {
  const { nameSyntax, separator, spec } = options;
  const place = source.places?.placeOf(lineNumber) ?? (nameSyntax === 'csv' ? '' : undefined);
  if (place === undefined) return '';
  return label + (nameSyntax === 'plain' ? printable(place, spec) : quoteName(place, options)) + separator;
}

/** %E: as %P, for the line that names the enclosing function. JSON gets its number too. */
function functionCell({ line }: Cursor, label: string, options: FormatOptions): string {
  const { nameSyntax, separator } = options;
  const text = line?.function?.text ?? (nameSyntax === 'csv' ? '' : undefined);
  if (text === undefined) return '';
  const quoted = nameSyntax === 'plain' ? text : quoteName(text, options);
  return (
    label + (nameSyntax === 'json' ? `{ "line": ${line?.function?.line}, "text": ${quoted} }` : quoted) + separator
  );
}
