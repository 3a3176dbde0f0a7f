import * as layout from '../../kernel/assembly/layout.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { Regex } from '../../pattern/tree.js';
import type { Prefilter } from '../literals/prefilter.js';
import type { Match, Outcome, Subject } from '../matcher.js';
import { Dfa } from './dfa.js';
import type { Nfa } from './nfa.js';
import type { Direction } from './nfa-compiler.js';

/** The DFA is through a shorter text sooner than a prefilter could help. */
const WORTH_SKIPPING = 128;
const NOT_KNOWN = -1;

/** Finds leftmost-longest matches: one DFA reads forwards to the end of a match, and another from there to its start. */
export class SpanFinder {
  readonly #kernel: Kernel;
  readonly #regex: Regex;
  readonly #prefilter: Prefilter | undefined;
  readonly #ends: Dfa;
  readonly #starts: Dfa;
  readonly #openStarts: Dfa | undefined;

  constructor(kernel: Kernel, regex: Regex, createNfa: (direction: Direction) => Nfa, prefilter?: Prefilter) {
    this.#kernel = kernel;
    this.#regex = regex;
    this.#prefilter = prefilter;
    this.#ends = new Dfa(kernel, regex, 'end', () => createNfa('forward'));
    this.#starts = new Dfa(kernel, regex, 'start', () => createNfa('backward'));
    if (regex.spansLines) this.#openStarts = new Dfa(kernel, regex, 'open-start', () => createNfa('backward'));
  }

  findMatch(subject: Subject, from: number, match: Match): Outcome {
    const { start, end } = subject;
    const ends = this.#ends;
    const before = this.#edge(subject.startsInput);
    const after = this.#openStarts && !subject.endsInput ? NOT_KNOWN : this.#edge(subject.endsInput);
    for (let at = from; ;) {
      let restFrom = end;
      if (this.#prefilter !== undefined && end - at > WORTH_SKIPPING) {
        const needle = this.#prefilter.findNeedle(at, end);
        if (needle === end && after !== NOT_KNOWN) return 'none';
        at = this.#prefilter.earliestStart(at, needle);
        restFrom = needle + 1;
      }
      const matchEnd = this.#kernel.loops.findEnd(ends.address, start, end, before, after, at, restFrom);
      const stopEntry = ends.field(layout.DFA_STOP_ENTRY);
      if (this.#openStarts && !(stopEntry & (layout.DEAD | layout.IDLE))) {
        match.start = this.#findStart(this.#openStarts, subject, at, end);
        return 'undecided';
      }
      if (matchEnd === 0) {
        at = ends.field(layout.DFA_STOP);
        if (at === end || stopEntry & layout.DEAD) return 'none';
      } else if (ends.field(layout.DFA_MATCH_ENTRY) & layout.NEGATIVE) {
        at = matchEnd;
      } else {
        match.start = this.#findStart(this.#starts, subject, at, matchEnd);
        match.end = matchEnd;
        return 'found';
      }
    }
  }

  #findStart(dfa: Dfa, { start, end, startsInput, endsInput }: Subject, from: number, to: number): number {
    return this.#kernel.loops.findStart(
      dfa.address,
      start,
      end,
      this.#edge(startsInput),
      this.#edge(endsInput),
      from,
      to,
    );
  }

  #edge(isEdgeOfInput: boolean): number {
    return isEdgeOfInput && this.#regex.spansLines ? layout.INPUT_EDGE : this.#regex.terminator;
  }
}
