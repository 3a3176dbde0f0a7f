import { closeSync, openSync, readSync } from 'node:fs';
import { resolve } from 'node:path';
import { describeError, errorCode, SearchError } from '../base/errors.js';
import { fsPath } from '../base/os-string.js';
import type { Kernel } from '../kernel/kernel.js';
import { CHUNK_BYTES, readWaiting, STANDARD_INPUT } from './descriptor.js';
import type { ReaderHooks } from './hooks.js';
import type { Receiver } from './receiver.js';
import type { InputFile, InputSpec } from './spec.js';
import { Intake } from './text/intake.js';

export type { ReaderHooks } from './hooks.js';

const NO_MEMBERS: readonly string[] = [];

/** Call it before building the receiver, since it may take memory from the kernel. */
export async function createReader(spec: InputSpec, kernel: Kernel, hooks: ReaderHooks): Promise<Reader> {
  return new Reader(spec, kernel, hooks);
}

/** Feeds files to a receiver, one at a time. A fault with a file becomes a warning. */
export class Reader {
  readonly #spec: InputSpec;
  readonly #kernel: Kernel;
  readonly #hooks: ReaderHooks;
  readonly #intake: Intake;

  constructor(spec: InputSpec, kernel: Kernel, hooks: ReaderHooks) {
    this.#spec = spec;
    this.#kernel = kernel;
    this.#hooks = hooks;
    this.#intake = new Intake(spec, kernel, hooks);
  }

  /** Returns undefined if it has finished already, as it has with every plain file. */
  read(file: InputFile, receiver: Receiver): Promise<void> | undefined {
    const isStandardInput = file.path === '-';
    const name = isStandardInput ? this.#spec.label : file.path;
    let descriptor = STANDARD_INPUT;
    try {
      if (file.kind === 'stream') this.#hooks.beforeWait?.();
      if (!isStandardInput) descriptor = openSync(this.#locate(file.path), 'r');
      this.#intake.open(receiver, name, NO_MEMBERS);
      if (file.kind === 'disk') this.#readDisk(descriptor, receiver);
      else this.#readLive(descriptor, receiver);
      this.#intake.close();
    } catch (error) {
      this.#fail(name, error);
    } finally {
      if (descriptor !== STANDARD_INPUT) closeSync(descriptor);
    }
    return undefined;
  }

  /** Searches bytes that come from the caller and not from a file. */
  async readStream(
    path: string,
    chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
    receiver: Receiver,
  ): Promise<void> {
    try {
      this.#intake.open(receiver, path, NO_MEMBERS);
      for await (const chunk of chunks) {
        if (!this.#intake.push(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length), 'pause')) break;
        if (this.#hooks.isCancelled?.()) break;
        this.#hooks.beforeWait?.();
      }
      this.#intake.close();
    } catch (error) {
      this.#fail(path, error);
    }
  }

  #locate(path: string): string | Buffer {
    return fsPath(this.#spec.cwd === undefined ? path : resolve(this.#spec.cwd, path));
  }

  #readDisk(descriptor: number, receiver: Receiver): void {
    for (;;) {
      const address = receiver.reserve(CHUNK_BYTES);
      const length = readSync(descriptor, this.#kernel.bytes, address, CHUNK_BYTES, null);
      if (!this.#intake.commit(address, length, length < CHUNK_BYTES ? 'end' : 'more')) return;
      if (this.#hooks.isCancelled?.()) return;
    }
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

  #fail(path: string, error: unknown): void {
    const isOutputFault = error instanceof Error && 'syscall' in error && error.syscall === 'write';
    if (isOutputFault || !(error instanceof SearchError || errorCode(error) !== undefined)) throw error;
    if (error instanceof SearchError) this.#intake.abandon();
    this.#intake.close(true);
    this.#hooks.warn({ path, message: describeError(error) });
  }
}
