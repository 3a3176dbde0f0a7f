// Computes one transition of the DFA at a time, by the subset construction.
//
// A state's key starts with a header: the `Side` of the last character, and two flags. The NFA states that this
// character led to follow. They are grouped by where their match began, earliest first, and `GROUP_END` closes each
// group. Their closure is computed only when the next character is known, so an assertion can see both of its sides.
import { DEAD, IDLE, MATCHED, NEGATIVE, STARTS_LATER } from '../../kernel/assembly/layout.js';
import type { Regex } from '../../pattern/tree.js';
import { holds, Side } from '../sides.js';
import type { CharClass } from './alphabet.js';
import { FAIL, type Nfa, Op } from './nfa.js';
import { StateKey } from './state-store.js';

/** What a DFA finds. The last three read backwards. */
export type DfaMode =
  /** Whether a line has any match. */
  | 'lines'
  /** Where the leftmost-longest match ends. */
  | 'end'
  /** Where the longest match ends that starts here. */
  | 'anchored-end'
  /** The last end of the matches that are under way when the first one ends. */
  | 'any-end'
  /** The earliest start of a match that ends here or before. */
  | 'any-start'
  /** Where the longest match starts that ends here. */
  | 'start'
  /** Where the earliest match starts that may go on beyond here. */
  | 'open-start';

const SIDE_BITS = 7;
/** No match has been found, so one may still begin at every character. */
const MAY_START = 8;
/** The first group began after the last place at which no match was under way. */
const LOST_FIRST_GROUP = 16;
const GROUP_END = -1;

function readsBackwards(mode: DfaMode): boolean {
  return mode === 'any-start' || mode === 'start' || mode === 'open-start';
}

export class Determinizer {
  /** The input and the result of `step`. An empty key is the initial state. */
  readonly source: StateKey;
  readonly target: StateKey;
  readonly #nfa: Nfa;
  readonly #mode: DfaMode;
  readonly #emptyMatches: boolean;
  /** A match can begin only where a line does, and ends in that line. */
  readonly #isAnchored: boolean;

  /** For each NFA state, the last step that passed through it, and the last that put it in `target`. */
  readonly #visitedIn: Float64Array;
  readonly #reachedIn: Float64Array;
  #stepNumber = 0;
  readonly #pending: number[] = [];
  /** The lazy scopes that have matched in this step. */
  readonly #closedScopes: number[] = [];
  /** Scratch space for `#dropLaterCopies`, by repeat. */
  #bestCopies: Int32Array | undefined;
  /** For each of `Nfa.places`, the index in `target` of the state that is furthest ahead. It may be out of date. */
  #leaders: Int32Array | undefined;
  /** Where the group that is being built starts in `target`. */
  #groupStart = 1;
  #flags = 0;
  #hasLostFirstGroup = false;

  constructor(nfa: Nfa, regex: Regex, mode: DfaMode) {
    this.#nfa = nfa;
    this.#mode = mode;
    this.#emptyMatches = regex.emptyMatches;
    this.#isAnchored = !regex.spansLines && !readsBackwards(mode) && startsOnlyAtLineStart(nfa);
    this.source = new StateKey(2 * nfa.size + 1);
    this.target = new StateKey(2 * nfa.size + 1);
    this.#visitedIn = new Float64Array(nfa.size);
    this.#reachedIn = new Float64Array(nfa.size);
  }

  /** Fills `target`, and returns the flags of the entry that leads there. */
  step(char: CharClass): number {
    this.target.length = 1;
    this.#flags = 0;
    this.#hasLostFirstGroup = false;
    const mayStart = this.source.length === 0 ? this.#begin() : this.#advance(char);
    const isPastLineStart = char.side < Side.terminator;
    const side = this.#nfa.assertions.length > 0 ? char.side : Side.other;
    this.target.words[0] = side | (mayStart ? MAY_START : 0);
    if (this.#hasLostFirstGroup && this.target.length > 1) this.target.words[0] |= LOST_FIRST_GROUP;
    if (this.#mode === 'lines' && this.#flags !== 0) this.target.length = 1;
    if (this.target.length > 1) return this.#flags;
    if (!mayStart || (this.#isAnchored && isPastLineStart)) return this.#flags | DEAD;
    return this.#mode === 'lines' ? 0 : this.#flags | IDLE;
  }

  /** Builds the state in which a search starts. Like `#advance`, it returns whether a new match may start later. */
  #begin(): boolean {
    if (this.#mode !== 'start' && this.#mode !== 'open-start') return true;
    if (this.#mode === 'start') this.target.push(this.#nfa.start);
    else for (let state = 0; state < this.#nfa.size; state++) this.target.push(state);
    this.target.push(GROUP_END);
    return false;
  }

  #advance(char: CharClass): boolean {
    const { words, length } = this.source;
    const last = (words[0] & SIDE_BITS) as Side;
    this.#stepNumber++;
    if (this.#closedScopes.length > 0) this.#closedScopes.length = 0;
    const mode = this.#mode;
    const mayStart = (words[0] & MAY_START) !== 0;
    const joinsGroups = mayStart && (mode === 'lines' || mode === 'any-end' || mode === 'any-start');
    let startsLater = mode === 'end' && (words[0] & LOST_FIRST_GROUP) !== 0;
    this.#groupStart = 1;
    for (let at = 1; at < length; at++) {
      if (words[at] !== GROUP_END) this.#follow(words[at], last, char, false);
      else if (!joinsGroups) {
        this.#closeGroup(startsLater);
        // The leftmost match wins, so drop the groups that began later.
        if (this.#flags !== 0) return false;
        startsLater = mode === 'end';
      }
    }
    if (!mayStart) return false;
    this.#follow(this.#nfa.start, last, char, true);
    this.#closeGroup(startsLater);
    return mode === 'any-start' || (this.#flags === 0 && mode !== 'anchored-end');
  }

  #closeGroup(startsLater: boolean): void {
    const { target } = this;
    const start = this.#groupStart;
    if (startsLater && this.#flags !== 0) this.#flags |= STARTS_LATER;
    if (target.length === start) return;
    if (start === 1) this.#hasLostFirstGroup = startsLater;
    if (this.#nfa.lazyScopes === undefined) {
      target.sortFrom(start);
      if (this.#nfa.hasCountedRepeats) this.#dropLaterCopies(start);
    }
    target.push(GROUP_END);
    this.#groupStart = target.length;
  }

  /** Of the optional copies of one repeat, the one with the most copies to come can do all that the others can. */
  #dropLaterCopies(start: number): void {
    const { words, length } = this.target;
    const { repeats } = this.#nfa;
    const best = (this.#bestCopies ??= new Int32Array(this.#nfa.size));
    for (let at = start; at < length; at++) best[repeats[words[at]]] = words[at];
    this.target.length = start;
    for (let at = start; at < length; at++) {
      const repeat = repeats[words[at]];
      if (repeat === FAIL || best[repeat] === words[at]) this.target.push(words[at]);
    }
  }

  /** Visits the closure of `first` in order of priority, and adds to `target` every state that `char` leads to. */
  #follow(first: number, last: Side, char: CharClass, isEmptySoFar: boolean): void {
    const { ops, operands, next, lazyScopes } = this.#nfa;
    const pending = this.#pending;
    for (let state: number | undefined = first; state !== undefined; state = pending.pop()) {
      if (this.#visitedIn[state] === this.#stepNumber) continue;
      this.#visitedIn[state] = this.#stepNumber;
      if (lazyScopes !== undefined && this.#closedScopes.includes(lazyScopes[state])) continue;
      const operand = operands[state];
      switch (ops[state]) {
        case Op.split:
          pending.push(operand, next[state]);
          break;
        case Op.exact:
          if (operand === char.exact) this.#reach(next[state]);
          break;
        case Op.folded:
          if (operand === char.folded) this.#reach(next[state]);
          break;
        case Op.set:
          if (char.inSet[operand]) this.#reach(next[state]);
          break;
        case Op.assert:
          if (this.#passes(operand, last, char.side)) pending.push(next[state]);
          break;
        case Op.accept:
          if (!isEmptySoFar || (this.#emptyMatches && operand === 0)) this.#accept(state);
      }
    }
  }

  #passes(assertion: number, last: Side, coming: Side): boolean {
    const test = this.#nfa.assertions[assertion];
    return readsBackwards(this.#mode) ? holds(test, coming, last) : holds(test, last, coming);
  }

  #reach(state: number): void {
    if (this.#reachedIn[state] === this.#stepNumber) return;
    this.#reachedIn[state] = this.#stepNumber;
    if (this.#nfa.places[state] === 0 || !this.#isOutrun(state)) this.target.push(state);
  }

  /**
   * Whether a state of higher priority is ahead of this one in a repeat. Without this, `.{5000}` would have states of
   * thousands of attempts, of which only the first matters.
   */
  #isOutrun(state: number): boolean {
    const { places, boundedPlaces, lazyScopes, size } = this.#nfa;
    const { words, length } = this.target;
    const place = places[state];
    const leaders = (this.#leaders ??= new Int32Array(size));
    const at = leaders[place];
    if (at > 0 && at < length && places[words[at]] === place && words[at] < state) {
      const competesByLength = at >= this.#groupStart && this.#mode !== 'lines' && lazyScopes === undefined;
      return !competesByLength || !boundedPlaces.has(place);
    }
    leaders[place] = length;
    return false;
  }

  #accept(state: number): void {
    this.#flags |= this.#nfa.operands[state] === 0 ? MATCHED : MATCHED | NEGATIVE;
    const scope = this.#nfa.lazyScopes?.[state];
    if (scope) this.#closedScopes.push(scope);
  }
}

function startsOnlyAtLineStart(nfa: Nfa): boolean {
  let isAnchored = true;
  nfa.explore(nfa.start, (state) => {
    if (nfa.ops[state] === Op.assert) return nfa.assertions[nfa.operands[state]] !== 'line-start';
    if (nfa.ops[state] !== Op.split) isAnchored = false;
    return isAnchored;
  });
  return isAnchored;
}
