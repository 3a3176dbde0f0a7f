import { decodeAt, encodedLength } from '../base/utf8.js';
import type { Kernel } from '../kernel/kernel.js';
import { Match, type Matcher, type Outcome, type Subject } from '../match/matcher.js';

let lastVersion = 0;

/** A `Subject.version` that has not been used. */
export function newTextVersion(): number {
  return (lastVersion = (lastVersion + 1) | 0);
}

/** Iterates over the matches in a text. An empty match right after another match is skipped. */
export class MatchCursor {
  readonly subject: Subject = { start: 0, end: 0, startsInput: true, endsInput: true, version: 0 };
  readonly matcher: Matcher;
  readonly match = new Match();
  /** Where the next search starts, and whether a match ended there. */
  at = 0;
  followsMatch = false;
  /** Fuzzy matches that cost more are skipped. */
  maxCost = Infinity;

  readonly #kernel: Kernel;

  readonly #unicode: boolean;

  constructor(kernel: Kernel, matcher: Matcher, unicode: boolean) {
    this.#kernel = kernel;
    this.matcher = matcher;
    this.#unicode = unicode;
  }

  startLine(start: number, end: number): void {
    this.load(start, end);
    this.at = start;
    this.followsMatch = false;
  }

  /** Sets the text to search. Call it again if the text moves or grows, since matchers cache by `version`. */
  load(start: number, end: number): void {
    this.subject.start = start;
    this.subject.end = end;
    this.subject.version = newTextVersion();
  }

  next(): Outcome {
    const { match, subject } = this;
    while (this.at <= subject.end) {
      const outcome = this.matcher.findMatch(subject, this.at, match);
      if (outcome !== 'found') return outcome;
      if (match.end > this.at || !this.followsMatch) {
        this.at = match.end;
        this.followsMatch = !this.matcher.allowsAdjoiningEmptyMatch || match.start === match.end;
        if (match.cost <= this.maxCost) return 'found';
      } else {
        this.at += this.#unicode ? encodedLength(decodeAt(this.#kernel.bytes, this.at, subject.end)) : 1;
        this.followsMatch = false;
      }
    }
    return 'none';
  }
}
