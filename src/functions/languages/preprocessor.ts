// Removes the directives of C, C++ and C# from masked text.
import { blank } from '../mask.js';

const DIRECTIVE = /^[ \t]*#[ \t]*(\w*)([^\n]*(?:(?<=\\\r?)\n[^\n]*)*)/gm;

/** An `#if` that is open. */
interface Conditional {
  /** The index of the first piece of its current branch, and the depth of brackets there. */
  piece: number;
  depth: number;
  isDisabled: boolean;
  /** An earlier branch counts. */
  isDecided: boolean;
}

/**
 * Branches often open the same block in different ways. So a branch that leaves brackets open or closes more is blanked,
 * unless it is the first that is not under `#if 0`.
 */
export function withoutDirectives(text: string): string {
  const pieces: string[] = [];
  const open: Conditional[] = [];
  let [at, depth] = [0, 0];
  for (const { 0: directive, 1: name, 2: rest, index } of text.matchAll(DIRECTIVE)) {
    const code = text.slice(at, index);
    pieces.push(code, blank(directive));
    depth += (code.match(/[{(]/g)?.length ?? 0) - (code.match(/[})]/g)?.length ?? 0);
    at = index + directive.length;
    const ended = /^(el|endif)/.test(name) ? open.pop() : undefined;
    if (ended && depth !== ended.depth && (ended.isDecided || ended.isDisabled)) {
      pieces.push(blank(pieces.splice(ended.piece).join('')));
      depth = ended.depth;
    }
    if (!name.startsWith('if') && !(ended && name !== 'endif')) continue;
    const isDecided = ended !== undefined && (ended.isDecided || !ended.isDisabled);
    open.push({ piece: pieces.length, depth, isDisabled: /^\s*(0|false)\s*$/.test(rest), isDecided });
  }
  return pieces.join('') + text.slice(at);
}
