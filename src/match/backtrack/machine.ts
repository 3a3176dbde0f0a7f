import type { Regex } from '../../pattern/tree.js';
import type { Match } from '../matcher.js';
import { CallStack } from './call-stack.js';
import { STEPS_PER_CHECK, type WorkBudget } from './work-budget.js';
import { Memo } from './memo.js';
import { END, GROUP_END, GROUP_OPENING, KEEP, UNBOUNDED, usesAny, type Program, type Step } from './program.js';
import { MachineState } from './machine-state.js';
import { FAILED, type SubjectReader } from './subject-reader.js';

/** The result of an attempt at one position. `repetitive` means that it must be retried with a memo. */
export type AttemptResult = 'matched' | 'matched-negative' | 'failed' | 'skipped' | 'committed' | 'repetitive';

/** What the slower steps cost, in ordinary ones. */
const MEMO_COST = 12;
const BYTES_SCANNED_PER_STEP = 4;

/**
 * Runs a program at one position of a subject. It uses explicit stacks, so a long subject cannot overflow the call
 * stack.
 */
export class Machine {
  /** After `skipped`, where `(*SKIP)` wants the next attempt. */
  skipTo = 0;
  readonly #program: Program;
  readonly #text: SubjectReader;
  readonly #budget: WorkBudget;
  readonly #state: MachineState;
  readonly #calls: CallStack;
  readonly #memo: Memo | undefined;
  readonly #wantsLongest: boolean;
  readonly #groupCount: number;
  /** Whether a machine with a memo could take over. */
  readonly #maySwitchToMemo: boolean;
  #stepsUntilCheck = STEPS_PER_CHECK;
  #reach = 0;
  #searchStart = 0;
  #requiredEnd = -1;
  /** Reading on beyond the required end would take quadratic time in a line of many matches. */
  #limit = UNBOUNDED;
  #start = 0;
  #result: AttemptResult = 'failed';

  constructor(program: Program, regex: Regex, text: SubjectReader, budget: WorkBudget, maySwitchToMemo: boolean) {
    this.#program = program;
    this.#text = text;
    this.#budget = budget;
    this.#state = new MachineState(program.registerCount);
    this.#calls = new CallStack(program.steps, this.#state);
    this.#memo = usesAny(program, 'recall', 'visit') ? new Memo(program) : undefined;
    this.#wantsLongest = regex.preference === 'longest';
    this.#groupCount = regex.captures ? [...program.groupRegisters.keys()].reduce((a, b) => Math.max(a, b), 0) : 0;
    this.#maySwitchToMemo = maySwitchToMemo;
  }

  /** Prepares for a series of attempts. With a `requiredEnd` other than -1, only a match that ends there counts. */
  begin(searchStart: number, requiredEnd: number): void {
    this.#searchStart = this.#reach = searchStart;
    this.#requiredEnd = requiredEnd;
    this.#limit = requiredEnd < 0 ? UNBOUNDED : requiredEnd;
    this.#stepsUntilCheck = STEPS_PER_CHECK;
    this.#memo?.clear();
  }

  /** The common steps are inlined, most frequent first, because a call for each would halve the speed. */
  attempt(start: number, match: Match): AttemptResult {
    const text = this.#text;
    const state = this.#state;
    let step = this.#program.entry;
    let at = start;
    state.reset();
    this.#start = start;
    this.#result = 'failed';
    for (;;) {
      if (--this.#stepsUntilCheck < 0 && !this.#checkBudget(at)) return 'repetitive';
      let { next } = step;
      switch (step.op) {
        case 'literal':
          at = text.consumeBytes(at, step.values);
          break;
        case 'char':
          at = text.consumeChar(at, step.test);
          break;
        case 'split':
          if (at > this.#limit) at = FAILED;
          else next = this.#split(step, at);
          break;
        case 'run':
          at = this.#run(step, at);
          break;
        case 'give-back':
          at = this.#giveBack(step, at);
          break;
        case 'save':
          state.set(step.register, at);
          break;
        case 'close':
          state.set(step.register, state.registers[step.register + GROUP_OPENING]);
          state.set(step.register + GROUP_END, at);
          break;
        case 'assert':
          if (!text.holds(step.assertion, at)) at = FAILED;
          break;
        case 'backreference':
        case 'caseless-backreference':
          at = this.#backreference(step, at);
          break;
        case 'barrier':
          state.set(step.register, state.height);
          state.set(step.register + 1, at);
          break;
        case 'retreat':
          at = text.retreat(at, step.min);
          break;
        case 'cut':
          state.height = state.registers[step.register];
          break;
        case 'rewind':
          at = state.registers[step.register];
          break;
        case 'match':
        case 'negative-match':
          if (at - start < step.min) at = FAILED;
          else if (this.#recordMatch(step, at, match)) return this.#result;
          break;
        case 'if-moved':
        case 'if-captured':
        case 'if-recursing':
        case 'call':
        case 'return':
          next = this.#branch(step, at);
          break;
        default:
          at = this.#perform(step, at);
      }
      if (at === FAILED) {
        if (state.height === 0) return this.#result;
        next = this.#program.steps[state.pop()];
        at = state.position;
      }
      step = next;
    }
  }

  /** The rarer steps that choose what comes next. */
  #branch(step: Step, at: number): Step {
    switch (step.op) {
      case 'if-moved':
        return this.#state.registers[step.register] !== at ? step.next : step.other;
      case 'if-captured':
        return this.#firstSet(step.values) >= 0 ? step.next : step.other;
      case 'if-recursing':
        return this.#calls.isInside(step.values) ? step.next : step.other;
      case 'call':
        this.#stepsUntilCheck -= this.#state.registers.length;
        this.#calls.enter(step, at);
        return step.other;
      default:
        this.#stepsUntilCheck -= this.#state.registers.length;
        return this.#calls.leave();
    }
  }

  /** The rarer steps that move or fail. */
  #perform(step: Step, at: number): number {
    const state = this.#state;
    switch (step.op) {
      case 'allow':
        state.bound = step.max;
        return at;
      case 'extend':
        return this.#extend(step, at);
      case 'recall':
        this.#stepsUntilCheck -= MEMO_COST;
        if (this.#memo?.hasFailed(step, at, state.registers)) return FAILED;
        state.push(step.other.id, at);
        return at;
      case 'visit':
        this.#stepsUntilCheck -= MEMO_COST;
        if (this.#memo?.hasFailed(step, at, state.registers)) return FAILED;
        this.#memo?.recordFailure(step, at, state.registers);
        return at;
      case 'remember':
        this.#stepsUntilCheck -= MEMO_COST;
        this.#memo?.recordFailure(step.other, at, state.registers);
        return FAILED;
      case 'verb':
        state.push(step.other.id, at);
        return at;
      case 'unset':
        for (const group of step.values) state.set(group, -1);
        return at;
      case 'retreat-over': {
        const group = this.#firstSet(step.values);
        const [from, to] = state.registers.subarray(group, group + 2);
        this.#chargeForScan(to - from, at);
        return this.#text.retreatOver(at, from, to);
      }
      case 'arrive':
        return at === state.registers[step.register] ? at : FAILED;
      case 'assert-search-start':
        return at === this.#searchStart ? at : FAILED;
      case 'grapheme':
        return this.#text.consumeGrapheme(at);
      case 'find-mark':
        return this.#findMark(step.label);
      case 'commit':
        return this.#stop('committed');
      case 'prune':
        return this.#stop('failed');
      case 'skip':
        this.skipTo = at;
        return this.#stop(at > this.#start ? 'skipped' : 'failed');
      default:
        return FAILED;
    }
  }

  #split(step: Step, at: number): Step {
    const byte = this.#text.peek(at);
    if (step.next.viable[byte] === 0) return step.other;
    if (step.other.viable[byte] !== 0) this.#state.push(step.other.id, at);
    return step.next;
  }

  /** Consumes the longest run. Sets `bound` to the end of the shortest run allowed, for `give-back`. */
  #run({ test, min, max }: Step, from: number): number {
    const floor = this.#text.consumeExactly(from, test, min);
    if (floor === FAILED) return FAILED;
    const end = this.#text.consumeUpTo(floor, test, Math.max(0, Math.min(max - min, this.#limit - floor)));
    this.#state.bound = floor;
    this.#chargeForScan(end - from, end);
    return end;
  }

  #giveBack(step: Step, from: number): number {
    const text = this.#text;
    const { viable } = step.next;
    const floor = this.#state.bound;
    let at = from;
    while (viable[text.peek(at)] === 0) {
      if (at <= floor) return FAILED;
      at = text.before(at);
    }
    if (at > floor) this.#state.push(step.id, text.before(at));
    return at;
  }

  /** `bound` is the number of characters that may still be taken. */
  #extend(step: Step, from: number): number {
    const text = this.#text;
    const state = this.#state;
    for (let at = from; ;) {
      const further = state.bound-- > 0 && at < this.#limit ? text.consumeChar(at, step.test) : FAILED;
      const isViable = step.next.viable[text.peek(at)] !== 0;
      if (isViable || further === FAILED) {
        this.#chargeForScan(at - from, at);
        if (further !== FAILED) state.push(step.id, further);
        return isViable ? at : FAILED;
      }
      at = further;
    }
  }

  #backreference(step: Step, at: number): number {
    const group = this.#firstSet(step.values);
    if (group < 0) return FAILED;
    const from = this.#state.registers[group];
    const to = this.#state.registers[group + GROUP_END];
    const text = this.#text;
    const end =
      step.op === 'backreference' ? text.consumeCopy(at, from, to) : text.consumeCopyByChar(at, from, to, true);
    // Most comparisons fail at their first byte.
    if (end !== FAILED || text.bytes[at] === text.bytes[from])
      this.#chargeForScan(Math.min(to - from, text.end - at), at);
    return end;
  }

  /** The first of the groups at `registers` that is set, or -1. */
  #firstSet(registers: readonly number[]): number {
    for (const register of registers) if (this.#state.registers[register] >= 0) return register;
    return -1;
  }

  #findMark(label: number): number {
    const { steps } = this.#program;
    this.#chargeForScan(this.#state.height, this.#start);
    return this.#state.findChoice((id) => steps[id].op === 'marked' && steps[id].label === label) ?? FAILED;
  }

  #stop(result: AttemptResult): number {
    this.#result = result;
    this.#state.height = 0;
    return FAILED;
  }

  /** Records a match if it is the best so far. Returns true if no better one is possible. */
  #recordMatch(step: Step, end: number, match: Match): boolean {
    const isRequired = this.#requiredEnd >= 0;
    if (isRequired && (end !== this.#requiredEnd || step.op === 'negative-match')) return false;
    if (this.#result !== 'failed' && end <= match.end) return false;
    const { registers } = this.#state;
    this.#result = step.op === 'match' ? 'matched' : 'matched-negative';
    match.start = registers[KEEP] >= 0 ? Math.min(registers[KEEP], end) : this.#start;
    match.end = end;
    match.term = step.label;
    for (let group = 1; group <= this.#groupCount; group++) {
      const register = this.#program.groupRegisters.get(group);
      match.groups[2 * group] = register === undefined ? -1 : registers[register];
      match.groups[2 * group + 1] =
        register === undefined || registers[register] < 0 ? -1 : registers[register + GROUP_END];
    }
    return isRequired || !this.#wantsLongest || this.#text.peek(end) === END;
  }

  #chargeForScan(bytes: number, reach: number): void {
    this.#stepsUntilCheck -= (bytes / BYTES_SCANNED_PER_STEP) | 0;
    if (reach > this.#reach) this.#reach = reach;
  }

  /** Charges the steps since the last check to the budget. Returns false if the search should switch to a memo. */
  #checkBudget(at: number): boolean {
    this.#budget.spend(STEPS_PER_CHECK - this.#stepsUntilCheck, this.#start, Math.max(this.#reach, at));
    this.#stepsUntilCheck = STEPS_PER_CHECK;
    return !(this.#maySwitchToMemo && this.#budget.isRepetitive);
  }
}
