// Leaves what -m did not need of standard input for the next program, as in `{ ug -m1 x; cat; } < file`. Node cannot
// seek, so the search reads by position, and the descriptor is then moved on by reading.
import { fstatSync, readFileSync, readSync } from 'node:fs';
import { CHUNK_BYTES, STANDARD_INPUT } from './descriptor.js';

/** Where standard input stands, if it is a regular file and the system tells, which only Linux does. */
export function standardInputPosition(): number | undefined {
  try {
    if (!fstatSync(STANDARD_INPUT).isFile()) return undefined;
    const position = /^pos:\s*(\d+)/m.exec(readFileSync(`/proc/self/fdinfo/${STANDARD_INPUT}`, 'latin1'));
    return position === null ? undefined : Number(position[1]);
  } catch {
    return undefined;
  }
}

export function skipStandardInput(size: number): void {
  const room = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let left = size, length = 1; left > 0 && length > 0; left -= length) {
    length = readSync(STANDARD_INPUT, room, 0, Math.min(left, room.length), null);
  }
}
