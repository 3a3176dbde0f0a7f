// Describes a format for the kernel's printer, if it has only the common fields.
import type { Source } from '../../input/receiver.js';
import { join } from '../palette.js';
import * as parts from '../template/template.js';
import { At, type Fragment, type TemplatePart, type Position } from '../template/template.js';
import { compileFormat, type FormatOptions, nameField } from './compile.js';
import { expandOptionalNumber, notationOf } from './match-fields.js';
import type { Field, Item } from './parse.js';
import { quotingOf } from './quoting.js';

/** The fields that depend at most on the source, and those that also differ between its first match and the others. */
const SOURCE_FIELDS = '%~RtTsU=u$fhiFHIapz';
const ORDINAL_FIELDS = ',:;|S<>';

/** `groupNames` are the pattern's. Undefined if some field needs the general way. */
export function formatTemplate(
  items: readonly Item[],
  base: FormatOptions,
  groupNames: readonly (string | undefined)[],
): Fragment | undefined {
  const all: TemplatePart[] = [];
  let options = base;
  let groups = 0;
  const rangeOf = (reference = '0'): [Position, Position] | undefined => {
    const isNumber = /^\d*$/.test(reference);
    if (!isNumber && groupNames.indexOf(reference) !== groupNames.lastIndexOf(reference)) return undefined;
    const group = isNumber ? Number(reference) : groupNames.indexOf(reference);
    if (group < 0 || group >= groupNames.length) return undefined;
    groups = Math.max(groups, group);
    return parts.groupRange(group);
  };
  for (const item of items) {
    if (typeof item !== 'string' && item.letter === '$')
      options = { ...base, separator: item.argument ?? base.separator };
    const described = typeof item === 'string' ? [join(item)] : fieldParts(item, options, rangeOf);
    if (described === undefined) return undefined;
    all.push(...described);
  }
  return { parts: all, groups };
}

type RangeOf = (reference?: string) => [Position, Position] | undefined;

function fieldParts(field: Field, options: FormatOptions, rangeOf: RangeOf): TemplatePart[] | undefined {
  const { letter } = field;
  if (SOURCE_FIELDS.includes(letter)) return [rendered(field, options, 1)];
  if (ORDINAL_FIELDS.includes(letter))
    return [parts.ifPrintedEarlier([rendered(field, options, 2)], [rendered(field, options, 1)])];
  if (letter === 'E') return options.spec.functions ? undefined : [];
  if (letter === 'P') return options.spec.place ? undefined : [];
  const pieces = expandOptionalNumber(field, options);
  if (pieces === undefined) return textParts(field, options, rangeOf) ?? numberParts(field);
  return pieces.flatMap((piece) => (typeof piece === 'string' ? join(piece) : (numberParts(piece) ?? [])));
}

/** What the general way prints for a field. */
function rendered(field: Field, options: FormatOptions, ordinal: number): (source: Source) => Uint8Array {
  const fill = compileFormat([field], options, nameField);
  return (source) => {
    const pieces: (Uint8Array | string)[] = [];
    const add = (piece: Uint8Array | number): void => void pieces.push(typeof piece === 'number' ? `${piece}` : piece);
    fill({ output: { bytes: add, number: add }, source, ordinal });
    return join(...pieces);
  };
}

function textParts(field: Field, options: FormatOptions, rangeOf: RangeOf): TemplatePart[] | undefined {
  const { letter, argument, width } = field;
  const notation = notationOf(letter, options);
  if (notation === undefined || notation === 'hex' || width !== undefined) return undefined;
  const line: [Position, Position] = options.spec.onlyMatching ? parts.groupRange(0) : [At.lineStart, At.linesEnd];
  const ends = letter === letter.toLowerCase() ? rangeOf(/\d/.test(letter) ? letter : argument) : line;
  if (ends === undefined || notation === 'raw') return ends && [parts.range(...ends)];
  const quoting = quotingOf(notation === 'guarded-csv' ? 'csv' : notation);
  const guard = notation === 'guarded-csv' ? [parts.formulaGuard(...ends)] : [];
  return [quoting.mark, ...guard, parts.range(...ends, quoting), quoting.mark];
}

function numberParts({ letter, argument, width }: Field): TemplatePart[] | undefined {
  if (argument !== undefined) return undefined;
  const numbers: Record<string, TemplatePart | undefined> = {
    n: parts.lineNumber(width),
    k: parts.column(At.matchStart, width),
    b: parts.offset(At.matchStart, width),
    e: parts.offset(At.matchEnd, width),
    d: parts.distance(At.matchStart, At.matchEnd, width),
    m: parts.ordinal(width),
  };
  const number = numbers[letter];
  return number && [number];
}
