// Brace expansion as in the shells: `{a,b}`, which may nest, and sequences such as `{1..9}` and `{a..f}`.
import { OptionError } from '../base/errors.js';

/** Each group multiplies the number of globs, so a short glob could otherwise fill the memory. */
const MAX_EXPANSIONS = 4096;
/** Braces and commas, and also escapes and bracket expressions, inside which those have no meaning. */
const SYNTAX = /\\.|\[[^\]]{1,255}\]|[{,}]/gs;
const SEQUENCE = /^(?:(-?\d{1,15})\.\.(-?\d{1,15})|([a-z])\.\.([a-z])|([A-Z])\.\.([A-Z]))(?:\.\.-?(\d{1,15}))?$/;

/** The positions of a pair of braces, and of the commas directly inside it. */
interface Group {
  readonly open: number;
  readonly commas: number[];
  close: number;
}

/** Splits a list of globs at the commas that no backslash, brackets or braces protect. */
export function splitGlobList(list: string): string[] {
  const commas = findGroups(list).freeCommas;
  return textsBetween(list, [-1, ...commas, list.length]).filter((glob) => glob !== '');
}

/** The globs that a glob stands for, in order. Braces around neither a comma nor a sequence stay as they are. */
export function expandBraces(glob: string): string[] {
  const expanded: string[] = [];
  const pending = [glob];
  for (let next; (next = pending.pop()) !== undefined;) {
    const choices = expandOneGroup(next);
    if (choices === undefined) expanded.push(next);
    else for (const choice of choices.reverse()) pending.push(choice);
    if (expanded.length + pending.length > MAX_EXPANSIONS) {
      throw new OptionError(`the braces in ${glob} stand for more than ${MAX_EXPANSIONS} globs`);
    }
  }
  return expanded;
}

function expandOneGroup(glob: string): string[] | undefined {
  for (const { open, commas, close } of findGroups(glob).groups) {
    const choices =
      commas.length > 0 ? textsBetween(glob, [open, ...commas, close]) : sequenceOf(glob.slice(open + 1, close));
    if (choices) return choices.map((choice) => glob.slice(0, open) + choice + glob.slice(close + 1));
  }
  return undefined;
}

/** The groups from left to right, and the commas outside them. A brace that is never closed makes no group. */
function findGroups(text: string): { groups: Group[]; freeCommas: number[] } {
  const groups: Group[] = [];
  const outside: Group = { open: -1, commas: [], close: -1 };
  const unclosed = [outside];
  for (const { 0: mark, index } of text.matchAll(SYNTAX)) {
    const innermost = unclosed[unclosed.length - 1];
    if (mark === ',') {
      innermost.commas.push(index);
    } else if (mark === '{') {
      unclosed.push({ open: index, commas: [], close: -1 });
    } else if (mark === '}' && innermost !== outside) {
      innermost.close = index;
      groups.push(innermost);
      unclosed.pop();
    }
  }
  return { groups: groups.sort((a, b) => a.open - b.open), freeCommas: unclosed.flatMap(({ commas }) => commas) };
}

function textsBetween(text: string, positions: readonly number[]): string[] {
  return positions.slice(1).map((end, i) => text.slice(positions[i] + 1, end));
}

/** The items of `1..9`, `01..10..2` or `a..f`. It stops just past the limit, which the caller then reports. */
function sequenceOf(text: string): string[] | undefined {
  const parts = SEQUENCE.exec(text);
  if (parts === null) return undefined;
  const [first, last, step] = parts.slice(1).filter(Boolean);
  const isNumeric = parts[1] !== undefined;
  const [from, to] = [first, last].map((end) => (isNumeric ? Number(end) : end.charCodeAt(0)));
  const stride = (Number(step) || 1) * (from > to ? -1 : 1);
  const width = /^0\d/.test(first) || /^0\d/.test(last) ? Math.max(first.length, last.length) : 0;
  const length = Math.min(Math.floor((to - from) / stride), MAX_EXPANSIONS) + 1;
  const values = Array.from({ length }, (_, i) => from + i * stride);
  return values.map((value) => (isNumeric ? String(value).padStart(width, '0') : String.fromCharCode(value)));
}
