import { GROUP_OPENING, type Program, type Step, usesAny } from '../program.js';

/** What every match starts with, where the text is ASCII. */
export interface Prefix {
  /** For each byte, a table that is 0 for what it cannot be, or the offset of an earlier byte that it equals. */
  readonly bytes: readonly (Uint8Array | number)[];
  /** A match cannot start between two word characters. */
  readonly startsOutsideWords: boolean;
}

const MAX_LENGTH = 5;
const OUTSIDE_WORDS = ['word-boundary', 'word-start', 'word-end', 'no-word-before'];

export const NO_PREFIX: Prefix = { bytes: [], startsOutsideWords: false };

/** Follows the program from its entry for as long as each step is at a known offset. */
export function prefixOf(program: Program): Prefix {
  // A verb has its effect even in an attempt that fails.
  if (usesAny(program, 'verb')) return NO_PREFIX;
  const bytes: (Uint8Array | number)[] = [];
  const saved = new Map<number, number>();
  const captured = new Map<number, number[]>();
  let startsOutsideWords = false;

  /** Adds what `step` consumes, and returns the step after it if the offset is still known. */
  const follow = (step: Step): Step | undefined => {
    switch (step.op) {
      case 'literal':
        bytes.push(...step.values.slice(0, MAX_LENGTH).map((value) => new Uint8Array(0x100).fill(1, value, value + 1)));
        return step.next;
      case 'char':
        bytes.push(step.test.byByte);
        return step.next;
      case 'run':
        for (let count = 0; count < Math.min(step.min, MAX_LENGTH); count++) bytes.push(step.test.byByte);
        return step.min === step.max ? step.next : undefined;
      case 'save':
        saved.set(step.register, bytes.length);
        return step.next;
      case 'close':
        captured.set(step.register, [...bytes.keys()].slice(saved.get(step.register + GROUP_OPENING)));
        return step.next;
      case 'backreference': {
        const offsets = captured.get(step.values[0]);
        bytes.push(...(offsets ?? []));
        return offsets && step.next;
      }
      case 'assert':
        startsOutsideWords ||= bytes.length === 0 && OUTSIDE_WORDS.includes(step.assertion);
        return step.next;
      default:
        return undefined;
    }
  };
  for (let step: Step | undefined = program.entry; step && bytes.length < MAX_LENGTH;) step = follow(step);
  return { bytes: bytes.slice(0, MAX_LENGTH), startsOutsideWords };
}
