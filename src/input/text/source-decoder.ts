// This folder decides what a source's bytes are, and turns them into UTF-8. head.ts has the rules for its first bytes, and
// guess.ts asks the detector at its first bytes beyond ASCII. decoders.ts converts, and line-prefilter.ts spares it the lines
// that cannot match. The `SourceDecoder` applies them all to a source that arrives in chunks.
import { describeError, errorCode, SearchError } from '../../base/errors.js';
import { LF } from '../../base/utf8.js';
import { HOLDS_NON_ASCII } from '../../kernel/assembly/layout.js';
import type { Kernel } from '../../kernel/kernel.js';
import { CHUNK_BYTES } from '../descriptor.js';
import { isDocumentName } from '../documents/kinds.js';
import type { ReaderHooks } from '../hooks.js';
import { type Receiver, type Source, type SourceName, warningAbout } from '../receiver.js';
import type { InputSpec } from '../spec.js';
import { recognise } from '../unpack/formats.js';
import { createDecoder, crLineDecoder, type Decoder, nulToLineFeed } from './decoders.js';
import { firstNonAscii, guessEncoding, guessNotice, OPENING_BYTES, openingOf } from './guess.js';
import {
  type DetectedEncoding,
  encodingOfHead,
  endsLinesAtCr,
  isBinary,
  isPdf,
  isPlainAscii,
  SAMPLE_BYTES,
  stageAfterAsciiHead,
  type TextStage,
} from './head.js';
import { createLinePrefilter, type LinePrefilter } from './line-prefilter.js';

/** Says whether a source is searched, from its first bytes as stored and as decoded. */
export type HeadTest = (stored: Buffer, decoded: Buffer) => boolean;

/** What follows a chunk. `pause`: perhaps more, but not soon, so whole lines must not be held back for it. */
export type AfterChunk = 'more' | 'pause' | 'end';

/** `head`: nothing is known yet. `done`: no more of the source is wanted. */
type Stage = 'head' | TextStage | 'done';

/** What a source's first bytes decide. */
interface Head {
  readonly stage: TextStage;
  readonly detected: DetectedEncoding | undefined;
  /** If set, it has consumed `DECODED_HEAD_BYTES` after the mark, and `text` is what it made of them. */
  readonly decode: Decoder | undefined;
  readonly text: Buffer;
  readonly binary: boolean;
  readonly endsLinesAtCr: boolean;
}

/** A fixed amount, which fits a sample after any byte order mark, so that the size of chunks cannot sway the result. */
const DECODED_HEAD_BYTES = SAMPLE_BYTES - 4;
const NOTHING: Buffer = Buffer.alloc(0);

/**
 * Passes sources to a receiver, one after another: `open`, any number of chunks, `close`. A method that returns false
 * wants no more of the source.
 */
export class SourceDecoder {
  readonly #spec: InputSpec;
  readonly #kernel: Kernel;
  readonly #hooks: ReaderHooks;
  readonly #stageAfterAscii: TextStage | undefined;
  readonly #linePrefilter: LinePrefilter | undefined;

  #receiver: Receiver | undefined;
  #source: Source = { path: '', members: [], binary: false };
  #headTest: HeadTest | undefined;
  #stage: Stage = 'done';
  #hasBegun = false;
  /** Stays true if the receiver throws, after which it must get no more of this source. */
  #isDelivering = false;
  #decode: Decoder | undefined;
  /** What `#decode` reads, unless it only converts NULs. */
  #encoding: string | undefined;
  /** Set if CR ends the lines. It follows `#decode`. */
  #convertLineEnds: Decoder | undefined;
  #markLength = 0;
  /** The start of the source, while its encoding is open. */
  #opening = '';
  /** Bytes that are held back until there are enough to detect their encoding. */
  #held = NOTHING;
  /** The current chunk, if it lies in the receiver's memory and so can be committed without a copy. */
  #inPlace: Buffer | undefined;

  constructor(spec: InputSpec, kernel: Kernel, hooks: ReaderHooks) {
    this.#spec = spec;
    this.#kernel = kernel;
    this.#hooks = hooks;
    this.#linePrefilter = hooks.wantedLines && createLinePrefilter(kernel, hooks.wantedLines);
    this.#stageAfterAscii = stageAfterAsciiHead(spec);
  }

  /** Whether the text of the current or last source is other than its bytes. That is certain only after its end. */
  get changesText(): boolean {
    return this.#markLength > 0 || this.#decode !== undefined || this.#convertLineEnds !== undefined;
  }

  /** The receiver's `begin` is called once the first bytes have shown whether `source` is binary. */
  open(receiver: Receiver, source: Source, headTest?: HeadTest): void {
    this.#receiver = receiver;
    this.#source = source;
    this.#headTest = headTest;
    this.#stage = 'head';
    this.#isDelivering = false;
    this.#decode = this.#encoding = this.#convertLineEnds = undefined;
    this.#markLength = 0;
    this.#held = NOTHING;
  }

  /** Opens plain text in its middle. The caller begins and ends the source with the receiver. */
  resume(receiver: Receiver, source: Source, stage: TextStage, head: Buffer): void {
    this.open(receiver, source);
    this.#opening = openingOf(head);
    this.#stage = stage;
  }

  /** The stage after these first bytes, if they start text that is searched exactly as it is stored. */
  stageIfPlain(bytes: Buffer, headTest: HeadTest | undefined): TextStage | undefined {
    const head = this.#examineHead(bytes, headTest);
    const isPlain = head && !head.binary && !head.detected?.markLength && !head.decode && !head.endsLinesAtCr;
    return isPlain ? head.stage : undefined;
  }

  /** Takes a chunk that was read into the memory that the receiver reserved at `address`. */
  commit(address: number, length: number, after: AfterChunk): boolean {
    const receiver = this.#receiver;
    if (receiver === undefined) return false;
    const isLast = after === 'end';
    this.#isDelivering = true;
    if (this.#takesFastPath(receiver, address, length, isLast)) {
      return this.#endChunk(this.#stage !== 'done' && receiver.commit(length, isLast) && !isLast);
    }
    this.#inPlace = this.#kernel.bytes.subarray(address, address + length);
    return this.#takeSlowPath(this.#inPlace, after);
  }

  /** Takes a chunk from outside the kernel, and keeps no reference to it. */
  push(chunk: Uint8Array, after: AfterChunk): boolean {
    let wantsMore = true;
    for (let at = 0; at < chunk.length && wantsMore && this.#receiver; at += CHUNK_BYTES) {
      const piece = chunk.length > CHUNK_BYTES ? chunk.subarray(at, at + CHUNK_BYTES) : chunk;
      const address = this.#receiver.reserve(piece.length);
      this.#kernel.bytes.set(piece, address);
      wantsMore = this.commit(address, piece.length, at + piece.length < chunk.length ? 'more' : after);
    }
    return wantsMore;
  }

  /** Delivers what was held back, and ends the source. */
  close(): void {
    this.#takeSlowPath(NOTHING, 'end');
    const receiver = this.#hasBegun ? this.#receiver : undefined;
    this.#receiver = undefined;
    this.#hasBegun = false;
    receiver?.end();
  }

  /**
   * Ends the current source, if any, so that its matches so far are kept, and warns of `error`. Bugs and write errors are
   * thrown again, since they end the whole search.
   */
  fail(name: SourceName, error: unknown, warns = true): void {
    const isWriteError = error instanceof Error && 'syscall' in error && error.syscall === 'write';
    if (isWriteError || !(error instanceof SearchError || errorCode(error) !== undefined)) throw error;
    const isUntouched = this.#stage === 'head' && this.#held.length === 0;
    if (this.#isDelivering || isUntouched) this.#stage = 'done';
    try {
      this.close();
    } catch (later) {
      this.#stage = 'done';
      this.fail(name, later);
    }
    // Cancelling cuts the data short, which must not be reported as damage.
    if (warns && !this.#hooks.isCancelled?.()) this.#hooks.warn(warningAbout(name, describeError(error)));
  }

  /** Converts an offset in the last source's text to one in its stored bytes; Infinity if it was decoded. */
  storedOffset(textOffset: number): number {
    return this.#decode === undefined ? this.#markLength + textOffset : Infinity;
  }

  /** Nearly every chunk needs no decoding, and only the kernel has to look at it. Begins the source if it is the first. */
  #takesFastPath(receiver: Receiver, address: number, length: number, isLast: boolean): boolean {
    if (this.#convertLineEnds !== undefined) return false;
    if (this.#stage === 'settled') return this.#decode === undefined;
    if (this.#stage === 'done' || this.#held.length > 0) return false;
    const { loops } = this.#kernel;
    if (this.#stage === 'ascii') return (loops.classifyBytes(address, address + length) & HOLDS_NON_ASCII) === 0;
    if (this.#stageAfterAscii === undefined || this.#headTest !== undefined) return false;
    if ((!isLast && length < SAMPLE_BYTES) || !isPlainAscii(this.#kernel, address, address + length, this.#spec))
      return false;
    if (!isLast) this.#opening = this.#kernel.bytes.toString('latin1', address, address + OPENING_BYTES);
    this.#stage = this.#begin(receiver, false) ? this.#stageAfterAscii : 'done';
    return true;
  }

  #takeSlowPath(chunk: Buffer, after: AfterChunk): boolean {
    const receiver = this.#receiver;
    if (receiver === undefined || this.#stage === 'done') return false;
    this.#isDelivering = true;
    const bytes = this.#held.length === 0 ? chunk : Buffer.concat([this.#held, chunk]);
    this.#held = NOTHING;
    return this.#endChunk(this.#take(receiver, bytes, after) && after !== 'end');
  }

  #endChunk(wantsMore: boolean): boolean {
    this.#isDelivering = false;
    if (!wantsMore) this.#stage = 'done';
    return wantsMore;
  }

  #take(receiver: Receiver, bytes: Buffer, after: AfterChunk): boolean {
    if (this.#stage === 'head') return this.#takeHead(receiver, bytes, after);
    if (this.#stage === 'ascii') return this.#takeAfterAscii(receiver, bytes, after);
    return this.#deliver(receiver, this.#decode?.(this.#wantedOf(bytes), after === 'end') ?? bytes, after);
  }

  #wantedOf(bytes: Buffer): Buffer {
    if (this.#encoding === undefined || this.#convertLineEnds !== undefined) return bytes;
    return this.#linePrefilter?.(bytes, this.#encoding) ?? bytes;
  }

  /** Undefined if `headTest` rejects the source. */
  #examineHead(bytes: Buffer, headTest: HeadTest | undefined, isUtf8 = false): Head | undefined {
    const spec = isUtf8 ? { ...this.#spec, encoding: 'UTF-8' } : this.#spec;
    const detected = encodingOfHead(bytes, spec);
    const stored = detected?.markLength ? bytes.subarray(detected.markLength) : bytes;
    const decode = detected && createDecoder(detected.encoding);
    const text = decode?.(stored.subarray(0, DECODED_HEAD_BYTES), false) ?? stored;
    if (headTest?.(bytes, text) === false) return undefined;
    const binary = isBinary(text, spec.binaryRule);
    const stage = detected === undefined && !binary && !isPdf(bytes, 0) ? 'ascii' : 'settled';
    const mayEndAtCr = spec.detection === 'guess' && !binary && !this.#hooks.keepsCr;
    return { stage, detected, decode, text, binary, endsLinesAtCr: mayEndAtCr && endsLinesAtCr(text) };
  }

  #takeHead(receiver: Receiver, bytes: Buffer, after: AfterChunk): boolean {
    if (!this.#isEnoughToDetect(bytes, after)) return this.#hold(bytes);
    const head = this.#examineHead(bytes, this.#headTest, this.#source.isUtf8);
    if (head === undefined) return false;
    const { detected, decode, text, binary } = head;
    this.#markLength = detected?.markLength ?? 0;
    this.#encoding = decode && detected?.encoding;
    if (binary || this.#spec.binaryRule === 'never' || isPdf(bytes, 0)) this.#tellIfLeftOut(bytes, binary);
    if (!this.#begin(receiver, binary, this.#encoding)) return false;
    this.#stage = head.stage;
    if (head.stage === 'ascii') this.#opening = openingOf(bytes);
    if (head.endsLinesAtCr) this.#convertLineEnds = crLineDecoder();
    if (detected?.isGuessed) this.#tellGuess(detected);
    this.#decode = decode ?? (binary && this.#spec.binaryRule === 'nul-ends-lines' ? nulToLineFeed : undefined);
    if (decode === undefined) return this.#take(receiver, text, after);
    const rest = decode(bytes.subarray(this.#markLength + DECODED_HEAD_BYTES), after === 'end');
    return this.#deliver(receiver, Buffer.concat([text, rest]), after);
  }

  #takeAfterAscii(receiver: Receiver, bytes: Buffer, after: AfterChunk): boolean {
    const asciiLength = firstNonAscii(bytes);
    if (asciiLength === bytes.length) return this.#deliver(receiver, bytes, after);
    const rest = bytes.subarray(asciiLength);
    if (!this.#isEnoughToDetect(rest, after)) {
      return this.#hold(rest) && this.#deliver(receiver, bytes.subarray(0, asciiLength), after);
    }
    // A pause may fall inside a character, whose first bytes would then look invalid.
    const sample = after === 'pause' && rest.length < SAMPLE_BYTES ? rest.subarray(0, this.#afterLastLine(rest)) : rest;
    const guess = guessEncoding(this.#opening, sample);
    this.#decode = createDecoder(guess.encoding, guess.isGuessed);
    this.#encoding = this.#decode && guess.encoding;
    if (guess.isGuessed) this.#tellGuess(guess);
    this.#stage = 'settled';
    return this.#take(receiver, bytes, after);
  }

  #tellIfLeftOut(head: Buffer, isBinaryData: boolean): void {
    if (this.#hooks.leaveOut === undefined) return;
    const { path, members, converted } = this.#source;
    const name = members.at(-1) ?? path;
    const isUnpacked = members.length > 0 || this.#spec.archiveDepth > 0;
    if (!this.#spec.documents && isDocumentName(name)) this.#hooks.leaveOut('documents');
    else if (recognise(converted ? '' : name, head)) this.#hooks.leaveOut(isUnpacked ? 'nestedArchives' : 'archives');
    else if (isBinaryData && this.#spec.skipsBinary) this.#hooks.leaveOut('binary');
  }

  #tellGuess(guess: DetectedEncoding): void {
    if (!guess.isDeclared) this.#hooks.leaveOut?.('guessedEncoding');
    this.#hooks.guessedEncoding?.(warningAbout(this.#source, guessNotice(guess)));
  }

  #isEnoughToDetect(bytes: Buffer, after: AfterChunk): boolean {
    return after === 'end' || bytes.length >= SAMPLE_BYTES || (after === 'pause' && this.#afterLastLine(bytes) > 0);
  }

  #afterLastLine(bytes: Buffer): number {
    const mayEndInNul = this.#spec.binaryRule === 'never' || this.#spec.encoding === 'null-data';
    return Math.max(bytes.lastIndexOf(LF), mayEndInNul ? bytes.lastIndexOf(0) : -1) + 1;
  }

  #hold(bytes: Buffer): boolean {
    this.#held = Buffer.from(bytes);
    return true;
  }

  #begin(receiver: Receiver, binary: boolean, encoding?: string): boolean {
    this.#hasBegun = true;
    return receiver.begin(binary || encoding !== undefined ? { ...this.#source, binary, encoding } : this.#source);
  }

  #deliver(receiver: Receiver, decoded: Buffer, after: AfterChunk): boolean {
    const text = this.#convertLineEnds?.(decoded, after === 'end') ?? decoded;
    if (text === this.#inPlace) return receiver.commit(text.length, after === 'end');
    if (text.length === 0) return true;
    // Pushing may replace the kernel's memory, and overwrite what lies in the receiver's part of it.
    return receiver.push(text.buffer === this.#kernel.bytes.buffer ? Buffer.from(text) : text);
  }
}
