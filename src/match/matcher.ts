import { LimitError } from '../base/errors.js';
import type { Regex } from '../pattern/tree.js';
import type { LineEnds } from './line-ends.js';
import type { LineList } from './line-list.js';
import type { SpanList } from './span-list.js';

/** The text that a match must lie in, as addresses in the kernel. Assertions see nothing outside it. */
export interface Subject {
  /** The start of a line. */
  start: number;
  /** For one line, where its terminator is. For a matcher that spans lines, the start of a line or the input's end. */
  end: number;
  startsInput: boolean;
  /** When false, a matcher that spans lines may find that it needs what follows. */
  endsInput: boolean;
  /** Subjects with the same version hold the same text, so a matcher may reuse results that it cached for it. */
  version?: number;
}

/** Receives a matcher's result. The object is reused for the next match, so copy the values that you keep. */
export class Match {
  start = 0;
  end = 0;
  /** The edits that a fuzzy match needed. */
  cost = 0;
  /** The `Branch.term` that matched. Known only under `Regex.captures`. */
  term = 0;
  /** Start and end addresses of groups 1 and up, at `2 * group` and `2 * group + 1`; -1 or absent when unset. */
  readonly groups: number[] = [];
}

/** `undecided`: the answer depends on text after the subject, and no match starts before `match.start`. */
export type Outcome = 'found' | 'none' | 'undecided';

/** The backtracker has exceeded its limit on work. */
export class BacktrackLimitError extends LimitError {
  /** Where the attempt began. */
  readonly address: number;

  constructor(address: number) {
    super('the pattern backtracks too much');
    this.address = address;
  }
}

/** A set of strings, one of which occurs in every match. */
export interface RequiredLiterals {
  /** The estimated share of positions at which one of them occurs; 1 if they are many. */
  readonly chance: number;
  /** Few and rare enough to be found at about the speed at which a file is read. */
  readonly areFastToFind: boolean;
  /** They are all ASCII, so raw bytes that lack them still lack them after decoding as Windows-1252. */
  readonly areAscii: boolean;
  /** One of them may hold an LF, which a file that ends its lines with CR has only after decoding. */
  readonly mayHoldLineFeed: boolean;
  /** An address inside their first occurrence in the range, or `to` if there is none. */
  findNeedle(from: number, to: number): number;
  /** Allocates a scanner for them as another encoding stores them. Undefined if none would be exact and quick. */
  scannerFor(codesOf: CodesOf): number | undefined;
}

/** Every string of bytes, as Latin-1, that an encoding may have for a character; undefined if they cannot be listed. */
export type CodesOf = (char: string) => readonly string[] | undefined;

/** Finds matches in the memory of the kernel that it was built for. It may throw a `LimitError`. */
export interface Matcher {
  /** A match may hold a line terminator. Only `findMatch` is then called, with a subject of many lines. */
  readonly spansLines: boolean;
  /** By group number, from 0: its name, or undefined. */
  readonly groupNames: readonly (string | undefined)[];
  /** Under a `FileQuery`, they are only required somewhere in the file. */
  readonly literals?: RequiredLiterals;
  /** As in JavaScript, an empty match counts right after one that is not empty. Such a matcher has no `findSpans`. */
  readonly allowsAdjoiningEmptyMatch?: boolean;

  /**
   * Empties `found`, then lists in it the lines that match, in order. The range is whole lines, each with its
   * terminator, and is not empty. The search may stop early, and should once `found` is full: it returns the start of
   * the first line that it has not decided, which is beyond `from`.
   */
  readonly findLines: (from: number, to: number, found: LineList) => number;

  /** Finds the first match that starts at or after `from`, which is a character boundary within the subject. */
  readonly findMatch: (subject: Subject, from: number, match: Match) => Outcome;

  /**
   * Adds to `spans` the matches that repeated calls of `findMatch` would give from `from` on, line by line unless the
   * matcher spans lines. The subject is whole lines, each with its terminator, and its end is not the input's. Returns
   * where the search can go on: every match that starts before there is listed. It may stop anywhere, and must when the
   * list is full. If it gets nowhere, the caller uses `findMatch` for a while.
   */
  readonly findSpans?: (subject: Subject, from: number, spans: SpanList) => number;
}

export type MatcherFactory = (regex: Regex) => Promise<Matcher>;

/** A Boolean query over a whole file (--files). */
export interface FileQuery {
  readonly terms: readonly Matcher[];
  /** Whether the file is selected, given which terms match. Either is undefined while it is not known. */
  verdict(matches: readonly (boolean | undefined)[]): boolean | undefined;
}

/** The side of a `SyntaxFilter` that is shown each source. */
export interface SourceParser {
  begin(source: { path: string; members: readonly string[] }): boolean;
  load(start: number, end: number): void;
}

/** All that a searcher needs from a pattern. */
export interface CompiledPattern {
  readonly matcher: Matcher;
  readonly fileQuery?: FileQuery;
  /** Under --in or --definitions. The matchers consult it, so it must be shown each source first. */
  readonly syntax?: SourceParser;
  /** Its matchers may throw a `BacktrackLimitError`. */
  readonly mayHitBacktrackLimit?: boolean;
  /** The pattern is ugrep's empty one, or --match: each line is one match, whole, which is not highlighted. */
  readonly matchesAll?: boolean;
  /** The pattern has `\z`, or else `\A`. The first is the place after the last line, and so is the second in an empty source. */
  readonly inputEdge?: 'input-end' | 'input-start';
  /** What is probably a mistake in the pattern. */
  readonly warnings?: readonly string[];
  /** Set unless every match is known to hold a character. */
  readonly mayMatchEmpty?: boolean;
  /** A match may start or end inside a UTF-8 character. */
  readonly matchesBytes?: boolean;
  /** Some pattern spells out a CR, so its matches may hold the CR of a CR LF without the LF. */
  readonly namesCr?: boolean;
  readonly terminator: number;
  /** Set when lines can end in something other than the byte `terminator`. */
  readonly lineEnds?: LineEnds;
  /** After an empty match the search moves on by one UTF-8 character, not by one byte. */
  readonly unicode: boolean;
}
