import type { Kernel } from '../kernel/kernel.js';
import type { RequiredLiterals } from '../match/matcher.js';
import { CHUNK_BYTES } from './descriptor.js';
import type { SeekableInput } from './input.js';
import { hasMagic, type InputSpec } from './spec.js';
import { mayBeIso2022, mayBeUtf16Or32, mayEndLinesAtCr, stageAfterAsciiHead } from './text/detect.js';
import { isPlainAscii } from './text/head.js';

/** The scan of a large file has no checkpoints, so it must be short. */
const LARGEST_FILE_BYTES = 32 << 20;
/** Skipping a file saves about this share of the time that it takes to read and scan it. */
const SAVED_SHARE = 1 / 4;

/**
 * Most files of a tree lack the literals that a match needs. One scan of the stored bytes shows that, and saves detecting
 * the encoding, counting lines and starting the searcher.
 */
export class FilePrefilter {
  readonly #spec: InputSpec;
  readonly #kernel: Kernel;
  readonly #literals: RequiredLiterals;
  readonly #guesses: boolean;
  /** Where the later chunks of a large file are read to. Undefined if large files are not scanned. */
  readonly #laterChunk: number | undefined;
  /** A large file that may match is read twice. So that this never loses more than was saved, only this much is scanned. */
  #spareBytes = 0;

  /** Undefined if the options make every file need decoding or a magic test. */
  static create(
    spec: InputSpec,
    kernel: Kernel,
    literals: RequiredLiterals,
    scansLargeFiles: boolean,
  ): FilePrefilter | undefined {
    if (stageAfterAsciiHead(spec) === undefined || hasMagic(spec)) return undefined;
    return new FilePrefilter(spec, kernel, literals, scansLargeFiles && literals.longest < CHUNK_BYTES / 2);
  }

  private constructor(spec: InputSpec, kernel: Kernel, literals: RequiredLiterals, scansLargeFiles: boolean) {
    this.#spec = spec;
    this.#kernel = kernel;
    this.#literals = literals;
    this.#guesses = stageAfterAsciiHead(spec) === 'ascii';
    this.#laterChunk = scansLargeFiles ? kernel.allocateUninitialized(CHUNK_BYTES) : undefined;
  }

  /** The file's size if it is certain to hold no match. Its first chunk lies in the given range of the kernel. */
  sizeIfUnmatched(input: SeekableInput, from: number, to: number): number | undefined {
    const isSmall = to - from < CHUNK_BYTES;
    const size = isSmall ? this.#scanSmallFile(from, to) : this.#scanLargeFile(input, from, to);
    this.#spareBytes += SAVED_SHARE * (size ?? 0);
    return size;
  }

  #scanSmallFile(from: number, to: number): number | undefined {
    const kernel = this.#kernel;
    if (this.#literals.findNeedle(from, to) < to) return undefined;
    // A literal may hold the LF that a CR becomes.
    if (this.#guesses && mayEndLinesAtCr(kernel, from, to)) return undefined;
    // Decoding a legacy encoding adds no ASCII, but may produce any other literal.
    const mayMatchDecoded =
      this.#guesses && !this.#literals.areAscii
        ? kernel.loops.classifyBytes(from, to) !== 0 || mayBeIso2022(kernel, from, to)
        : mayBeUtf16Or32(kernel, from, to);
    return mayMatchDecoded ? undefined : to - from;
  }

  /** Takes only plain ASCII. Its size is what a search would count, so the totals do not depend on what is scanned. */
  #scanLargeFile(input: SeekableInput, from: number, to: number): number | undefined {
    const [kernel, literals, address] = [this.#kernel, this.#literals, this.#laterChunk];
    if (address === undefined || this.#spareBytes < CHUNK_BYTES) return undefined;
    const most = Math.min(this.#spareBytes, LARGEST_FILE_BYTES);
    if (literals.findNeedle(from, to) < to || !isPlainAscii(kernel, from, to, this.#spec)) return undefined;
    if (input.size() > most) return undefined;
    // The chunks overlap, so that no needle is cut.
    const step = CHUNK_BYTES - literals.longest;
    let position = step;
    for (; position < most; position += step) {
      const length = input.read(kernel.bytes, address, CHUNK_BYTES, position);
      const end = address + length;
      if (literals.findNeedle(address, end) < end || kernel.loops.classifyBytes(address, end) !== 0) break;
      if (length < CHUNK_BYTES) return position + length;
    }
    this.#spareBytes -= position;
    return undefined;
  }
}
