// --in and --definitions. Every matcher of a pattern, each term of a query included, is wrapped in one that drops the
// matches in other places. So whatever selects, counts, prints or replaces sees only those that are kept.
import { rangeAfter } from '../base/bisect.js';
import { LimitError } from '../base/errors.js';
import type { Kernel } from '../kernel/kernel.js';
import type { SyntaxSpec } from '../pattern/spec.js';
import { languageOf } from '../syntax/languages.js';
import { type Language, MAX_SOURCE_BYTES, rangesOfNames, rangesOfRegions } from '../syntax/outline.js';
import { Code, type Ranges } from '../syntax/regions.js';
import type { LineList } from './line-list.js';
import { Match, type Matcher, type Outcome, type Subject } from './matcher.js';

/** Knows where in the current source a match may be. The source is parsed only once it has a match. */
export class SyntaxFilter {
  readonly #spec: SyntaxSpec;
  readonly #kernel: Kernel;
  #language: Language | undefined;
  /** The addresses of the source's text, once it is whole. */
  #text: { start: number; end: number } | undefined;
  /** As addresses. */
  #ranges: Ranges | undefined;

  constructor(spec: SyntaxSpec, kernel: Kernel) {
    this.#spec = spec;
    this.#kernel = kernel;
  }

  /** Starts a source. Returns false if its language is not known, so that it cannot be searched. */
  begin(source: Parameters<typeof languageOf>[0]): boolean {
    this.#language = languageOf(source);
    this.#text = this.#ranges = undefined;
    return (this.#spec.definitions ? this.#language?.names : this.#language) !== undefined;
  }

  /** Gives it the whole text, which must stay where it is. Without this call, the source counts as too large. */
  load(start: number, end: number): void {
    this.#text = { start, end };
  }

  restrict(matcher: Matcher): Matcher {
    const { spansLines, groupNames, literals } = matcher;
    const scratch = new Match();
    const findMatch: Matcher['findMatch'] = (subject, from, match) => this.#findMatch(matcher, subject, from, match);
    const keepsLine = (start: number, end: number): boolean => {
      const ranges = (this.#ranges ??= this.#parse());
      const index = rangeAfter(ranges, start);
      // Most lines lie wholly outside the ranges, or within one.
      if (index === ranges.length || ranges[index] > end) return false;
      if (ranges[index] <= start && ranges[index + 1] > end) return true;
      return findMatch({ start, end, startsInput: true, endsInput: true }, start, scratch) === 'found';
    };
    const findLines = (from: number, to: number, found: LineList): number => {
      const stop = matcher.findLines(from, to, found);
      found.retain(keepsLine);
      return stop;
    };
    return { spansLines, groupNames, literals, findLines, findMatch };
  }

  /** After a match in the wrong place, the search goes on in the next right one, even if that is within the match. */
  #findMatch(matcher: Matcher, subject: Subject, from: number, match: Match): Outcome {
    for (let at = from; at <= subject.end;) {
      const outcome = matcher.findMatch(subject, at, match);
      if (outcome !== 'found') return outcome;
      const ranges = (this.#ranges ??= this.#parse());
      const index = rangeAfter(ranges, match.start);
      if (index === ranges.length) break;
      if (match.start < ranges[index]) at = ranges[index];
      else if (this.#spec.definitions && match.end > ranges[index + 1]) at = match.end;
      else return 'found';
    }
    return 'none';
  }

  #parse(): Ranges {
    const { regions = ['code'], definitions } = this.#spec;
    const language = this.#language;
    if (this.#text === undefined || language === undefined) {
      throw new LimitError(`source code of more than ${MAX_SOURCE_BYTES >> 20} MiB is not parsed`);
    }
    const { start, end } = this.#text;
    if (definitions && !regions.includes('code')) return [];
    const code = new Code(this.#kernel, start, end);
    const offsets = definitions ? rangesOfNames(language, code) : rangesOfRegions(language, code.text, regions);
    return offsets.map((offset) => start + offset);
  }
}
