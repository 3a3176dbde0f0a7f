import type { Newline } from '../spec.js';
import type { TermOptions } from '../term.js';

export interface PerlOptions {
  readonly caseless: boolean;
  /** When false, each UTF-16 unit of the pattern is one byte. */
  readonly unicode: boolean;
  /** `\w`, `\d`, `\s`, `\b` and the POSIX classes know Unicode. */
  readonly unicodeClasses: boolean;
  /** Under `unicodeClasses`, combining marks are word characters too. */
  readonly marksInWords?: boolean;
  readonly findBlock?: TermOptions['findBlock'];
  readonly dotAll: boolean;
  readonly freeSpace: boolean;
  /** The subject is the whole input and `(?m)` is on. Otherwise it is one line, whose ends `\A` and `\z` mean. */
  readonly multiline: boolean;
  readonly terminator: number;
  /** What `.`, `^` and `$` take for a newline; LF by default. */
  readonly newline?: Newline;
  /** Whether sets such as `\s` and `[^x]` match the terminator. They do by default. */
  readonly impliedNewline?: boolean;
  /** Added to the index of each group in the tree. The numbers in the pattern still count its own groups. */
  readonly groupsBefore?: number;
}
