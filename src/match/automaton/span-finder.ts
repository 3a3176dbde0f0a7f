import { isContinuation } from '../../base/utf8.js';
import { DEAD, IDLE, INPUT_EDGE, NEGATIVE } from '../../kernel/assembly/layout.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { Regex } from '../../pattern/tree.js';
import type { Prefilter } from '../literals/prefilter.js';
import type { Match, Outcome, Subject } from '../matcher.js';
import type { DfaMode } from './determinizer.js';
import { Dfa } from './dfa.js';
import { EndFinder, NOT_KNOWN, type Haystack } from './end-finder.js';
import type { NfaFactory } from './nfa-compiler.js';

/** On a text shorter than this, the DFA alone is faster than calling the prefilter. */
const MIN_PREFILTER_BYTES = 128;

export interface SpanDfas {
  readonly ends: Dfa;
  readonly starts: Dfa;
  /** Only for a regex that spans lines. */
  readonly openStarts: Dfa | undefined;
}

const LEFTMOST_LONGEST: Record<'ends' | 'starts', DfaMode> = { ends: 'end', starts: 'start' };

/** Finds leftmost-longest matches: one DFA reads forwards to the end of a match, and another back to its start. */
export class SpanFinder {
  readonly dfas: SpanDfas;
  readonly #kernel: Kernel;
  readonly #regex: Regex;
  readonly #prefilter: Prefilter | undefined;
  readonly #ends: EndFinder;
  readonly #text: Haystack = { start: 0, end: 0, before: 0, after: 0 };
  #version: number | undefined;

  constructor(kernel: Kernel, regex: Regex, createNfa: NfaFactory, prefilter?: Prefilter, modes = LEFTMOST_LONGEST) {
    this.#kernel = kernel;
    this.#regex = regex;
    this.#prefilter = prefilter;
    this.dfas = {
      ends: new Dfa(kernel, regex, modes.ends, () => createNfa('forward')),
      starts: new Dfa(kernel, regex, modes.starts, () => createNfa('backward')),
      openStarts: regex.spansLines ? new Dfa(kernel, regex, 'open-start', () => createNfa('backward')) : undefined,
    };
    this.#ends = new EndFinder(kernel, this.dfas.ends);
  }

  findMatch(subject: Subject, from: number, match: Match): Outcome {
    const text = this.#load(subject);
    const ends = this.#ends;
    for (let at = from; ;) {
      let idleStopFrom = text.end;
      if (this.#prefilter !== undefined && text.end - at > MIN_PREFILTER_BYTES) {
        const needle = this.#prefilter.findNeedle(at, text.end);
        if (needle === text.end && text.after !== NOT_KNOWN) return 'none';
        at = this.#firstStartReaching(this.#prefilter.earliestStart(at, needle), needle);
        idleStopFrom = needle + 1;
      }
      const matchEnd = ends.run(text, at, idleStopFrom);
      if (this.dfas.openStarts && !(ends.stopEntry & (DEAD | IDLE))) {
        match.start = this.#findStart(this.dfas.openStarts, at, text.end);
        return 'undecided';
      }
      if (matchEnd === 0) {
        at = ends.stop;
        if (at === text.end || ends.stopEntry & DEAD) return 'none';
      } else if (ends.matchEntry & NEGATIVE) {
        at = matchEnd;
      } else {
        match.start = this.#findStart(this.dfas.starts, at, matchEnd);
        match.end = matchEnd;
        return 'found';
      }
    }
  }

  /**
   * The earliest start of a match that can reach `needle`. The prefilter has no bound for a prefix such as `[\s\n]*`,
   * so read backwards from the needle, which usually stops at once.
   */
  #firstStartReaching(from: number, needle: number): number {
    if (this.dfas.openStarts === undefined || needle - from <= MIN_PREFILTER_BYTES) return from;
    let to = needle;
    while (to > from && to < this.#text.end && isContinuation(this.#kernel.bytes[to])) to--;
    return this.#findStart(this.dfas.openStarts, from, to);
  }

  #load({ start, end, startsInput, endsInput, version }: Subject): Haystack {
    const { spansLines, terminator } = this.#regex;
    const text = this.#text;
    const after = spansLines ? (endsInput ? INPUT_EDGE : NOT_KNOWN) : terminator;
    if (version === undefined || version !== this.#version || end !== text.end || after !== text.after)
      this.#ends.forget();
    this.#version = version;
    text.start = start;
    text.end = end;
    text.before = spansLines && startsInput ? INPUT_EDGE : terminator;
    text.after = after;
    return text;
  }

  #findStart(dfa: Dfa, from: number, to: number): number {
    const { start, end, before, after } = this.#text;
    const following = after === NOT_KNOWN ? this.#regex.terminator : after;
    return this.#kernel.loops.findStart(dfa.address, start, end, before, following, from, to);
  }
}
