import { PatternError } from '../../base/errors.js';
import type { Cursor } from '../cursor.js';

/** A mistake in the text of a Rust pattern. Clients of ripgrep show these messages, so they are Rust's own. */
export class RustSyntaxError extends PatternError {
  /** How much of the pattern, from `position` on, is at fault. */
  readonly length: number;

  constructor(message: string, pattern: string, position: number, length: number) {
    super(message, pattern, position);
    this.length = length;
  }
}

/** Blames the text from `start` to `end`. By default that is up to the cursor, or else the next character. */
export function fail(cursor: Cursor, message: string, start = cursor.index, end = cursor.index): never {
  throw new RustSyntaxError(message, cursor.text, start, Math.max(1, end - start));
}
