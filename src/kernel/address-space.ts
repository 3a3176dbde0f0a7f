// How the kernels share the address space when `ulimit -v` bounds it.
//
// V8 sets 10 GiB of addresses aside for each WebAssembly memory, so that the processor catches an access out of bounds.
// Under `CHECKS_BOUNDS_FLAG` it sets aside only the memory's maximum. The commands start again with that flag.
import { readFileSync } from 'node:fs';
import { IS_LINUX } from '../base/system.js';

const GIB = 2 ** 30;
/** A limit from here on is as good as none. */
const AMPLE_BYTES = 2048 * GIB;
/** What Node sets aside for itself, and for each further thread. */
const PROCESS_BYTES = GIB;
const THREAD_BYTES = 0.7 * GIB;
/** A thread may have a second kernel, or a decompressor with a memory of its own. */
const MEMORIES_PER_THREAD = 2;

function readLimit(): number {
  try {
    const limits = IS_LINUX ? readFileSync('/proc/self/limits', 'utf8') : '';
    return Number(/^Max address space +(\d+)/m.exec(limits)?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

const limit = readLimit();

export const CHECKS_BOUNDS_FLAG = '--disable-wasm-trap-handler';
export const IS_ADDRESS_SPACE_SCARCE = limit < AMPLE_BYTES;
/** Of one kernel. Below 2 GiB, addresses are positive 32-bit integers, which V8 keeps unboxed. */
export const MAX_MEMORY_BYTES = Math.min(2 * GIB - 1, limit / 8);
/** V8 ends the process if it finds no addresses for a new thread. */
export const MAX_THREADS_IN_ADDRESS_SPACE = Math.max(
  1,
  Math.floor((limit - PROCESS_BYTES) / (THREAD_BYTES + MEMORIES_PER_THREAD * MAX_MEMORY_BYTES)),
);
