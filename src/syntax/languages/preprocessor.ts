// Removes the directives of C, C++ and C# from masked text.
import { blank } from '../regions.js';

const DIRECTIVE = /#(?<=(?:^|\n)[ \t]*#)[ \t]*(\w*)([^\n]*(?:(?<=\\\r?)\n[^\n]*)*)/g;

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
export function blankDirectives(text: string, masked: Buffer): void {
  const open: Conditional[] = [];
  for (const { 0: directive, 1: name, 2: rest, index } of text.matchAll(DIRECTIVE)) {
    if (masked[index] !== text.charCodeAt(index)) continue;
    blank(masked, index, index + directive.length);
    const ended = name.startsWith('el') || name === 'endif' ? open.pop() : undefined;
    if ((ended?.isDecided || ended?.isDisabled) && !isBalanced(masked.toString('latin1', ended.start, index))) {
      blank(masked, ended.start, index);
    }
    if (!name.startsWith('if') && !(ended && name !== 'endif')) continue;
    const isDecided = ended !== undefined && (ended.isDecided || !ended.isDisabled);
    open.push({ start: index, isDisabled: /^\s*(0|false)\s*(\/[/*]|$)/.test(rest), isDecided });
  }
}

function isBalanced(code: string): boolean {
  return code.match(/[{(]/g)?.length === code.match(/[})]/g)?.length;
}
