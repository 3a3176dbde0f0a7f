import { EventEmitter, once } from 'node:events';
import { closeSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { describeError, InputError, LimitError } from '../../base/errors.js';
import { IS_WINDOWS } from '../../base/system.js';
import { CHUNK_BYTES, readAt } from '../../input/descriptor.js';
import { makePrivateFolder } from '../private-folder.js';

const MAX_SIZE = 4 * 2 ** 30;

/**
 * Keeps piped input in an unlinked temporary file, so that every search can read it from the start. The pipe is read
 * only as far as a search needs.
 */
export class InputCache {
  readonly #source: Readable;
  readonly #folder = makePrivateFolder();
  readonly #descriptor: number;
  readonly #events = new EventEmitter().setMaxListeners(0);
  #size = 0;
  #hasEnded = false;
  #error: unknown;

  constructor(source: Readable) {
    const file = join(this.#folder, 'input');
    this.#descriptor = openSync(file, 'wx+');
    // Windows deletes an open file only once it is closed, and keeps its folder until then.
    rmSync(IS_WINDOWS ? file : this.#folder, { recursive: true });
    this.#source = source;
    source.pause().on('data', (chunk: Buffer) => this.#keep(chunk));
    source.on('error', (error) => this.#end(error)).on('end', () => this.#end());
  }

  /** All the input so far and then, if `follows`, the rest as it comes. */
  async *replay(signal: AbortSignal, follows: boolean): AsyncGenerator<Uint8Array> {
    for (let position = 0; !signal.aborted;) {
      if (position < this.#size) {
        const chunk = readAt(this.#descriptor, position, Math.min(CHUNK_BYTES, this.#size - position));
        position += chunk.length;
        yield chunk;
      } else if (this.#error !== undefined) {
        throw new InputError(`the rest of the input could not be kept: ${describeError(this.#error)}`);
      } else if (this.#hasEnded || !follows) {
        return;
      } else {
        this.#source.resume();
        await once(this.#events, 'change', { signal }).catch(() => undefined);
      }
    }
  }

  /** Abort every replay before calling this. */
  close(): void {
    this.#end();
    closeSync(this.#descriptor);
    if (IS_WINDOWS) rmSync(this.#folder, { recursive: true, force: true });
  }

  #keep(chunk: Buffer): void {
    if (this.#hasEnded) return;
    try {
      if (this.#size >= MAX_SIZE) throw new LimitError('it is larger than 4 GiB');
      writeFileSync(this.#descriptor, chunk);
      this.#size += chunk.length;
      this.#source.pause();
      this.#events.emit('change');
    } catch (error) {
      this.#end(error);
    }
  }

  #end(fault?: unknown): void {
    this.#error ??= fault;
    this.#hasEnded = true;
    this.#source.destroy();
    this.#events.emit('change');
  }
}
