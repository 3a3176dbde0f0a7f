import type { Kernel } from '../../kernel/kernel.js';
import type { RequiredLiterals } from '../../match/matcher.js';
import { spellerOf } from './spellings.js';

/** A few small files are decoded in less time than it takes to make a scanner. */
const BYTES_BEFORE_SCANNER = 128 << 10;
/** The kernel counts lines in 32 bits. */
const MAX_LINES = 2 ** 31 - 1;

/** The lines that hold one of the literals, and this many before and after each. */
export interface WantedLines {
  readonly literals: RequiredLiterals;
  readonly before: number;
  readonly after: number;
  /** Is told how many bytes the other lines have lost. */
  onEmptied(bytes: number): void;
}

/**
 * Decoding takes several times as long as a search for a rare word. So legacy text is scanned as it is stored, and the lines
 * that are not wanted are emptied before they are decoded. Their line ends stay, for the line numbers.
 */
export class LinePrefilter {
  readonly #kernel: Kernel;
  readonly #wanted: WantedLines;
  readonly #byEncoding = new Map<string, { bytesSeen: number; scanner?: number }>();

  constructor(kernel: Kernel, wanted: WantedLines) {
    this.#kernel = kernel;
    this.#wanted = wanted;
  }

  /** Shortens a chunk in place, if it lies in the kernel. Only the result may be used, since the kernel's memory may grow. */
  apply(chunk: Buffer, encoding: string): Buffer {
    const kernel = this.#kernel;
    if (chunk.buffer !== kernel.bytes.buffer) return chunk;
    const [from, to] = [chunk.byteOffset, chunk.byteOffset + chunk.length];
    const scanner = this.#scannerFor(encoding, chunk.length);
    if (scanner === undefined) return kernel.bytes.subarray(from, to);
    const { before, after } = this.#wanted;
    const end = kernel.loops.emptyLines(scanner, from, to, Math.min(before, MAX_LINES), Math.min(after, MAX_LINES));
    this.#wanted.onEmptied(to - end);
    return kernel.bytes.subarray(from, end);
  }

  #scannerFor(encoding: string, bytes: number): number | undefined {
    let state = this.#byEncoding.get(encoding);
    if (state === undefined) this.#byEncoding.set(encoding, (state = { bytesSeen: 0 }));
    if (state.bytesSeen < BYTES_BEFORE_SCANNER && (state.bytesSeen += bytes) >= BYTES_BEFORE_SCANNER) {
      const spell = spellerOf(encoding);
      state.scanner = spell && this.#wanted.literals.scannerFor(spell);
    }
    return state.scanner;
  }
}
