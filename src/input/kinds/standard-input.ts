import { fstatSync, readFileSync, readSync } from 'node:fs';
import { ignoringSystemErrors } from '../../base/location.js';
import { CHUNK_BYTES, STANDARD_INPUT } from '../descriptor.js';
import type { OpenContext, OpenInput, SequentialInput } from '../input.js';
import { liveChunks, liveInput } from './stream.js';

export function openStandardInput({ spec, hooks }: OpenContext): OpenInput {
  if (hooks.callerInput !== undefined) return liveChunks(spec.label, hooks.callerInput);
  hooks.beforeWait?.();
  const input = liveInput(spec.label, STANDARD_INPUT, hooks);
  const start = hooks.consumedBytes && ignoringSystemErrors(currentPosition);
  return start === undefined ? input : leavingRest(input, start);
}

/**
 * Lets -m leave the rest of a redirected file for the next program, as in `{ ug -m1 x; cat; } < file`. Node cannot seek,
 * so this reads by position, and at the end moves the descriptor on by reading.
 */
function leavingRest(input: SequentialInput, start: number): SequentialInput {
  let consumed = 0;
  return {
    ...input,
    isLive: false,
    read(target, at, length) {
      const received = readSync(STANDARD_INPUT, target, at, length, start + consumed);
      consumed += received;
      return received;
    },
    consumeOnly: (length) => void (consumed = Math.min(consumed, length)),
    close: () => skip(consumed),
  };
}

/** The descriptor's position, if it is a regular file and the system tells, which only Linux does. */
function currentPosition(): number | undefined {
  if (!fstatSync(STANDARD_INPUT).isFile()) return undefined;
  const position = /^pos:\s*(\d+)/m.exec(readFileSync(`/proc/self/fdinfo/${STANDARD_INPUT}`, 'latin1'));
  return position === null ? undefined : Number(position[1]);
}

function skip(size: number): void {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let left = size, length = 1; left > 0 && length > 0; left -= length) {
    length = readSync(STANDARD_INPUT, buffer, 0, Math.min(left, buffer.length), null);
  }
}
