// Removes the directives of C, C++ and C# from masked text.
import type { Code } from '../regions.js';

/** A directive, or a `#` that starts none. */
const DIRECTIVE = /#(?<=(?:^|\n)[ \t]*#)[ \t]*(\w*)([^\n]*(?:(?<=\\\r?)\n[^\n]*)*)|#/y;

/** An `#if` that is open. */
interface Conditional {
  /** Where its current branch starts. */
  readonly start: number;
  readonly isDisabled: boolean;
  /** An earlier branch counts. */
  readonly isDecided: boolean;
}

/**
 * Branches often open the same block in different ways. So a branch that leaves brackets open or closes more is blanked,
 * unless it is the first that is not under `#if 0`.
 */
export function blankDirectives(code: Code): void {
  const open: Conditional[] = [];
  for (let index = code.text.indexOf('#'); index >= 0; index = code.text.indexOf('#', DIRECTIVE.lastIndex)) {
    DIRECTIVE.lastIndex = index;
    const { 1: name, 2: rest } = DIRECTIVE.exec(code.text) ?? [];
    if (name === undefined || code.isMasked(index)) continue;
    code.blank(index, DIRECTIVE.lastIndex);
    const ended = name.startsWith('el') || name === 'endif' ? open.pop() : undefined;
    if ((ended?.isDecided || ended?.isDisabled) && !isBalanced(code.slice(ended.start, index))) {
      code.blank(ended.start, index);
    }
    if (!name.startsWith('if') && !(ended && name !== 'endif')) continue;
    const isDecided = ended !== undefined && (ended.isDecided || !ended.isDisabled);
    open.push({ start: index, isDisabled: /^\s*(0|false)\s*(\/[/*]|$)/.test(rest), isDecided });
  }
}

function isBalanced(code: string): boolean {
  return code.match(/[{(]/g)?.length === code.match(/[})]/g)?.length;
}
