import { usesVerb, type Regex } from '../../pattern/tree.js';
import { type CharTest, LOOK_FURTHER } from './char-test.js';
import { firstBytes, leadingSteps, tableOf } from './first-bytes.js';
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
    preceding: precedingBytes(program),
    anchored: isAnchored(program, regex),
    leadingRun: leadingRun(program),
  };
}

function viableBytes(program: Program, regex: Regex): Uint8Array {
  if (regex.branches.some(({ tree }) => usesVerb(tree, 'try-every-start'))) return ANY_BYTE;
  const leading = leadingSteps(program.entry);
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

/**
 * Known if the program starts with a lookbehind such as `(?<=id=)`. It must end in ASCII, because the position after
 * another byte may be inside a character.
 */
function precedingBytes({ entry }: Program): Uint8Array | undefined {
  let step = entry;
  while (step.op === 'save' || step.op === 'assert') step = step.next;
  if (step.op !== 'barrier' || step.next.op !== 'retreat') return undefined;
  let last = step.next;
  while (last.next.op === 'literal' || last.next.op === 'char') last = last.next;
  if (last.next.op !== 'cut' || last.op === 'retreat') return undefined;
  if (last.op === 'char') return last.test.byByte.includes(LOOK_FURTHER) ? undefined : last.test.byByte;
  const byte = last.values[last.values.length - 1];
  return byte < 0x80 ? new Uint8Array(0x100).fill(1, byte, byte + 1) : undefined;
}

function isAnchored(program: Program, regex: Regex): boolean {
  const anchor = regex.spansLines ? 'input-start' : 'line-start';
  const isAnchor = (step: Step): boolean =>
    step.op === 'assert-search-start' || (step.op === 'assert' && step.assertion === anchor);
  return firstBytes(leadingSteps(program.entry, Infinity, isAnchor), regex) === 0n;
}

function leadingRun(program: Program): CharTest | undefined {
  if (program.steps.some(readsCaptures) || usesAny(program, 'verb')) return undefined;
  let step = program.entry;
  while (step.op === 'save') step = step.next;
  if (step.op === 'allow') return step.max === UNBOUNDED ? step.next.test : undefined;
  return step.op === 'run' && step.max === UNBOUNDED ? step.test : undefined;
}
