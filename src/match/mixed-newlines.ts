// Supports pcregrep's -N CRLF, ANYCRLF and ANY. The kernel's loops split lines at a single byte, so they cannot be
// used.
import { CR, LF } from '../base/utf8.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Newline } from '../pattern/spec.js';
import type { Regex } from '../pattern/tree.js';
import { Backtracker } from './backtrack/backtracker.js';
import { confirmedBy, everyLine, type FindMatch } from './confirm.js';
import type { LineEnds } from './line-ends.js';
import type { LineList } from './line-list.js';
import type { CompiledPattern, Matcher, MatcherFactory } from './matcher.js';
import { createRegexMatcher } from './regex-matcher.js';

const VT = 0x0b;
const FF = 0x0c;
const NEL = 0x85;

class MixedLineEnds implements LineEnds {
  readonly #kernel: Kernel;
  readonly #newline: Newline;
  readonly #unicode: boolean;

  constructor(kernel: Kernel, newline: Newline, unicode: boolean) {
    this.#kernel = kernel;
    this.#newline = newline;
    this.#unicode = unicode;
  }

  /** The length of the ending whose last byte is at `at`; 0 if there is none. */
  lengthAt(at: number): number {
    const { bytes } = this.#kernel;
    const byte = bytes[at];
    if (byte > CR && byte < NEL) return 0;
    if (byte === LF && bytes[at - 1] === CR) return 2;
    if (this.#newline === 'crlf') return 0;
    if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) return 1;
    if (this.#newline === 'anycrlf') return 0;
    if (byte === VT || byte === FF) return 1;
    if (!this.#unicode) return byte === NEL ? 1 : 0;
    if (byte === NEL) return bytes[at - 1] === 0xc2 ? 2 : 0;
    // U+2028 and U+2029.
    return (byte === 0xa8 || byte === 0xa9) && bytes[at - 1] === 0x80 && bytes[at - 2] === 0xe2 ? 3 : 0;
  }

  /** The last byte of the range always ends a line, since it may be the terminator added to an unterminated one. */
  endOfLine(at: number, to: number): number {
    let end = at;
    while (end < to - 1 && this.lengthAt(end) === 0) end++;
    return end;
  }

  startOfLine(limit: number, at: number): number {
    let start = at;
    while (start > limit && this.lengthAt(start - 1) === 0) start--;
    return start;
  }

  endOfWholeLines(known: number, from: number, to: number): number {
    // A CR at the very end is not yet a line end, because an LF may follow it.
    const decided = this.#kernel.bytes[to - 1] === CR ? to - 1 : to;
    const limit = Math.max(known, from - 1);
    const end = decided > limit ? this.startOfLine(limit, decided) : limit;
    return end > limit ? end : known;
  }

  count(from: number, to: number): number {
    let count = 0;
    for (let at = from; at < to; at = this.endOfLine(at, to) + 1) count++;
    return count;
  }

  list(from: number, to: number, lines: LineList): void {
    for (let at = from; at < to && !lines.isFull; at = lines.end(lines.length - 1) + 1) {
      lines.add(at, this.endOfLine(at, to));
    }
  }
}

/** Uses the backtracker, because the other engines would take an LF inside a line for its end. */
function lineMatcher(regex: Regex, kernel: Kernel, ends: MixedLineEnds): Matcher {
  const inOrder = regex.branches.map((branch) => new Backtracker({ ...regex, branches: [branch] }, kernel));
  const findMatch: FindMatch = (line, from, match) => {
    const subject = { ...line, end: line.end + 1 - Math.max(1, ends.lengthAt(line.end)) };
    return inOrder.some((pattern) => pattern.findMatch(subject, from, match) === 'found') ? 'found' : 'none';
  };
  const findLines = confirmedBy(findMatch, everyLine(ends));
  return { spansLines: false, groupNames: regex.groupNames, findMatch, findLines };
}

type MixedNewlines = Pick<CompiledPattern, 'terminator' | 'lineEnds'> & { readonly build: MatcherFactory };

export function mixedNewlines(newline: Newline, unicode: boolean, kernel: Kernel): MixedNewlines {
  const lineEnds = new MixedLineEnds(kernel, newline, unicode);
  return {
    // The terminator is added to an unterminated last line, where an LF would turn a final CR into a line end.
    terminator: newline === 'crlf' ? 0 : LF,
    lineEnds,
    build: async (regex) =>
      regex.spansLines ? createRegexMatcher(regex, kernel) : lineMatcher(regex, kernel, lineEnds),
  };
}
