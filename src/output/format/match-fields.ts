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

const NUMBERS: Readonly<Record<string, ((hit: MatchInput) => number) | undefined>> = {
  n: (hit) => hit.line.number,
  l: (hit) => hit.line.number + hit.terminatorsInMatch,
  L: (hit) => 1 + hit.terminatorsInMatch,
  k: (hit) => hit.column,
  b: (hit) => hit.offsetOf(hit.match.start),
  w: ({ canvas, match }) => countCharacters(canvas.kernel.bytes, match.start, match.end),
  M: (hit) => hit.lineOrdinal,
  Z: (hit) => hit.match.cost,
};

const GROUP_NUMBERS: Readonly<Record<string, ((hit: MatchInput, group: number) => number) | undefined>> = {
  b: (hit, group) => hit.offsetOf(hit.startOf(group)),
  e: (hit, group) => hit.offsetOf(hit.endOf(group)),
  d: (hit, group) => hit.endOf(group) - hit.startOf(group),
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
  return (hit) => {
    const { canvas } = hit;
    const from = canvas.spec.onlyMatching ? hit.match.start : hit.line.start;
    const to = canvas.spec.onlyMatching ? hit.match.end : hit.linesEnd;
    if (width === Infinity) write(canvas, from, to);
    else if (side === '-') write(canvas, stepBack(canvas.kernel.bytes, to, from, width), to);
    else write(canvas, from, stepForward(canvas.kernel.bytes, from, to, width));
  };
}

function groupText({ argument, width = Infinity, side }: Field, notation: Notation): Step<MatchInput> {
  const write = rangeWriter(notation);
  if (argument === undefined && width === Infinity) return ({ canvas, match }) => write(canvas, match.start, match.end);
  const references = referencesOf(argument);
  return (hit) => {
    const { canvas } = hit;
    const { bytes } = canvas.kernel;
    const group = hit.findGroup(references);
    if (group < 0) return write(canvas, hit.line.start, hit.line.start);
    const from = hit.startOf(group);
    const to = hit.endOf(group);
    if (width === Infinity) write(canvas, from, to);
    else if (side === '-') write(canvas, stepBack(bytes, from, hit.line.start, width), from);
    else if (side === '+') write(canvas, to, stepForward(bytes, to, hit.linesEnd, width));
    else write(canvas, from, stepForward(bytes, from, to, width));
  };
}

function textField(field: Field, setting: FormatOptions): Step<MatchInput> | undefined {
  const { letter } = field;
  if (/\d/.test(letter)) return groupText({ ...field, argument: letter }, 'raw');
  const plain = letter === '#' ? 'raw' : NOTATIONS[letter.toLowerCase()];
  const notation = plain === 'csv' && setting.guardsCells ? 'guarded-csv' : plain;
  return notation && (letter === letter.toLowerCase() ? groupText : lineText)(field, notation);
}

function numberField({ letter, argument, width }: Field): Step<MatchInput> | undefined {
  const ofHit = NUMBERS[letter];
  const ofGroup = GROUP_NUMBERS[letter];
  if (ofHit && !(ofGroup && argument)) return (hit) => hit.output.number(ofHit(hit), width);
  if (!ofGroup) return undefined;
  const references = referencesOf(argument);
  return (hit) => {
    const group = hit.findGroup(references);
    if (group >= 0) hit.output.number(ofGroup(hit, group), width);
  };
}

/** %g tells the first group that took part and %G all of them: by number or name, or by the text that they index. */
function groupsField({ letter, argument }: Field, { separator }: FormatOptions): Step<MatchInput> {
  const texts = argument?.split('|');
  return (hit) => {
    const { groupNames } = hit.canvas.pattern.matcher;
    const set = [...groupNames.keys()].filter((group) => group > 0 && hit.isSet(group));
    const label = (group: number): string | number | undefined =>
      texts ? texts[group - 1] : ((letter === 'G' ? groupNames[group] : undefined) ?? group);
    const labels = (set.length > 0 ? set : [1]).map(label).filter((text) => text !== undefined);
    hit.output.bytes(bytesOf(labels.slice(0, letter === 'g' ? 1 : undefined).join(separator)));
  };
}

/** %P: a label, the line's place in its document, and the separator. In CSV every row needs the cell. */
function placeField({ argument = '' }: Field, setting: FormatOptions): Step<MatchInput> {
  const { nameSyntax, separator, spec } = setting;
  return ({ source, line, output }) => {
    const place = source.places?.placeOf(line.number) ?? (nameSyntax === 'csv' ? '' : undefined);
    if (place === undefined) return;
    const text = nameSyntax === 'plain' ? printable(place, spec) : quoteName(place, setting);
    output.bytes(join(argument, text, separator));
  };
}

/** %A: the offsets of the first and the last byte. */
function writeByteRange(hit: MatchInput): void {
  const { start, end } = hit.match;
  const ends = [start, Math.max(start, end - 1)].map((at) => hit.offsetOf(at).toString(16).padStart(8, '0'));
  hit.output.bytes(Buffer.from(ends.join('-')));
}

/** The fields of --format and --replace that describe a match. */
export function matchField(field: Field, setting: FormatOptions): Piece<MatchInput>[] | undefined {
  const { letter, argument = '' } = field;
  if (isOptionalNumber(letter)) {
    const number = OPTIONAL_NUMBERS[letter];
    if (!setting.spec[number.option]) return [];
    const width = field.width ?? (setting.spec.initialTab ? number.aligned : 0);
    return [argument, numberField({ letter: number.letter, width }) as Step<MatchInput>, setting.separator];
  }
  if (letter === 'g' || letter === 'G') return [groupsField(field, setting)];
  if (letter === 'P') return setting.spec.place ? [placeField(field, setting)] : [];
  if (letter === 'A') return [writeByteRange];
  const step = textField(field, setting) ?? numberField(field);
  return step ? [step] : nameField(field, setting);
}

/** Under -c, -l and -L there is no match: the count, `true` or `false` stands for its text, and 0 for its position. */
export function entryField(field: Field, setting: FormatOptions): Piece<SummaryInput>[] | undefined {
  const { letter, width } = field;
  const { report } = setting.spec;
  const count: Step<SummaryInput> = (entry) => entry.output.number(entry.count, width);
  if (letter === 'm' || letter === 'M') return [count];
  if (letter.toLowerCase() in NOTATIONS) return [report === 'count' ? count : String(report === 'files-with-matches')];
  if (letter in NUMBERS || letter in GROUP_NUMBERS) return ['0'];
  return /[NKBPAgG#\d]/.test(letter) ? [] : nameField(field, setting);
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
/** The fields for which it is not enough to know that a line has a match. */
export const POSITION_FIELDS = 'oqcjvxy#0123456789lLkKbBedwZgGA';
