import { usesVerb, type Regex } from '../../pattern/tree.js';
import type { CharTest } from './char-test.js';
import { EVERY_BYTE, firstBytes, leadingSteps, tableOf } from './first-bytes.js';
import { precedingBytes } from './preceding-bytes.js';
import { ANY_BYTE, readsCaptures, UNBOUNDED, usesAny, type Program, type Step } from './program.js';

/** What is known of the places where a match can start. */
export interface Starts {
  /** By byte: zero if no match can start with it. */
  readonly viable: Uint8Array;
  /** The same for the byte before a match, if anything is known of that. */
  readonly preceding: Uint8Array | undefined;
  /** A match can start only at the position where the search starts. */
  readonly anchored: boolean;
  /** The program starts with `x*` or `x+`, so a failed attempt has also tried the rest of that run of `x`. */
  readonly leadingRun: CharTest | undefined;
}

export function findStarts(program: Program, regex: Regex): Starts {
  return {
    viable: viableBytes(program, regex),
    preceding: precedingBytes(regex),
    anchored: isAnchored(program, regex),
    leadingRun: leadingRun(program),
  };
}

function viableBytes(program: Program, regex: Regex): Uint8Array {
  const triesAll = regex.branches.some(({ tree }) => usesVerb(tree, 'try-every-start'));
  const leading = leadingSteps(program.entry, Infinity);
  if (triesAll || !leading) return ANY_BYTE;
  const table = tableOf(firstBytes(leading, regex));
  // Skipping a start position also skips the effects of its verbs. PCRE2 does that only when the first character is
  // fixed.
  const changesMatches = leading.some(({ op }) => op === 'verb') && !isOneCharacter(table);
  return changesMatches ? ANY_BYTE : table;
}

function isOneCharacter(table: Uint8Array): boolean {
  const first = table.indexOf(1);
  return table.every((viable, byte) => !viable || byte === first || byte === (first ^ 0x20));
}

function isAnchored(program: Program, regex: Regex): boolean {
  const anchor = regex.spansLines ? 'input-start' : 'line-start';
  const isAnchor = (step: Step): boolean =>
    step.op === 'assert-search-start' || (step.op === 'assert' && step.assertion === anchor);
  const leading = leadingSteps(program.entry, Infinity, isAnchor);
  return (leading ? firstBytes(leading, regex) : EVERY_BYTE) === 0n;
}

function leadingRun(program: Program): CharTest | undefined {
  if (program.steps.some(readsCaptures) || usesAny(program, 'verb')) return undefined;
  let step = program.entry;
  while (step.op === 'save') step = step.next;
  if (step.op === 'allow') return step.max === UNBOUNDED ? step.next.test : undefined;
  return step.op === 'run' && step.max === UNBOUNDED ? step.test : undefined;
}
