// Builds the nodes for `.`, `^`, `$` and the other items that depend on what a newline is. PCRE2's newline may differ
// from the byte at which the search splits lines.
import { CR, LF } from '../../base/utf8.js';
import { ANYTHING, complement, single, fromRanges, type CharSet } from '../char-set.js';
import type { Newline } from '../spec.js';
import { alternation, assertion, char, concat, literal, lookahead, lookbehind, repeat, type Node } from '../tree.js';
import { VERTICAL_SPACE } from './classes.js';

export interface LineRules {
  readonly newline: Newline;
  /** The byte at which the search cuts lines. */
  readonly terminator: number;
  /** The subject is the whole input and `(?m)` is on. Otherwise it is one line, whose ends `\A` and `\z` mean. */
  readonly wholeInput: boolean;
}

const SINGLE_BYTES: Partial<Record<Newline, number>> = { lf: LF, cr: CR, nul: 0 };
const CR_OR_LF = fromRanges('\r\n');
const CRLF = literal('\r\n');

/** CR LF as a unit, or else one of `singles`. */
function crlfOr(singles: CharSet): Node {
  return { kind: 'atomic', item: alternation([CRLF, char(singles)]) };
}

/** The characters that are a newline by themselves; undefined where only CR LF is one. */
function newlineChars(newline: Newline): CharSet | undefined {
  const byte = SINGLE_BYTES[newline];
  if (byte !== undefined) return single(byte);
  return newline === 'crlf' ? undefined : newline === 'any' ? VERTICAL_SPACE : CR_OR_LF;
}

function newlineSequence(newline: Newline): Node {
  const chars = newlineChars(newline);
  if (!chars) return CRLF;
  return newline in SINGLE_BYTES ? char(chars) : crlfOr(chars);
}

function cutsAtNewline(rules: LineRules): boolean {
  return SINGLE_BYTES[rules.newline] === rules.terminator;
}

/** `\R`. */
export function lineBreak(plain = false): Node {
  return crlfOr(plain ? CR_OR_LF : VERTICAL_SPACE);
}

/** `\N`, and `.` without `(?s)`. */
export function notNewline({ newline }: LineRules): Node {
  const chars = newlineChars(newline);
  return chars ? char(complement(chars)) : concat([lookahead(CRLF, true), char(ANYTHING)]);
}

/** `\A`. */
export function subjectStart(rules: LineRules): Node {
  return assertion(rules.wholeInput ? 'input-start' : 'line-start');
}

/** `\z`. */
export function subjectEnd(rules: LineRules): Node {
  return assertion(rules.wholeInput ? 'input-end' : 'line-end');
}

/** `\Z`. */
export function lastLineEnd(rules: LineRules): Node {
  if (cutsAtNewline(rules) && !rules.wholeInput) return subjectEnd(rules);
  return lookahead(concat([repeat(newlineSequence(rules.newline), 0, 1), subjectEnd(rules)]));
}

/** `^`. */
export function caret(rules: LineRules, multiline: boolean): Node {
  if (!multiline) return subjectStart(rules);
  if (cutsAtNewline(rules)) return assertion('line-start');
  const chars = newlineChars(rules.newline);
  const afterNewline = concat([lookbehind(chars ? char(chars) : CRLF), lookahead(subjectEnd(rules), true)]);
  return alternation([subjectStart(rules), afterNewline]);
}

/** `$`. As in GNU grep, without `(?m)` it does not hold before a newline that ends a NUL-terminated line. */
export function dollar(rules: LineRules, multiline: boolean): Node {
  if (!multiline) return rules.wholeInput ? lastLineEnd(rules) : subjectEnd(rules);
  if (cutsAtNewline(rules)) return assertion('line-end');
  return alternation([subjectEnd(rules), lookahead(newlineSequence(rules.newline))]);
}
