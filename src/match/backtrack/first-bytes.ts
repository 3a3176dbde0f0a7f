// Works out the bytes with which a step can start. A set of bytes, which may include `END`, is a bigint with one bit
// for each.
import { CR } from '../../base/utf8.js';
import type { Regex } from '../../pattern/tree.js';
import { END, type Step } from './program.js';

export const EVERY_BYTE = (1n << BigInt(END + 1)) - 1n;

function bit(byte: number): bigint {
  return 1n << BigInt(byte);
}

export function tableOf(bytes: bigint): Uint8Array {
  return Uint8Array.from([...bytes.toString(2).padStart(END + 1, '0')].reverse(), Number);
}

/** The steps that can come after `step` with nothing consumed, on the way to a match. */
function passesTo(step: Step): readonly Step[] {
  switch (step.op) {
    case 'split':
    case 'if-moved':
    case 'if-captured':
    case 'if-recursing':
      return [step.next, step.other];
    case 'barrier':
    case 'call':
      return [step.other];
    case 'run':
      return step.min === 0 ? [step.next] : [];
    case 'assert':
      return step.assertion === 'line-end' ? [] : [step.next];
    case 'give-back':
    case 'allow':
    case 'extend':
    case 'verb':
    case 'assert-search-start':
    case 'save':
    case 'close':
    case 'unset':
    case 'cut':
    case 'recall':
    case 'visit':
      return [step.next];
    default:
      return [];
  }
}

/** The steps that `first` leads to without consuming input, up to those that `stops`. It ends once past `limit`. */
export function leadingSteps(first: Step, limit = Infinity, stops?: (step: Step) => boolean): Step[] {
  const found = new Set([first]);
  for (const step of found) {
    if (found.size > limit) break;
    if (!stops?.(step)) for (const later of passesTo(step)) found.add(later);
  }
  return [...found];
}

/** The bytes that `step` itself can start with, apart from those of the steps that it passes to. */
function ownBytes(step: Step, regex: Regex): bigint {
  switch (step.op) {
    case 'literal':
      return bit(step.values[0]);
    case 'char':
    case 'run':
    case 'extend':
      return step.test.firstBytes;
    case 'assert':
      return step.assertion === 'line-end' ? bit(END) | bit(regex.terminator) | (regex.crlf ? bit(CR) : 0n) : 0n;
    case 'fail':
      return 0n;
    default:
      return passesTo(step).length > 0 ? 0n : EVERY_BYTE;
  }
}

export function firstBytes(leading: readonly Step[], regex: Regex): bigint {
  return leading.reduce((all, step) => all | ownBytes(step, regex), 0n);
}
