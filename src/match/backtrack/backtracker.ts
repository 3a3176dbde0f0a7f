// The backtracking engine. compile.ts turns a regex into a `Program`, a graph of steps, and `Machine` runs that at one
// position. `Backtracker` tries each position that starts.ts allows. `WorkBudget` detects repeated work, upon which the
// search restarts with a `Memo` of failed states, and it ends a search that takes too long. All that is the
// slow path: compiled/ turns the program into WebAssembly, which runs first and settles all but the hard cases.
import type { Kernel } from '../../kernel/kernel.js';
import { mayBeEmpty, someNode, type Node, type Regex } from '../../pattern/tree.js';
import type { FindLines, RetainLines } from '../confirm.js';
import type { Match, Matcher, Outcome, Subject } from '../matcher.js';
import { compile } from './compile.js';
import { canCompile, CompiledProgram } from './compiled/compiled-program.js';
import { WorkBudget } from './work-budget.js';
import { Machine } from './machine.js';
import type { Strategy } from './program-builder.js';
import { readsCaptures, UNBOUNDED } from './program.js';
import { findStarts, type Starts } from './starts.js';
import { SubjectReader } from './subject-reader.js';

/**
 * Matches any regex by backtracking. It starts without a memo, which is faster, and switches to one when work repeats.
 * It throws if the budget still runs out. Groups are reported only if the regex has `captures`.
 */
export class Backtracker {
  /** Undefined if the program is not compiled. */
  readonly retainLines: RetainLines | undefined;
  readonly #regex: Regex;
  readonly #kernel: Kernel;
  readonly #text: SubjectReader;
  readonly #starts: Starts;
  readonly #budget: WorkBudget;
  readonly #plain: Machine;
  readonly #memoStrategy: Strategy;
  readonly #compiled: CompiledProgram | undefined;
  #memoised: Machine | undefined;

  constructor(regex: Regex, kernel: Kernel, { compiles = true } = {}) {
    const visits =
      regex.emptyIterations === 'visited-once' && regex.branches.some(({ tree }) => someNode(tree, mayLoopOnNothing));
    const program = compile(regex, visits ? 'visiting' : 'plain');
    const mayMemoise = !visits && !regex.branches.some(({ tree }) => someNode(tree, preventsMemo));
    this.#regex = regex;
    this.#kernel = kernel;
    this.#text = new SubjectReader(regex);
    this.#starts = findStarts(program, regex);
    this.#budget = new WorkBudget(program);
    this.#plain = new Machine(program, regex, this.#text, this.#budget, mayMemoise);
    this.#memoStrategy = program.steps.some(readsCaptures) ? 'memoised' : 'memoised-by-char';
    if (compiles && canCompile(program)) this.#compiled = new CompiledProgram(program, this.#starts, regex, kernel);
    this.retainLines = this.#compiled?.retainLines;
  }

  /** A `Matcher.findSpans` that tries the lines that `findCandidates` lists, if the program is compiled. */
  spanLister(findCandidates: FindLines): Matcher['findSpans'] {
    return this.#regex.spansLines ? undefined : this.#compiled?.spanLister(findCandidates);
  }

  /** As `Matcher.findMatch`. `\G` holds at `from`. */
  findMatch(subject: Subject, from: number, match: Match): Outcome {
    const compiled = this.#compiled;
    this.#budget.resume(subject.version, from);
    if (compiled === undefined) return this.#interpret(subject, from, from, match);
    const outcome = compiled.find(subject, from, match);
    this.#budget.spendFuel(compiled.fuelUsed);
    return outcome === 'gave-up' ? this.#interpret(subject, from, compiled.gaveUpAt, match) : outcome;
  }

  /** No match starts between `from` and `firstStart`. */
  #interpret(subject: Subject, from: number, firstStart: number, match: Match): Outcome {
    const text = this.#text;
    const { viable, anchored } = this.#starts;
    const mayContinue = this.#regex.spansLines && !subject.endsInput;
    const last = mayContinue ? subject.end - 1 : subject.end;
    let machine = this.#begin(subject, from, -1);
    this.#budget.begin(firstStart);
    for (let start = firstStart; start <= (anchored ? Math.min(from, last) : last);) {
      if (!anchored) start = text.seek(start, viable);
      if (start > last || viable[text.peek(start)] === 0) break;
      const result = machine.attempt(start, match);
      if (mayContinue && text.touchedEnd) {
        match.start = start;
        return 'undecided';
      }
      if (result === 'failed') start = this.#afterFailure(start);
      else if (result === 'matched') return 'found';
      else if (result === 'matched-negative') start = match.end > start ? match.end : text.after(start);
      else if (result === 'skipped') start = machine.skipTo;
      else if (result === 'repetitive') machine = this.#beginWithMemo(from, -1);
      else break;
    }
    return 'none';
  }

  /** Fills in the groups of a match that another engine has found. */
  captureWithin(subject: Subject, match: Match): void {
    const { start, end } = match;
    match.groups.length = 0;
    if (this.#compiled?.find(subject, start, match, end) === 'found') return;
    this.#budget.begin(start);
    const result = this.#begin(subject, start, end).attempt(start, match);
    if (result === 'repetitive') this.#beginWithMemo(start, end).attempt(start, match);
  }

  #begin(subject: Subject, from: number, requiredEnd: number): Machine {
    this.#text.load(this.#kernel.bytes, subject);
    this.#plain.begin(from, requiredEnd);
    return this.#plain;
  }

  #beginWithMemo(from: number, requiredEnd: number): Machine {
    const regex = this.#regex;
    this.#memoised ??= new Machine(compile(regex, this.#memoStrategy), regex, this.#text, this.#budget, false);
    this.#memoised.begin(from, requiredEnd);
    return this.#memoised;
  }

  #afterFailure(start: number): number {
    const { leadingRun } = this.#starts;
    return this.#text.after(leadingRun ? this.#text.consumeUpTo(start, leadingRun, UNBOUNDED) : start);
  }
}

function mayLoopOnNothing(node: Node): boolean {
  return node.kind === 'repeat' && node.max === Infinity && mayBeEmpty(node.item);
}

/** These nodes depend on state that the memo's key omits: the marks, and where a reentrant lookaround returns to. */
function preventsMemo(node: Node): boolean {
  if (node.kind === 'look') return node.reentrant === true;
  return node.kind === 'verb' && node.verb === 'skip' && node.mark !== undefined;
}
