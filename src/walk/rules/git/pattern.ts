// Asks the `ignore` package whether one gitignore pattern matches a path.
import ignore, { type Ignore } from 'ignore';
import { bytesOf } from '../../../base/os-string.js';
import { matchSequence } from '../../../glob/glob.js';
import { ANY_FOLDERS } from '../../../glob/parse.js';

/** The package caches every answer, so its matcher is replaced after this many. */
const MAX_CACHED_ANSWERS = 4096;
/** The package's regexes backtrack, at a cost that multiplies with each `**`. */
const MAX_GLOBSTARS = 2;
const GLOBSTAR = /^\*\*+$/;
const NON_ASCII = /[^\0-\x7f]/;
/** Added to a byte above ASCII, it gives a private-use character, which has no upper or lower case. */
const BYTE_CHARACTER_OFFSET = 0xf700;

export interface IgnorePattern {
  /** `path` leads from the folder of the ignore file. */
  matches(path: string): boolean;
}

/** `pattern` has no leading `!` and no closing `/`. */
export function compileIgnorePattern(pattern: string, ignoresCase: boolean): IgnorePattern {
  const segments = pattern.replace(/^\//, '').split('/');
  const globstars = segments.filter((segment) => GLOBSTAR.test(segment)).length;
  return globstars > MAX_GLOBSTARS ? matchByNames(segments, ignoresCase) : new WholePattern(pattern, ignoresCase);
}

class WholePattern implements IgnorePattern {
  readonly #rules: string;
  readonly #ignoresCase: boolean;
  #matcher: Ignore | undefined;
  #answers = 0;

  constructor(pattern: string, ignoresCase: boolean) {
    // CR LF protects a CR that ends the pattern. `!*/` keeps the package from ignoring a path for its folders, which
    // the walk has already decided on, with the rules of all files.
    this.#rules = `${asBytes(pattern).replace(/^[!#]/, '\\$&')}\r\n!*/`;
    this.#ignoresCase = ignoresCase;
  }

  matches(path: string): boolean {
    if (this.#matcher === undefined || ++this.#answers % MAX_CACHED_ANSWERS === 0) {
      this.#matcher = ignore({ ignorecase: this.#ignoresCase, allowRelativePaths: true }).add(this.#rules);
    }
    return this.#matcher.ignores(asBytes(path));
  }
}

/** Has the package match each segment against one name at a time, so that no regex holds a `**`. */
function matchByNames(segments: readonly string[], ignoresCase: boolean): IgnorePattern {
  // The `/x` keeps a space at the end of a segment from being dropped.
  const compile = (segment: string): IgnorePattern => new WholePattern(`/${segment}/x`, ignoresCase);
  const parts = segments.map((segment) => (GLOBSTAR.test(segment) ? ANY_FOLDERS : compile(segment)));
  if (parts.at(-1) === ANY_FOLDERS) parts.push(compile('*'));
  const accepts = (part: IgnorePattern, name: string): boolean => part.matches(`${name}/x`);
  return {
    matches: (path) => matchSequence<IgnorePattern, typeof ANY_FOLDERS>(parts, path.split('/'), ANY_FOLDERS, accepts),
  };
}

/** One character for each byte. In git, `?` and brackets match one byte, and only ASCII letters have a case. */
function asBytes(text: string): string {
  if (!NON_ASCII.test(text)) return text;
  return Array.from(bytesOf(text), (byte) =>
    String.fromCharCode(byte < 0x80 ? byte : BYTE_CHARACTER_OFFSET + byte),
  ).join('');
}
