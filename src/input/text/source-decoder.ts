import { describeError, errorCode, SearchError } from '../../base/errors.js';
import type { Kernel } from '../../kernel/kernel.js';
import { HOLDS_NON_ASCII } from '../../kernel/assembly/layout.js';
import { CHUNK_BYTES, LATER_CHUNK_BYTES } from '../descriptor.js';
import type { ReaderHooks } from '../hooks.js';
import { displayName, type Receiver, type Source, type SourceName } from '../receiver.js';
import type { InputSpec } from '../spec.js';
import { createDecoder, kernelConverter, nulToLineFeed, type Decoder, type Utf16Converter } from './decoders.js';
import { firstNonAscii, formOfHead, guessEncoding, isBinary, LINE_FEED, WINDOW_BYTES } from './detect.js';
import { GUESSED_ENCODING, needsNoDecoding } from './encodings.js';

/** What comes after a chunk. `pause`: perhaps more, but not soon, so whole lines must not be held back for it. */
export type Sequel = 'more' | 'pause' | 'end';

/** Says whether a source is searched, from its first bytes as stored and as decoded. */
export type HeadTest = (stored: Buffer, decoded: Buffer) => boolean;

/**
 * `head`: nothing is known yet. `ascii`: text, whose encoding its first other bytes will settle. `settled`: the rest
 * goes through the decoder, if there is one. `over`: no more is wanted.
 */
type Stage = 'head' | 'ascii' | 'settled' | 'over';

const NOTHING: Buffer = Buffer.alloc(0);
export const GUESS_NOTICE =
  'not UTF-8, so it is read as Windows-1252, as are others like it; use --encoding if that is wrong';

/**
 * Turns the stored bytes of a source into what a receiver takes: it tells text from binary, finds the encoding and
 * decodes. One intake serves source after source: `open`, chunks, `close`. A method that returns false wants no more.
 */
export class SourceDecoder {
  readonly #spec: InputSpec;
  readonly #kernel: Kernel;
  readonly #hooks: ReaderHooks;
  /** Where a source goes from a head of plain ASCII; undefined if even that needs decoding. */
  readonly #stageAfterAscii: Stage | undefined;
  readonly #convertedAt: number;
  readonly #fromUtf16: Utf16Converter;
  #hasGuessed = false;

  #receiver: Receiver | undefined;
  #source: Source = { path: '', members: [], binary: false };
  #headTest: HeadTest | undefined;
  #stage: Stage = 'over';
  #hasBegun = false;
  /** Stays true if the receiver throws, after which it must get no more of this source. */
  #isPassingOn = false;
  #decoder: Decoder | undefined;
  #markLength = 0;
  /** Bytes that wait until there are enough of them to judge. */
  #held = NOTHING;
  /** The chunk in hand, if it lies in the receiver's room and can be committed without a copy. */
  #inRoom: Buffer | undefined;

  constructor(spec: InputSpec, kernel: Kernel, hooks: ReaderHooks) {
    this.#spec = spec;
    this.#kernel = kernel;
    this.#hooks = hooks;
    this.#convertedAt = kernel.allocateRoom(1.5 * LATER_CHUNK_BYTES);
    this.#fromUtf16 = kernelConverter(kernel, this.#convertedAt);
    if (spec.encoding === undefined) this.#stageAfterAscii = spec.detection === 'guess' ? 'ascii' : 'settled';
    else if (needsNoDecoding(spec.encoding)) this.#stageAfterAscii = 'settled';
  }

  /** `source` is taken for text until its bytes say otherwise. */
  open(receiver: Receiver, source: Source, headTest?: HeadTest): void {
    this.#receiver = receiver;
    this.#source = source;
    this.#headTest = headTest;
    this.#stage = 'head';
    this.#isPassingOn = false;
    this.#decoder = undefined;
    this.#markLength = 0;
    this.#held = NOTHING;
  }

  /** Takes a chunk that was read into the room that the receiver reserved at `address`. */
  commit(address: number, length: number, sequel: Sequel): boolean {
    const receiver = this.#receiver;
    if (receiver === undefined) return false;
    const isLast = sequel === 'end';
    this.#isPassingOn = true;
    if (this.#passesAsItIs(receiver, address, length, isLast)) {
      return this.#goOn(this.#stage !== 'over' && receiver.commit(length, isLast) && !isLast);
    }
    this.#inRoom = this.#kernel.bytes.subarray(address, address + length);
    return this.#examine(this.#inRoom, sequel);
  }

  /** Takes a chunk from outside the kernel, and keeps no reference to it. */
  push(chunk: Uint8Array, sequel: Sequel): boolean {
    let wantsMore = true;
    for (let at = 0; at < chunk.length && wantsMore && this.#receiver; at += CHUNK_BYTES) {
      const piece = chunk.length > CHUNK_BYTES ? chunk.subarray(at, at + CHUNK_BYTES) : chunk;
      const address = this.#receiver.reserve(piece.length);
      this.#kernel.bytes.set(piece, address);
      wantsMore = this.commit(address, piece.length, at + piece.length < chunk.length ? 'more' : sequel);
    }
    return wantsMore;
  }

  /** Passes on what was held back and ends the source. */
  close(): void {
    this.#examine(NOTHING, 'end');
    this.#end();
  }

  /**
   * Ends the source in hand, if any, so that what was found in it is kept, and warns of `error`. Bugs and faults of the
   * output are thrown again, since they end the whole search.
   */
  fail(name: SourceName, error: unknown, warns = true): void {
    const isOutputFault = error instanceof Error && 'syscall' in error && error.syscall === 'write';
    if (isOutputFault || !(error instanceof SearchError || errorCode(error) !== undefined)) throw error;
    const isUntouched = this.#stage === 'head' && this.#held.length === 0;
    if (this.#isPassingOn || isUntouched) this.#stage = 'over';
    try {
      this.close();
    } catch (later) {
      this.#stage = 'over';
      this.fail(name, later);
    }
    if (warns) this.#hooks.warn({ path: displayName(name), message: describeError(error) });
  }

  /** Where a place in the text lies among the stored bytes; Infinity if decoding has lost track of that. */
  storedOffset(textOffset: number): number {
    return this.#decoder === undefined ? this.#markLength + textOffset : Infinity;
  }

  #end(): void {
    const receiver = this.#hasBegun ? this.#receiver : undefined;
    this.#receiver = undefined;
    this.#hasBegun = false;
    receiver?.end();
  }

  /** The way of nearly every chunk, on which only the kernel looks at the bytes. Begins the source if need be. */
  #passesAsItIs(receiver: Receiver, address: number, length: number, isLast: boolean): boolean {
    if (this.#stage === 'settled') return this.#decoder === undefined;
    if (this.#stage === 'over' || this.#held.length > 0) return false;
    const { loops } = this.#kernel;
    if (this.#stage === 'ascii') return (loops.survey(address, address + length) & HOLDS_NON_ASCII) === 0;
    if (this.#stageAfterAscii === undefined || this.#headTest !== undefined) return false;
    if ((!isLast && length < WINDOW_BYTES) || loops.survey(address, address + length) !== 0) return false;
    this.#stage = this.#begin(receiver, false) ? this.#stageAfterAscii : 'over';
    return true;
  }

  #examine(chunk: Buffer, sequel: Sequel): boolean {
    const receiver = this.#receiver;
    if (receiver === undefined || this.#stage === 'over') return false;
    this.#isPassingOn = true;
    const bytes = this.#held.length === 0 ? chunk : Buffer.concat([this.#held, chunk]);
    this.#held = NOTHING;
    return this.#goOn(this.#take(receiver, bytes, sequel) && sequel !== 'end');
  }

  #goOn(wantsMore: boolean): boolean {
    this.#isPassingOn = false;
    if (!wantsMore) this.#stage = 'over';
    return wantsMore;
  }

  #take(receiver: Receiver, bytes: Buffer, sequel: Sequel): boolean {
    if (this.#stage === 'head') return this.#takeHead(receiver, bytes, sequel);
    if (this.#stage === 'ascii') return this.#takeUnsettled(receiver, bytes, sequel);
    return this.#deliver(receiver, this.#decoder?.(bytes, sequel === 'end') ?? bytes, sequel);
  }

  #takeHead(receiver: Receiver, bytes: Buffer, sequel: Sequel): boolean {
    if (!this.#isEnoughToJudge(bytes, sequel)) return this.#hold(bytes);
    const form = formOfHead(bytes, this.#spec);
    this.#markLength = form?.markLength ?? 0;
    const stored = this.#markLength > 0 ? bytes.subarray(this.#markLength) : bytes;
    const decoder = form && createDecoder(form.encoding, this.#fromUtf16);
    // A decoded head is judged alone, since how much text the rest of the chunk adds depends on the chunk's size.
    const head = decoder ? Buffer.from(decoder(stored.subarray(0, WINDOW_BYTES - 4), false)) : stored;
    if (this.#headTest?.(bytes, head) === false) return false;
    const binary = isBinary(head, this.#spec.binaryRule);
    if (!this.#begin(receiver, binary)) return false;
    this.#stage = form === undefined && !binary ? 'ascii' : 'settled';
    this.#decoder = decoder ?? (binary && this.#spec.binaryRule === 'nul-ends-lines' ? nulToLineFeed : undefined);
    if (decoder === undefined) return this.#take(receiver, stored, sequel);
    const rest = decoder(stored.subarray(WINDOW_BYTES - 4), sequel === 'end');
    return this.#deliver(receiver, Buffer.concat([head, rest]), sequel);
  }

  #takeUnsettled(receiver: Receiver, bytes: Buffer, sequel: Sequel): boolean {
    const asciiLength = firstNonAscii(bytes);
    if (asciiLength === bytes.length) return this.#deliver(receiver, bytes, sequel);
    const rest = bytes.subarray(asciiLength);
    if (!this.#isEnoughToJudge(rest, sequel)) {
      return this.#hold(rest) && this.#deliver(receiver, bytes.subarray(0, asciiLength), sequel);
    }
    // A pause may fall inside a character, whose first bytes would then look stray.
    const sample =
      sequel === 'pause' && rest.length < WINDOW_BYTES ? rest.subarray(0, this.#afterLastLine(rest)) : rest;
    if (guessEncoding(sample) === GUESSED_ENCODING) {
      this.#decoder = createDecoder(GUESSED_ENCODING);
      this.#noteGuess(displayName(this.#source));
    }
    this.#stage = 'settled';
    return this.#take(receiver, bytes, sequel);
  }

  /** Tells the user of the first guess only. */
  #noteGuess(path: string): void {
    if (!this.#hasGuessed) this.#hooks.guessedEncoding?.({ path, message: GUESS_NOTICE });
    this.#hasGuessed = true;
  }

  #isEnoughToJudge(bytes: Buffer, sequel: Sequel): boolean {
    return sequel === 'end' || bytes.length >= WINDOW_BYTES || (sequel === 'pause' && this.#afterLastLine(bytes) > 0);
  }

  #afterLastLine(bytes: Buffer): number {
    const mayEndInNul = this.#spec.binaryRule === 'never' || this.#spec.encoding === 'null-data';
    return Math.max(bytes.lastIndexOf(LINE_FEED), mayEndInNul ? bytes.lastIndexOf(0) : -1) + 1;
  }

  #hold(bytes: Buffer): boolean {
    this.#held = Buffer.from(bytes);
    return true;
  }

  #begin(receiver: Receiver, binary: boolean): boolean {
    this.#hasBegun = true;
    return receiver.begin(binary ? { ...this.#source, binary } : this.#source);
  }

  #deliver(receiver: Receiver, text: Buffer, sequel: Sequel): boolean {
    if (text === this.#inRoom) return receiver.commit(text.length, sequel === 'end');
    if (text.length === 0) return true;
    if (text.buffer !== this.#kernel.bytes.buffer) return receiver.push(text);
    // Making room may replace the kernel's memory, and overwrite what lies in the receiver's room.
    const { byteOffset, length } = text;
    if (byteOffset !== this.#convertedAt) return receiver.push(Buffer.from(text));
    const address = receiver.reserve(length);
    this.#kernel.bytes.copyWithin(address, byteOffset, byteOffset + length);
    return receiver.commit(length);
  }
}
