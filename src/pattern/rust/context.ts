import { PatternError } from '../../base/errors.js';
import type { Cursor } from '../cursor.js';

/** The flags that `(?i)` and similar groups change, up to the end of the enclosing group. */
export interface Flags {
  readonly caseless: boolean;
  readonly multiline: boolean;
  readonly dotAll: boolean;
  readonly ungreedy: boolean;
  readonly unicode: boolean;
  readonly crlf: boolean;
  readonly freeSpace: boolean;
}

/** The settings that are fixed for a whole pattern. */
export interface Mode {
  /** The byte at which the search cuts lines. */
  readonly terminator: number;
  /** A CR before the terminator is no part of its line. */
  readonly crlf: boolean;
  /** The subject is the whole input, not one line of it. */
  readonly wholeInput: boolean;
  /** The tree reads bytes, so Unicode's characters and classes are spelled out in UTF-8. */
  readonly inBytes: boolean;
  /** Whose words the tree's assertions test. A test of the other kind is made of lookarounds. */
  readonly unicodeWords: boolean;
}

/** What reading a pattern shows about it. Some of this decides the `Mode` and flags of a second reading. */
export class Findings {
  hasLiteral = false;
  hasCapital = false;
  /** Something under `(?-u)` can match a part of a character. */
  needsBytes = false;
  testsUnicodeWords = false;
  testsAsciiWords = false;
  /** Has `^`, `$`, `\A` or `\z`. */
  hasAnchor = false;
  /** By group number, from 0. */
  readonly groupNames: (string | undefined)[] = [undefined];
}

/** The state that the parser's functions share while they read one pattern. */
export interface Context {
  readonly cursor: Cursor;
  readonly mode: Mode;
  readonly findings: Findings;
  flags: Flags;
  /** How many groups and brackets are open. */
  depth: number;
}

/** Under `(?x)`, moves past white space and comments. */
export function skipSpace({ cursor, flags }: Context): void {
  if (flags.freeSpace) cursor.take(/(?:\p{White_Space}|#[^\n]*)+/uy);
}

/** A mistake in the text of a Rust pattern. Clients of ripgrep show these messages, so they are Rust's own. */
class RustSyntaxError extends PatternError {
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
