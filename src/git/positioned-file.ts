import { closeSync, fstatSync, openSync, readSync, constants } from 'node:fs';
import { fsPath } from '../base/os-string.js';

/** A file of the repository that is read by position. It is opened again if it is read after `close`. */
export class PositionedFile {
  readonly #path: string;
  #descriptor: number | undefined;

  constructor(path: string) {
    this.#path = path;
  }

  get size(): number {
    return fstatSync(this.#open()).size;
  }

  /** Fills `target`, unless the file ends first. Returns the part that it filled. */
  read(position: number, target: Buffer): Buffer {
    let filled = 0;
    for (let length = 1; length > 0 && filled < target.length; filled += length) {
      length = readSync(this.#open(), target, filled, target.length - filled, position + filled);
    }
    return filled === target.length ? target : target.subarray(0, filled);
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  #open(): number {
    // A FIFO in the file's place must not block the search.
    return (this.#descriptor ??= openSync(fsPath(this.#path), constants.O_RDONLY | constants.O_NONBLOCK));
  }
}
