// What the assertions mean, for the DFA and for the backtracker.
import { isStray } from '../base/utf8.js';
import { contains } from '../pattern/char-set.js';
import type { Assertion, Regex } from '../pattern/tree.js';

/** What an assertion needs to know about the character on one side of a position. `holds` relies on the order. */
export const Side = {
  other: 0,
  word: 1,
  mark: 2,
  stray: 3,
  lineBreak: 4,
  finalCr: 5,
  terminator: 6,
  inputEdge: 7,
} as const;
export type Side = (typeof Side)[keyof typeof Side];

function isWord(side: Side): boolean {
  return side === Side.word || side === Side.mark;
}

export function holds(assertion: Assertion, before: Side, after: Side): boolean {
  switch (assertion) {
    case 'line-start':
      return before >= Side.terminator;
    case 'line-end':
      return after >= Side.finalCr;
    case 'after-break':
      return before >= Side.lineBreak;
    case 'before-break':
      return after >= Side.lineBreak;
    case 'outside-crlf':
      return before !== Side.finalCr || after !== Side.terminator;
    case 'input-start':
      return before === Side.inputEdge;
    case 'input-end':
      return after === Side.inputEdge;
    case 'word-boundary':
      return isWord(before) !== isWord(after);
    case 'no-word-boundary':
      return isWord(before) === isWord(after) && before !== Side.stray && after !== Side.stray;
    case 'word-start':
      return !isWord(before) && isWord(after);
    case 'word-end':
      return isWord(before) && !isWord(after);
    case 'not-before-mark':
      return after !== Side.mark;
    case 'no-word-before':
      return !isWord(before) && before !== Side.stray;
    case 'no-word-after':
      return !isWord(after) && after !== Side.stray;
  }
}

/** A set that is left out has no members. */
export type SideRules = Partial<Pick<Regex, 'terminator' | 'lineBreaks' | 'marks' | 'wordTestsNeedUtf8' | 'wordChars'>>;

/** For a character other than a final CR. */
export function sideOf(char: number, { terminator, lineBreaks, marks, wordTestsNeedUtf8, wordChars }: SideRules): Side {
  if (char === terminator) return Side.terminator;
  if (lineBreaks && contains(lineBreaks, char)) return Side.lineBreak;
  if (marks && contains(marks, char)) return Side.mark;
  if (wordTestsNeedUtf8 && isStray(char)) return Side.stray;
  return wordChars && contains(wordChars, char) ? Side.word : Side.other;
}
