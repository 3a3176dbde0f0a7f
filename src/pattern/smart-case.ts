// Decides whether -j respects case: it does if some pattern asks for a capital letter.
import type { CharRange } from './char-set.js';
import type { PatternTerm } from './spec.js';
import { isRegexSyntax } from './syntaxes.js';
import type { Mentions } from './term.js';

/** The parts of a regex whose capitals are not text to be found: escapes, names of groups, flags and verbs. */
const SYNTAX_WITH_LETTERS =
  /\\Q([^]*?)(?:\\E|$)|\\[pPxuNgk]\{[^}\\]*\}|\\k<\w+>|\\x[\da-fA-F]{1,2}|\\u[\da-fA-F]{4}|\\[pPc]?[ -~]|\(\?P?[<=>&]\w+[>)]|\(\?[A-Za-z-]+[:)]|\(\*\w+/g;
const CAPITAL_CLASS = /(?:^\^?|=)(?:l[ut]$|upper|title)/i;
/** The complement of one of these holds the capitals, and would lose them if case were ignored. */
const SMALL_CLASS = /^\^(?:.*=)?(?:ll$|lower)/i;
const LAST_CAPITAL = 0x1e921;

/** Whether the text of a term holds a capital letter that stands for itself. */
export function hasLiteralCapital({ text, syntax }: PatternTerm): boolean {
  const sought = isRegexSyntax(syntax) ? text.replace(SYNTAX_WITH_LETTERS, '$1') : text;
  return sought !== sought.toLowerCase();
}

/** Whether an escape, a range or a named class asks for a capital letter. */
export function mentionsCapital({ ranges, classNames }: Mentions, unicode: boolean): boolean {
  const asksForCapital = (name: string): boolean => CAPITAL_CLASS.test(name) || SMALL_CLASS.test(name);
  return classNames.some(asksForCapital) || ranges.some((range) => holdsCapital(range, unicode));
}

function holdsCapital([first, last]: CharRange, unicode: boolean): boolean {
  // A range such as `[ -~]` takes both alphabets whole, and so says nothing about case.
  if (first <= 0x41 && last >= 0x7a) return false;
  for (let code = first; code <= Math.min(last, unicode ? LAST_CAPITAL : 0x7f); code++) {
    const char = String.fromCodePoint(code);
    if (char !== char.toLowerCase()) return true;
  }
  return false;
}
