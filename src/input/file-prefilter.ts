import { closeSync, readSync } from 'node:fs';
import { MAX_NEEDLE_LENGTH } from '../kernel/assembly/layout.js';
import type { Kernel } from '../kernel/kernel.js';
import type { RequiredLiterals } from '../match/matcher.js';
import { CHUNK_BYTES } from './descriptor.js';
import type { SeekableInput } from './input.js';
import { descriptorOf, RegularFile } from './kinds/regular-file.js';
import { hasMagic, type InputFile, type InputSpec } from './spec.js';
import {
  isPdf,
  isPlainAscii,
  mayBeIso2022,
  mayBeUtf16Or32,
  mayEndLinesAtCr,
  stageAfterAsciiHead,
} from './text/head.js';

/** The scan of a large file has no checkpoints, so it must be short. */
const MAX_FILE_BYTES = 32 << 20;
/** Skipping a file saves about this share of the time that it takes to read and scan it. */
const SAVED_SHARE = 1 / 4;
const NONE = -1;

interface PrefilterRules {
  readonly literals: RequiredLiterals;
  /** False if the search may stop early in a file without a match. */
  readonly scansLargeFiles: boolean;
  /** Is told the size of each file that is skipped. */
  readonly skipped: { add(bytes: number): void };
}

/**
 * Most files of a tree lack the literals that a match needs. One scan of the stored bytes shows that, and saves detecting
 * the encoding, counting lines and starting the searcher.
 */
export class FilePrefilter {
  readonly #spec: InputSpec;
  readonly #kernel: Kernel;
  readonly #literals: RequiredLiterals;
  readonly #skipped: PrefilterRules['skipped'];
  /** A literal may hold the LF that a CR becomes. */
  readonly #mindsLineEnds: boolean;
  /** Decoding a legacy encoding adds no ASCII, but may produce any other literal. */
  readonly #mindsLegacyText: boolean;
  /** Where the later chunks of a large file are read to. Undefined if large files are not scanned. */
  readonly #laterChunk: number | undefined;
  /** A large file that may match is read twice. So that this never loses more than was saved, only this much is scanned. */
  #spareBytes = 0;
  /** Of the file that `skipSmallFiles` is at. */
  #descriptor = NONE;
  #length = NONE;

  /** Undefined if the options make every file need decoding or a magic test. */
  static create(spec: InputSpec, kernel: Kernel, rules: PrefilterRules): FilePrefilter | undefined {
    const stage = stageAfterAsciiHead(spec);
    return stage === undefined || hasMagic(spec)
      ? undefined
      : new FilePrefilter(spec, kernel, rules, stage === 'ascii');
  }

  private constructor(spec: InputSpec, kernel: Kernel, rules: PrefilterRules, guesses: boolean) {
    this.#spec = spec;
    this.#kernel = kernel;
    this.#literals = rules.literals;
    this.#skipped = rules.skipped;
    this.#mindsLineEnds = guesses && rules.literals.mayHoldLineFeed;
    this.#mindsLegacyText = guesses && !rules.literals.areAscii;
    this.#laterChunk = rules.scansLargeFiles ? kernel.allocateUninitialized(CHUNK_BYTES) : undefined;
  }

  /** Whether the file is certain to hold no match. Its first chunk lies in the given range of the kernel. */
  skips(input: SeekableInput, from: number, to: number): boolean {
    if (this.#mayMatch(from, to)) return false;
    const size = to - from < CHUNK_BYTES ? to - from : this.#scanLargeFile(input, from, to);
    if (size !== undefined) this.#count(size);
    return size !== undefined;
  }

  /**
   * Does as `skips` for the files on disk from `first` on, reading each to `address`, until one is large or may match. Returns
   * its index. This is the loop in which a tree search spends its time. It is flat and only returns in the rare cases, so that
   * V8 optimises it quickly and once.
   */
  skipSmallFiles(files: readonly InputFile[], first: number, address: number): number {
    const { bytes } = this.#kernel;
    for (let index = first; index < files.length; index++) {
      const file = files[index];
      if (file.kind !== 'disk' || file.descriptor !== undefined) return index;
      if (file.isNamed && this.#spec.namedArchiveDepth) return index;
      try {
        this.#descriptor = descriptorOf(file, this.#spec.cwd);
        this.#length = NONE;
        this.#length = readSync(this.#descriptor, bytes, address, CHUNK_BYTES, 0);
      } catch {
        // The reader meets the error again, and reports it.
        return index;
      }
      if (this.#length === CHUNK_BYTES || this.#mayMatch(address, address + this.#length)) return index;
      closeSync(this.#descriptor);
      this.#descriptor = NONE;
      this.#count(this.#length);
    }
    return files.length;
  }

  /** The file at which `skipSmallFiles` has stopped, if that has opened it, and the length of its first chunk, if read. */
  takeStartedFile(file: InputFile): { input: SeekableInput; length: number | undefined } | undefined {
    if (this.#descriptor === NONE) return undefined;
    const input = new RegularFile(file, this.#spec.cwd, this.#descriptor);
    this.#descriptor = NONE;
    return { input, length: this.#length === NONE ? undefined : this.#length };
  }

  #mayMatch(from: number, to: number): boolean {
    const kernel = this.#kernel;
    // The decoder must see a PDF to report that it was not read as one. It sees other packed files for their NULs.
    if (this.#literals.findNeedle(from, to) < to || isPdf(kernel.bytes, from)) return true;
    if (this.#mindsLineEnds && mayEndLinesAtCr(kernel, from, to)) return true;
    return this.#mindsLegacyText
      ? kernel.loops.classifyBytes(from, to) !== 0 || mayBeIso2022(kernel, from, to)
      : mayBeUtf16Or32(kernel, from, to);
  }

  #count(size: number): void {
    this.#spareBytes += SAVED_SHARE * size;
    this.#skipped.add(size);
  }

  /** Takes only plain ASCII. Its size is what a search would count, so the totals do not depend on what is scanned. */
  #scanLargeFile(input: SeekableInput, from: number, to: number): number | undefined {
    const [kernel, literals, address] = [this.#kernel, this.#literals, this.#laterChunk];
    if (address === undefined || this.#spareBytes < CHUNK_BYTES) return undefined;
    const most = Math.min(this.#spareBytes, MAX_FILE_BYTES);
    if (!isPlainAscii(kernel, from, to, this.#spec) || input.size() > most) return undefined;
    // The chunks overlap, so that no needle is cut.
    const step = CHUNK_BYTES - MAX_NEEDLE_LENGTH;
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
