import { bytesOf } from '../../base/os-string.js';
import { countCharacters, stepBack, stepForward } from '../characters.js';
import { printable } from '../names.js';
import { join } from '../palette.js';
import { ALIGNED_WIDTHS } from '../text/header.js';
import { nameField, quoteName, type Piece, type FormatOptions, type Step } from './compile.js';
import type { SummaryInput, MatchInput } from './inputs.js';
import type { Field, Item } from './parse.js';
import { type Notation, rangeWriter } from './write-text.js';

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

const NUMBERS: Readonly<Record<string, ((input: MatchInput) => number) | undefined>> = {
  n: (input) => input.line.number,
  l: (input) => input.line.number + input.terminatorsInMatch,
  L: (input) => 1 + input.terminatorsInMatch,
  k: (input) => input.column,
  b: (input) => input.offsetOf(input.match.start),
  w: ({ context, match }) => countCharacters(context.kernel.bytes, match.start, match.end),
  M: (input) => input.lineOrdinal,
  Z: (input) => input.match.cost,
};

const GROUP_NUMBERS: Readonly<Record<string, ((input: MatchInput, group: number) => number) | undefined>> = {
  b: (input, group) => input.offsetOf(input.startOf(group)),
  e: (input, group) => input.offsetOf(input.endOf(group)),
  d: (input, group) => input.endOf(group) - input.startOf(group),
};

/** The numbers that appear, with a label and a separator, only under their options. */
const OPTIONAL_NUMBERS = {
  N: { option: 'lineNumber', letter: 'n', aligned: ALIGNED_WIDTHS.line },
  K: { option: 'columnNumber', letter: 'k', aligned: ALIGNED_WIDTHS.column },
  B: { option: 'byteOffset', letter: 'b', aligned: ALIGNED_WIDTHS.offset },
} as const;

function isOptionalNumber(letter: string): letter is keyof typeof OPTIONAL_NUMBERS {
  return letter in OPTIONAL_NUMBERS;
}

function referencesOf(argument = '0'): (number | string)[] {
  return argument.split('|').map((reference) => (/^\d*$/.test(reference) ? Number(reference) : reference));
}

function lineText({ width = Infinity, side }: Field, notation: Notation): Step<MatchInput> {
  const write = rangeWriter(notation);
  return (input) => {
    const { context } = input;
    const from = context.spec.onlyMatching ? input.match.start : input.line.start;
    const to = context.spec.onlyMatching ? input.match.end : input.linesEnd;
    if (width === Infinity) write(context, from, to);
    else if (side === '-') write(context, stepBack(context.kernel.bytes, to, from, width), to);
    else write(context, from, stepForward(context.kernel.bytes, from, to, width));
  };
}

function groupText({ argument, width = Infinity, side }: Field, notation: Notation): Step<MatchInput> {
  const write = rangeWriter(notation);
  if (argument === undefined && width === Infinity)
    return ({ context, match }) => write(context, match.start, match.end);
  const references = referencesOf(argument);
  return (input) => {
    const { context } = input;
    const { bytes } = context.kernel;
    const group = input.findGroup(references);
    if (group < 0) return write(context, input.line.start, input.line.start);
    const from = input.startOf(group);
    const to = input.endOf(group);
    if (width === Infinity) write(context, from, to);
    else if (side === '-') write(context, stepBack(bytes, from, input.line.start, width), from);
    else if (side === '+') write(context, to, stepForward(bytes, to, input.linesEnd, width));
    else write(context, from, stepForward(bytes, from, to, width));
  };
}

/** How a field writes the input's text; undefined for a field of another kind. */
export function notationOf(letter: string, { guardsCells }: FormatOptions): Notation | undefined {
  const plain = /[#\d]/.test(letter) ? 'raw' : NOTATIONS[letter.toLowerCase()];
  return plain === 'csv' && guardsCells ? 'guarded-csv' : plain;
}

function textField(field: Field, options: FormatOptions): Step<MatchInput> | undefined {
  const { letter } = field;
  if (/\d/.test(letter)) return groupText({ ...field, argument: letter }, 'raw');
  const notation = notationOf(letter, options);
  return notation && (letter === letter.toLowerCase() ? groupText : lineText)(field, notation);
}

/** The label, the plain field and the separator that %N, %K or %B stands for; undefined for any other field. */
export function expandOptionalNumber(field: Field, { spec, separator }: FormatOptions): Item[] | undefined {
  if (!isOptionalNumber(field.letter)) return undefined;
  const { option, letter, aligned } = OPTIONAL_NUMBERS[field.letter];
  const width = field.width ?? (spec.initialTab ? aligned : 0);
  return spec[option] ? [field.argument ?? '', { letter, width }, separator] : [];
}

function numberField({ letter, argument, width }: Field): Step<MatchInput> | undefined {
  const ofMatch = NUMBERS[letter];
  const ofGroup = GROUP_NUMBERS[letter];
  if (ofMatch && !(ofGroup && argument)) return (input) => input.output.number(ofMatch(input), width);
  if (!ofGroup) return undefined;
  const references = referencesOf(argument);
  return (input) => {
    const group = input.findGroup(references);
    if (group >= 0) input.output.number(ofGroup(input, group), width);
  };
}

/**
 * %g prints the first group that took part in the match, and %G all of them: by number, by name, or by the label that
 * the field's argument gives each group.
 */
function groupsField({ letter, argument }: Field, { separator }: FormatOptions): Step<MatchInput> {
  const texts = argument?.split('|');
  return (input) => {
    const { groupNames } = input.context.pattern.matcher;
    const set = [...groupNames.keys()].filter((group) => group > 0 && input.isSet(group));
    const label = (group: number): string | number | undefined =>
      texts ? texts[group - 1] : ((letter === 'G' ? groupNames[group] : undefined) ?? group);
    const labels = (set.length > 0 ? set : [1]).map(label).filter((text) => text !== undefined);
    input.output.bytes(bytesOf(labels.slice(0, letter === 'g' ? 1 : undefined).join(separator)));
  };
}

/** %P: a label, the line's place in its document, and the separator. In CSV every row needs the cell. */
function placeField({ argument = '' }: Field, options: FormatOptions): Step<MatchInput> {
  const { nameSyntax, separator, spec } = options;
  return ({ source, line, output }) => {
    const place = source.places?.placeOf(line.number) ?? (nameSyntax === 'csv' ? '' : undefined);
    if (place === undefined) return;
    const text = nameSyntax === 'plain' ? printable(place, spec) : quoteName(place, options);
    output.bytes(join(argument, text, separator));
  };
}

/** %E: as %P, for the line that names the enclosing function. JSON gets its number too. */
function functionField({ argument = '' }: Field, options: FormatOptions): Step<MatchInput> {
  const { nameSyntax, separator } = options;
  return ({ line, output }) => {
    const text = line.function?.text ?? (nameSyntax === 'csv' ? '' : undefined);
    if (text === undefined) return;
    const quoted = nameSyntax === 'plain' ? text : quoteName(text, options);
    const value = nameSyntax === 'json' ? join(`{ "line": ${line.function?.line}, "text": `, quoted, ' }') : quoted;
    output.bytes(join(argument, value, separator));
  };
}

/** %A: the offsets of the first and the last byte. */
function writeByteRange(input: MatchInput): void {
  const { start, end } = input.match;
  const ends = [start, Math.max(start, end - 1)].map((at) => input.offsetOf(at).toString(16).padStart(8, '0'));
  input.output.bytes(Buffer.from(ends.join('-')));
}

/** The fields of --format and --replace that describe a match. */
export function matchField(field: Field, options: FormatOptions): Piece<MatchInput>[] | undefined {
  const { letter } = field;
  const expanded = expandOptionalNumber(field, options);
  if (expanded) return expanded.flatMap((item) => (typeof item === 'string' ? item : (numberField(item) ?? [])));
  if (letter === 'g' || letter === 'G') return [groupsField(field, options)];
  if (letter === 'E') return options.spec.functions ? [functionField(field, options)] : [];
  if (letter === 'P') return options.spec.place ? [placeField(field, options)] : [];
  if (letter === 'A') return [writeByteRange];
  const step = textField(field, options) ?? numberField(field);
  return step ? [step] : nameField(field, options);
}

/** Under -c, -l and -L there is no match: the count, `true` or `false` stands for its text, and 0 for its position. */
export function entryField(field: Field, options: FormatOptions): Piece<SummaryInput>[] | undefined {
  const { letter, width } = field;
  const { report } = options.spec;
  const count: Step<SummaryInput> = (entry) => entry.output.number(entry.count, width);
  if (letter === 'm' || letter === 'M') return [count];
  if (letter.toLowerCase() in NOTATIONS) return [report === 'count' ? count : String(report === 'files-with-matches')];
  if (letter in NUMBERS || letter in GROUP_NUMBERS) return ['0'];
  return /[NKBPEAgG#\d]/.test(letter) ? [] : nameField(field, options);
}

/** Whether a format has one of these fields, not counting those that their options leave out. */
export function usesAny(items: readonly Item[], letters: string, { spec }: Pick<FormatOptions, 'spec'>): boolean {
  return items.some((item) => {
    if (typeof item === 'string' || !letters.includes(item.letter)) return false;
    if (item.letter === 'P') return spec.place;
    return !isOptionalNumber(item.letter) || spec[OPTIONAL_NUMBERS[item.letter].option];
  });
}

export const LINE_NUMBER_FIELDS = 'nlNP';
/** The fields that depend on the earlier matches of the source. */
export const COUNTING_FIELDS = ',:;|<>SmM+';
/** The fields that need the position of a match. */
export const POSITION_FIELDS = 'oqcjvxy#0123456789lLkKbBedwZgGA';
