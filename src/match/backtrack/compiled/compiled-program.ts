// This folder compiles a program of the backtracker to a WebAssembly module that works in the kernel's memory.
//
// The module is only a fast path. It has small stacks, a small allowance of work and no memo, and when one of these is
// not enough it gives up, and the interpreter goes on from the same attempt. So all limits are the interpreter's.
//
// find-code.ts and seek-code.ts generate the search, step-code.ts and consuming-code.ts the steps, and jumps.ts orders
// them. They build on text-code.ts and state-code.ts. batch-code.ts adds loops over many lines. instructions.ts and
// module.ts know WebAssembly's binary format, and nothing else does.
import type { Kernel } from '../../../kernel/kernel.js';
import type { Regex } from '../../../pattern/tree.js';
import type { FindLines, RetainLines } from '../../confirm.js';
import { LINE_BYTES, LineList } from '../../line-list.js';
import type { Match, Matcher, Subject } from '../../matcher.js';
import type { SpanList } from '../../span-list.js';
import { CACHED_CHARS, MEMBER, NON_MEMBER } from '../char-test.js';
import { type Program, readsCaptures, type Step, usesAny } from '../program.js';
import type { Starts } from '../starts.js';
import { FAILED, SubjectReader } from '../subject-reader.js';
import { keepLinesDefinition, listSpansDefinition } from './batch-code.js';
import { IMPORTS, MATCH, NO_MATCH, UNDECIDED } from './conventions.js';
import { findDefinition } from './find-code.js';
import { Jumps } from './jumps.js';
import { CHAR_CACHE, Layout } from './layout.js';
import { encodeModule } from './module.js';
import { StateCode } from './state-code.js';
import { UNCOMPILED_OPS } from './step-code.js';
import { TextCode } from './text-code.js';

/** A larger program would take longer to compile than most searches take to run. */
const MAX_SIZE = 4000;
const MAX_REGISTERS = 128;
/** The work that a line may take, besides some for each byte. A memo seldom helps a program that reads its captures. */
const FUEL = 1 << 16;
const FUEL_WITHOUT_MEMO = 1 << 21;

/** Each line of a batch is a whole input. */
const EVERY_LINE: Subject = { start: 0, end: 0, startsInput: true, endsInput: true };

type Exports = Record<'find' | 'keepLines' | 'listSpans', (...operands: number[]) => number>;

export function canCompile(program: Program): boolean {
  const size = program.steps.reduce((sum, { values }) => sum + 1 + values.length / 8, 0);
  return size <= MAX_SIZE && program.registerCount <= MAX_REGISTERS && !usesAny(program, ...UNCOMPILED_OPS);
}

export class CompiledProgram {
  /** After `gave-up`, where the attempt began that the interpreter must repeat. */
  gaveUpAt = 0;
  /** How much more fuel the last `find` burnt than it earned. */
  fuelUsed = 0;
  readonly #kernel: Kernel;
  readonly #regex: Regex;
  readonly #steps: readonly Step[];
  readonly #layout: Layout;
  readonly #text: SubjectReader;
  readonly #fuel: number;
  readonly #exports: Exports;
  #subject: Subject = EVERY_LINE;

  constructor(program: Program, starts: Starts, regex: Regex, kernel: Kernel) {
    const layout = new Layout(kernel, program, regex.captures ? regex.groupNames.length - 1 : 0);
    const text = new TextCode(regex, layout);
    const generators = { regex, layout, text, state: new StateCode(program, layout), jumps: new Jumps(program) };
    this.#kernel = kernel;
    this.#regex = regex;
    this.#steps = program.steps;
    this.#layout = layout;
    this.#text = new SubjectReader(regex);
    this.#fuel = program.steps.some(readsCaptures) ? FUEL_WITHOUT_MEMO : FUEL;
    const bytes = encodeModule(IMPORTS, [
      text.consumeWide(),
      findDefinition(generators, program, starts),
      keepLinesDefinition(layout, this.#fuel),
      listSpansDefinition(layout, this.#fuel),
    ]);
    const env = { ...kernel.loops, classify: this.#classify.bind(this), perform: this.#perform.bind(this) };
    this.#exports = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env }).exports as Exports;
  }

  /** As `Matcher.findMatch`. With a `requiredEnd`, only the match from `from` to there counts. */
  find(subject: Subject, from: number, match: Match, requiredEnd = 0): 'found' | 'none' | 'gave-up' {
    const { words } = this.#kernel;
    const layout = this.#layout;
    this.#subject = subject;
    words[layout.fuel >> 2] = this.#fuel;
    const result = (this.gaveUpAt = this.#exports.find(subject.start, subject.end, from, requiredEnd));
    this.fuelUsed = result === NO_MATCH ? 0 : this.#fuel - (result === MATCH ? words[layout.fuel >> 2] : 0);
    if (result !== MATCH) return result === NO_MATCH ? 'none' : 'gave-up';
    const entry = layout.match >> 2;
    match.start = words[entry];
    match.end = words[entry + 1];
    match.term = words[layout.term >> 2];
    for (let word = 2; 4 * word < layout.matchBytes; word++) match.groups[word] = words[entry + word] || -1;
    return 'found';
  }

  /** `hasMatch` decides the lines on which the program gives up. */
  readonly retainLines: RetainLines = (lines, hasMatch) => {
    const listEnd = lines.freeSlot;
    lines.length = 0;
    for (let slot = lines.address; slot < listEnd; slot += LINE_BYTES) {
      this.#subject = EVERY_LINE;
      lines.length = (this.#exports.keepLines(slot, listEnd, lines.freeSlot) - lines.address) / LINE_BYTES;
      slot = this.#kernel.read(this.#layout.stop);
      if (slot === 0) return;
      const [start, end] = [this.#kernel.read(slot), this.#kernel.read(slot + 4)];
      if (hasMatch(start, end)) lines.add(start, end);
    }
  };

  /** A `Matcher.findSpans` that tries the lines that `findCandidates` lists. */
  spanLister(findCandidates: FindLines): Matcher['findSpans'] {
    const { loops } = this.#kernel;
    const { terminator } = this.#regex;
    // The candidates are kept for the next call, which often goes on among them.
    const lines = new LineList(this.#kernel);
    let listed: { readonly version: number | undefined; readonly from: number; readonly to: number } | undefined;
    /** The end of a line on which the program gave up. Trying again after each match could take quadratic time. */
    let hardLineEnd = 0;
    return ({ start, end, version }, from, spans) => {
      if (version === undefined || listed?.version !== version || from < listed.from || from >= listed.to) {
        const lineStart = loops.afterLastByte(start, from, terminator);
        hardLineEnd = 0;
        listed = { version, from: lineStart, to: findCandidates(lineStart, end, lines) };
      }
      if (from <= hardLineEnd) return from;
      const stop = this.#listSpans(lines, from, spans);
      if (stop !== undefined && spans.room > 0) hardLineEnd = loops.findByte(stop, end, terminator);
      return stop ?? listed.to;
    };
  }

  /** Lists the matches in `lines` from `from` on. Returns where it stopped early, or undefined. */
  #listSpans(lines: LineList, from: number, spans: SpanList): number | undefined {
    const { address, entryBytes, freeSlot, lastEnd, room } = spans;
    this.#subject = EVERY_LINE;
    const slotsEnd = freeSlot + room * entryBytes;
    const free = this.#exports.listSpans(lines.address, lines.freeSlot, from, lastEnd, freeSlot, slotsEnd, entryBytes);
    spans.length = (free - address) / entryBytes;
    return this.#kernel.read(this.#layout.stop) || undefined;
  }

  #classify(table: number, char: number): number {
    const answer = this.#layout.testsByAddress.get(table)?.has(char) ? MEMBER : NON_MEMBER;
    if (char < CACHED_CHARS) this.#kernel.bytes[table + CHAR_CACHE + char] = answer;
    return answer;
  }

  /** Performs a step that has no code of its own, and returns the position after it. */
  #perform(id: number, at: number, start: number, end: number, from: number, to: number): number {
    const text = this.#text;
    const { op, assertion } = this.#steps[id];
    text.load(this.#kernel.bytes, this.#subject);
    text.start = start;
    text.end = end;
    let result: number;
    if (op === 'assert') result = text.holds(assertion, at) ? at : FAILED;
    else if (op === 'grapheme') result = text.consumeGrapheme(at);
    else if (op === 'retreat-over') result = text.retreatOver(at, from, to);
    else result = text.consumeCopyByChar(at, from, to, op === 'caseless-backreference');
    return text.touchedEnd && this.#regex.spansLines ? UNDECIDED : result;
  }
}
