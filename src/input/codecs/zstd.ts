// Zstandard, through the reference decoder as the zstddec package compiles it to WebAssembly. The package's own wrapper
// is not used: it loops for ever on damaged data, cannot wait for input, and loads Node's HTTP client to start.
import { readFileSync } from 'node:fs';
import { resolvePackage } from '../../package-files.js';
import type { ByteStream } from '../unpack/byte-stream.js';
import { corrupt, tooLarge } from '../unpack/faults.js';

interface ZstdExports {
  readonly memory: WebAssembly.Memory;
  malloc(size: number): number;
  ZSTD_createDCtx(): number;
  ZSTD_freeDCtx(context: number): number;
  /** Returns how much input it wants, with the next block's header: 0 at a frame's end, or a negated error code. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

const BLOCK_BYTES = 128 << 10;
const BLOCK_HEADER_BYTES = 3;
/** The decoder's own limit, which is also that of the zstd command without `--long`. */
const WINDOW_LIMIT = 128 << 20;
const WINDOW_TOO_LARGE = -16;
const CAUSES = new Map([
  [-10, 'other data follows its end'],
  [-22, 'wrong checksum'],
  [-32, 'it needs a dictionary'],
]);

let compiled: WebAssembly.Module | undefined;
/** Streams inside one another need an engine each: growing one's memory would pull away what it has lent. */
const idleEngines: Engine[] = [];

export async function* unzstd(input: ByteStream): AsyncGenerator<Buffer> {
  const engine = idleEngines.pop() ?? new Engine();
  const context = engine.exports.ZSTD_createDCtx();
  try {
    for (let wanted = 1; wanted > 0 || (await input.skipPadding());) {
      // The decoder does not say how much it wrote before a fault, so it gets one block at a time.
      const length = wanted > 2 * BLOCK_HEADER_BYTES ? wanted - BLOCK_HEADER_BYTES : Math.max(wanted, 1);
      const bytes = (await input.peek(1)).subarray(0, length);
      const { status, used, output } = engine.step(context, bytes);
      if (status === WINDOW_TOO_LARGE) throw tooLarge('the zstd window', WINDOW_LIMIT);
      if (status < 0) throw corrupt('zstd', CAUSES.get(status) ?? 'a block is damaged');
      if (bytes.length === 0 && output.length === 0) throw input.shortage();
      input.consume(used);
      wanted = status;
      if (output.length > 0) yield output;
    }
  } finally {
    engine.exports.ZSTD_freeDCtx(context);
    idleEngines.push(engine);
  }
}

class Engine {
  readonly exports: ZstdExports;
  readonly #input: number;
  readonly #output: number;
  /** Two C structures, for the input and the output: address, size and position. */
  readonly #cursors: number;

  constructor() {
    compiled ??= compile();
    const imports = { env: { emscripten_notify_memory_growth: () => undefined } };
    this.exports = new WebAssembly.Instance(compiled, imports).exports as ZstdExports;
    this.#input = this.exports.malloc(BLOCK_BYTES);
    this.#output = this.exports.malloc(BLOCK_BYTES);
    this.#cursors = this.exports.malloc(24);
  }

  step(context: number, bytes: Buffer): { status: number; used: number; output: Buffer } {
    const { memory } = this.exports;
    const length = bytes.copy(Buffer.from(memory.buffer, this.#input, BLOCK_BYTES));
    new Int32Array(memory.buffer, this.#cursors).set([this.#input, length, 0, this.#output, BLOCK_BYTES, 0]);
    const status = this.exports.ZSTD_decompressStream(context, this.#cursors + 12, this.#cursors);
    const cursors = new Int32Array(memory.buffer, this.#cursors);
    return { status, used: cursors[2], output: Buffer.from(memory.buffer, this.#output, cursors[5]) };
  }
}

/** The module is a Base64 string in the package's source, whose version is pinned for that reason. */
function compile(): WebAssembly.Module {
  const source = readFileSync(resolvePackage('zstddec/stream'), 'latin1');
  const start = source.indexOf('"AGFzbQ') + 1;
  return new WebAssembly.Module(Buffer.from(source.slice(start, source.indexOf('"', start)), 'base64'));
}
