import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../base/errors.js';
import { locate } from '../../base/location.js';
import { readAt } from '../descriptor.js';
import type { SeekableInput } from '../input.js';
import type { InputFile } from '../spec.js';

const CAUTIOUS_OPEN = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;

/** Opens the file, unless it is shared. */
export function descriptorOf(file: InputFile, cwd: string | undefined): number {
  return file.descriptor ?? openSync(locate(file.path, cwd), file.noFollow ? CAUTIOUS_OPEN : constants.O_RDONLY);
}

/** It only reads by position, so any number of threads can use one descriptor at once. */
export class RegularFile implements SeekableInput {
  readonly access = 'seekable';
  readonly name: string;
  readonly #file: InputFile;
  readonly #cwd: string | undefined;
  #descriptor: number | undefined;
  /** Which file it was when it was suspended. */
  #identity: string | undefined;

  constructor(file: InputFile, cwd: string | undefined, descriptor: number | undefined = file.descriptor) {
    this.#identity = file.identity;
    this.name = file.path;
    this.#file = file;
    this.#cwd = cwd;
    this.#descriptor = descriptor ?? (file.identity === undefined ? descriptorOf(file, cwd) : undefined);
  }

  get descriptor(): number {
    if (this.#descriptor !== undefined) return this.#descriptor;
    this.#descriptor = descriptorOf(this.#file, this.#cwd);
    if (identityOf(this.#descriptor) === this.#identity) return this.#descriptor;
    this.close();
    throw new InputError('it was replaced during the search');
  }

  read(target: Buffer, at: number, length: number, position: number): number {
    if (this.#file.kind === 'disk') return readSync(this.descriptor, target, at, length, position);
    return readAt(this.descriptor, position, length, target.subarray(at)).length;
  }

  size(): number {
    return fstatSync(this.descriptor).size;
  }

  suspend(): void {
    if (this.#descriptor === undefined) return;
    this.#identity = identityOf(this.#descriptor);
    this.close();
  }

  close(): void {
    // A shared descriptor is closed by the thread that opened it.
    if (this.#descriptor !== undefined && this.#file.descriptor === undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }
}

export function identityOf(descriptor: number): string {
  const { dev, ino } = fstatSync(descriptor, { bigint: true });
  return `${dev}:${ino}`;
}
