// ripgrep's binary detection. It looks for a NUL in each buffer before it searches that buffer, so which matches it
// prints depends on where its buffers end. The same ends are worked out here, whatever the size of our own chunks.
import { LF } from '../base/utf8.js';
import type { Kernel } from '../kernel/kernel.js';
import type { OpenInput } from './input.js';
import type { FirstNul, Receiver, Source } from './receiver.js';
import type { InputFile, NulAction, NulDetection } from './spec.js';
import { nulToLineFeed } from './text/decoders.js';

const BUFFER_BYTES = 64 << 10;
/** A buffer grows by this factor when one line fills it. */
const BUFFER_GROWTH = 3;
const DECODED_READ_BYTES = 8 << 10;
const NOTHING: Buffer = Buffer.alloc(0);

/** Stands before a receiver, and passes it each source with a `FirstNul`. It holds back the text of an unfinished read. */
export class NulDetector implements Receiver {
  readonly #spec: NulDetection;
  readonly #named: ReadonlySet<string>;
  readonly #kernel: Kernel;

  #receiver!: Receiver;
  #action: NulAction = 'convert';
  #access: OpenInput['access'] = 'seekable';
  /** Each chunk is all that a read of a pipe gave, so it ends one of ripgrep's reads too. */
  #isLive = false;
  #nul: FirstNul = { action: 'convert', headOnly: false, offset: -1 };
  #capacity = BUFFER_BYTES;
  #longestRead = Infinity;
  /** Two offsets: of the first line that is not passed on yet, and of the end of ripgrep's next read. */
  #lineStart = 0;
  #readEnd = 0;
  #held = NOTHING;
  #address = 0;
  #wantsMore = false;

  constructor(spec: NulDetection, kernel: Kernel) {
    this.#spec = spec;
    this.#named = new Set(spec.named);
    this.#kernel = kernel;
  }

  /** Readies it for an input whose text is to go to `receiver`. */
  before(receiver: Receiver, file: InputFile, input: OpenInput): this {
    this.#receiver = receiver;
    this.#action = file.kind === 'stdin' || this.#named.has(file.path) ? 'convert' : this.#spec.others;
    this.#access = input.access;
    this.#isLive = input.isLive === true;
    return this;
  }

  begin(source: Source): boolean {
    const isMapped = this.#access === 'seekable' && !source.converted && source.encoding === undefined;
    const headOnly = this.#spec.headOnlyAlways || (this.#spec.headOnly && isMapped);
    this.#nul = { action: this.#action, headOnly, offset: -1 };
    this.#capacity = BUFFER_BYTES;
    this.#longestRead = source.encoding === undefined ? Infinity : DECODED_READ_BYTES;
    this.#lineStart = 0;
    this.#readEnd = Math.min(BUFFER_BYTES, this.#longestRead);
    // The source is this call's own. A copy with one more key would cost 4% of a search of a tree.
    return (this.#wantsMore = this.#receiver.begin(Object.assign(source, { nul: this.#nul })));
  }

  reserve(size: number): number {
    this.#address = this.#receiver.reserve(this.#held.length + size);
    return this.#address + this.#held.copy(this.#kernel.bytes, this.#address);
  }

  commit(length: number, isLast = false): boolean {
    if (!this.#wantsMore) return false;
    const text = this.#kernel.bytes.subarray(this.#address, this.#address + this.#held.length + length);
    this.#held = NOTHING;
    this.#wantsMore = false;
    const wantsMore = this.#nul.headOnly ? this.#takeAfterHead(text, isLast) : this.#takeByReads(text, isLast);
    return (this.#wantsMore = wantsMore && !isLast);
  }

  push(bytes: Uint8Array): boolean {
    const address = this.reserve(bytes.length);
    this.#kernel.bytes.set(bytes, address);
    return this.commit(bytes.length);
  }

  end(): void {
    try {
      this.reserve(0);
      this.commit(0, true);
    } finally {
      this.#held = NOTHING;
      this.#receiver.end();
    }
  }

  #takeAfterHead(text: Buffer, isLast: boolean): boolean {
    if (this.#readEnd > 0) {
      if (text.length < BUFFER_BYTES && !isLast) return this.#hold(Buffer.from(text));
      this.#readEnd = 0;
      this.#nul.offset = text.subarray(0, BUFFER_BYTES).indexOf(0);
      if (this.#nul.offset >= 0 && this.#action === 'quit') return false;
    }
    return this.#receiver.commit(text.length, isLast);
  }

  /** `text` starts at `#lineStart`, unless the first NUL has been passed. */
  #takeByReads(text: Buffer, isLast: boolean): boolean {
    if (this.#nul.offset >= 0) return this.#receiver.commit(nulToLineFeed(text).length, isLast);
    const nulAt = text.indexOf(0);
    if (nulAt < 0 && isLast) return this.#receiver.commit(text.length, true);
    const textStart = this.#lineStart;
    this.#followReads(text, nulAt < 0 ? text.length : nulAt);
    const clean = nulAt < 0 && this.#isLive ? this.#endLiveRead(text, textStart) : this.#lineStart - textStart;
    // The receiver may move or overwrite what follows the bytes that it takes.
    const rest = Buffer.from(text.subarray(clean));
    if (clean > 0 && !this.#receiver.commit(clean)) return false;
    if (nulAt < 0) return this.#hold(rest);
    this.#nul.offset = textStart + nulAt;
    return this.#action === 'convert' && this.#receiver.push(nulToLineFeed(rest));
  }

  /** Moves `#lineStart` past the whole lines of the reads that end within the first `length` bytes. */
  #followReads(text: Buffer, length: number): void {
    const textStart = this.#lineStart;
    while (this.#readEnd <= textStart + length) {
      this.#lineStart = textStart + text.lastIndexOf(LF, this.#readEnd - textStart - 1) + 1;
      this.#planRead(this.#readEnd);
    }
  }

  /** Returns the length of the whole lines in `text`. */
  #endLiveRead(text: Buffer, textStart: number): number {
    this.#lineStart = textStart + text.lastIndexOf(LF) + 1;
    this.#planRead(textStart + text.length);
    return this.#lineStart - textStart;
  }

  /** A read fills what the unfinished line leaves of the buffer. */
  #planRead(from: number): void {
    if (from - this.#lineStart >= this.#capacity) this.#capacity *= BUFFER_GROWTH;
    this.#readEnd = Math.min(this.#lineStart + this.#capacity, from + this.#longestRead);
  }

  #hold(bytes: Buffer): boolean {
    this.#held = bytes;
    return true;
  }
}
