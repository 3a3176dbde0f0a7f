import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { Kernel } from '../kernel/kernel.js';
import {
  CHUNK_BYTES,
  LATER_CHUNK_BYTES,
  LATER_CHUNKS_FROM,
  locate,
  readAt,
  readWaiting,
  STANDARD_INPUT,
} from './descriptor.js';
import type { ReaderHooks } from './hooks.js';
import { skipStandardInput, standardInputPosition } from './leftover.js';
import type { MagicRules } from './magic.js';
import type { Receiver } from './receiver.js';
import { hasMagic, type InputFile, type InputSpec, isStandardInput, isStored } from './spec.js';
import { formOfHead, isBinary, WINDOW_BYTES } from './text/detect.js';
import { needsNoDecoding } from './text/encodings.js';
import { SourceDecoder, type HeadTest } from './text/source-decoder.js';
import type { Unpacker } from './unpack/unpacker.js';

export type { ReaderHooks } from './hooks.js';

const NO_MEMBERS: readonly string[] = [];

/** What a reader is made of. Only some options need the last two, so their code is loaded on demand. */
export interface ReaderContext {
  readonly spec: InputSpec;
  readonly kernel: Kernel;
  readonly hooks: ReaderHooks;
  readonly intake: SourceDecoder;
  readonly magic: MagicRules | undefined;
  readonly unpacker?: Unpacker;
}

/** Call it before building the receiver, since it may take memory from the kernel. */
export async function createReader(spec: InputSpec, kernel: Kernel, hooks: ReaderHooks): Promise<Reader> {
  const magic = hasMagic(spec) ? await (await import('./magic.js')).compileMagicRules(spec.magic, kernel) : undefined;
  const parts = { spec, kernel, hooks, intake: new SourceDecoder(spec, kernel, hooks), magic };
  const unpacks = spec.archiveDepth > 0 || spec.decompress !== undefined || spec.filters.length > 0 || spec.documents;
  if (!unpacks) return new Reader(parts);
  const { createUnpacker } = await import('./unpack/unpacker.js');
  return new Reader({ ...parts, unpacker: await createUnpacker(parts) });
}

/** Feeds files to a receiver, one at a time. A fault with a file becomes a warning. */
export class Reader {
  readonly #spec: InputSpec;
  readonly #kernel: Kernel;
  readonly #hooks: ReaderHooks;
  readonly #intake: SourceDecoder;
  readonly #magic: MagicRules | undefined;
  readonly #unpacker: Unpacker | undefined;

  constructor(parts: ReaderContext) {
    this.#spec = parts.spec;
    this.#kernel = parts.kernel;
    this.#hooks = parts.hooks;
    this.#intake = parts.intake;
    this.#magic = parts.magic;
    this.#unpacker = parts.unpacker;
  }

  /** Returns undefined if it has finished already, as it has with every plain file. */
  read(file: InputFile, receiver: Receiver): Promise<void> | undefined {
    const isStdin = isStandardInput(file);
    const path = isStdin ? this.#spec.label : file.path;
    let descriptor = STANDARD_INPUT;
    let unpacking: Promise<void> | undefined;
    try {
      if (!isStored(file)) this.#hooks.beforeWait?.();
      if (!isStdin) descriptor = openSync(locate(file.path, this.#spec.cwd), 'r');
      if (this.#unpacker?.claims(file, descriptor)) {
        unpacking = this.#unpacker.readFile(file, descriptor, receiver).finally(() => release(descriptor));
        return unpacking;
      }
      if (isStored(file)) {
        const address = receiver.reserve(CHUNK_BYTES);
        const length = this.#readChunk(file, descriptor, address, CHUNK_BYTES, 0);
        if (length < CHUNK_BYTES && this.#hooks.passesOver?.(address, address + length)) return undefined;
        this.#open(file, path, descriptor, receiver);
        this.#readStored(file, descriptor, receiver, address, length);
      } else {
        this.#open(file, path, descriptor, receiver);
        if (isStdin) this.#readStandardInput(receiver);
        else this.#readLive(descriptor, receiver);
      }
      this.#intake.close();
    } catch (error) {
      this.#intake.fail({ path, members: NO_MEMBERS }, error);
    } finally {
      if (unpacking === undefined) release(descriptor);
    }
    return undefined;
  }

  /** Searches bytes that come from the caller and not from a file. */
  async readStream(
    path: string,
    chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
    receiver: Receiver,
  ): Promise<void> {
    if (this.#unpacker) return this.#unpacker.readStream(path, chunks, receiver);
    try {
      this.#intake.open(receiver, { path, members: NO_MEMBERS, binary: false }, this.#magic?.named);
      for await (const chunk of chunks) {
        if (!this.#intake.push(chunk, 'pause') || this.#hooks.isCancelled?.()) break;
        this.#hooks.beforeWait?.();
      }
      this.#intake.close();
    } catch (error) {
      this.#intake.fail({ path, members: NO_MEMBERS }, error);
    }
  }

  /**
   * Undefined unless the file's head says that it is lines of text which are searched exactly as stored.
   * The stage is `ascii` if bytes further on may yet make it Windows-1252.
   */
  plainHead(file: InputFile, terminator: number): { bytes: Buffer; stage: 'ascii' | 'settled' } | undefined {
    return this.#probe(file, (descriptor) => {
      if (this.#unpacker?.claims(file, descriptor)) return undefined;
      const head = readAt(descriptor, 0, WINDOW_BYTES);
      if (!head.includes(terminator)) return undefined;
      const form = formOfHead(head, this.#spec);
      if (form !== undefined && (form.markLength > 0 || !needsNoDecoding(form.encoding))) return undefined;
      if (isBinary(head, this.#spec.binaryRule) || this.#headTest(file)?.(head, head) === false) return undefined;
      return { bytes: head, stage: form === undefined ? 'ascii' : 'settled' };
    });
  }

  /** Divides a zip file into runs of members that any thread can read, each of about `partBytes` as stored. */
  split(file: InputFile, partBytes: number): InputFile[] | undefined {
    return this.#probe(file, (descriptor) => this.#unpacker?.split(file, descriptor, partBytes));
  }

  /** Takes a look at a file on disk. A fault is left for `read` to meet and report. */
  #probe<Result>(file: InputFile, look: (descriptor: number) => Result | undefined): Result | undefined {
    if (!isStored(file)) return undefined;
    let descriptor = STANDARD_INPUT;
    try {
      descriptor = openSync(locate(file.path, this.#spec.cwd), 'r');
      return look(descriptor);
    } catch {
      return undefined;
    } finally {
      release(descriptor);
    }
  }

  #headTest(file: InputFile): HeadTest | undefined {
    return file.needsMagic ? this.#magic?.unnamed : this.#magic?.named;
  }

  #open(file: InputFile, path: string, descriptor: number, receiver: Receiver): void {
    const size = this.#spec.needsSize ? sizeOf(descriptor) : undefined;
    this.#intake.open(receiver, { path, members: NO_MEMBERS, binary: false, size }, this.#headTest(file));
  }

  /** Starts with a chunk that has been read already. */
  #readStored(file: InputFile, descriptor: number, receiver: Receiver, address: number, length: number): void {
    for (let position = length, size = CHUNK_BYTES; ; position += length) {
      if (!this.#intake.commit(address, length, length < size ? 'end' : 'more')) return;
      if (this.#hooks.isCancelled?.()) return;
      if (position >= LATER_CHUNKS_FROM) size = LATER_CHUNK_BYTES;
      address = receiver.reserve(size);
      length = this.#readChunk(file, descriptor, address, size, position);
    }
  }

  /** Returns the chunk's length, which is short only at the file's end. */
  #readChunk({ kind }: InputFile, descriptor: number, address: number, size: number, position: number): number {
    const { bytes } = this.#kernel;
    if (kind === 'disk') return readSync(descriptor, bytes, address, size, position);
    return readAt(descriptor, position, size, bytes.subarray(address)).length;
  }

  #readLive(descriptor: number, receiver: Receiver): void {
    const isCancelled = (): boolean => this.#hooks.isCancelled?.() ?? false;
    for (;;) {
      const address = receiver.reserve(CHUNK_BYTES);
      const length = readWaiting(descriptor, this.#kernel.bytes, address, CHUNK_BYTES, isCancelled);
      if (!this.#intake.commit(address, length, length === 0 ? 'end' : 'pause')) return;
      this.#hooks.beforeWait?.();
    }
  }

  #readStandardInput(receiver: Receiver): void {
    const start = this.#hooks.usedInput && standardInputPosition();
    if (start === undefined) return this.#readLive(STANDARD_INPUT, receiver);
    let total = 0;
    for (let wantsMore = true; wantsMore && !this.#hooks.isCancelled?.();) {
      const address = receiver.reserve(CHUNK_BYTES);
      const length = readSync(STANDARD_INPUT, this.#kernel.bytes, address, CHUNK_BYTES, start + total);
      total += length;
      wantsMore = this.#intake.commit(address, length, length === 0 ? 'end' : 'more');
    }
    this.#intake.close();
    skipStandardInput(Math.min(total, this.#intake.storedOffset(this.#hooks.usedInput?.() ?? total)));
  }
}

function sizeOf(descriptor: number): number | undefined {
  const stats = fstatSync(descriptor);
  return stats.isFile() ? stats.size : undefined;
}

function release(descriptor: number): void {
  if (descriptor !== STANDARD_INPUT) closeSync(descriptor);
}
