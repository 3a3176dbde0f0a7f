import { closeSync, constants, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { locate } from '../../base/location.js';
import { readAt } from '../descriptor.js';
import type { InputKind, SeekableInput } from '../input.js';
import type { InputFile } from '../spec.js';

const CAUTIOUS_OPEN = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;

export const REGULAR_FILE: InputKind = {
  isRepeatable: true,
  open: (file, { spec }) => new RegularFile(file, descriptorOf(file, spec.cwd)),
  sizeOf: ({ path }, cwd) => statSync(locate(path, cwd)).size,
  share(file, cwd) {
    const input = new RegularFile(file, descriptorOf(file, cwd));
    try {
      return { file: { ...file, descriptor: input.descriptor }, size: input.size(), close: () => input.close() };
    } catch (error) {
      input.close();
      throw error;
    }
  },
};

/** Opens the file, unless it is shared. */
export function descriptorOf(file: InputFile, cwd: string | undefined): number {
  return file.descriptor ?? openSync(locate(file.path, cwd), file.noFollow ? CAUTIOUS_OPEN : constants.O_RDONLY);
}

/** It only reads by position, so any number of threads can use one descriptor at once. */
export class RegularFile implements SeekableInput {
  readonly access = 'seekable';
  readonly name: string;
  readonly descriptor: number;
  readonly #file: InputFile;

  constructor(file: InputFile, descriptor: number) {
    this.name = file.path;
    this.descriptor = descriptor;
    this.#file = file;
  }

  read(target: Buffer, at: number, length: number, position: number): number {
    if (this.#file.kind === 'disk') return readSync(this.descriptor, target, at, length, position);
    return readAt(this.descriptor, position, length, target.subarray(at)).length;
  }

  size(): number {
    return fstatSync(this.descriptor).size;
  }

  close(): void {
    // A shared descriptor is closed by the thread that opened it.
    if (this.#file.descriptor === undefined) closeSync(this.descriptor);
  }
}
