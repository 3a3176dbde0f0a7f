import { stringOf } from '../../base/os-string.js';
import { CR, isContinuation } from '../../base/utf8.js';
import type { Source } from '../../input/receiver.js';
import * as layout from '../../kernel/assembly/template-layout.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { Match } from '../../match/matcher.js';
import type { Line } from '../../search/sink.js';
import { startsFormula } from '../characters.js';
import { endOfLastLine, NO_SOURCE, type PrintContext } from '../context.js';
import { compile, fillTexts, type Instruction, type Program } from './program.js';
import { At, type Cursor, type Piece, type Position, type Quoting, type Template } from './template.js';

/** A long range is quoted in pieces of this size, which fit in the writer. */
const PIECE_BYTES = 4096;
const NO_GROUPS: readonly number[] = [];

/** Runs programs for one line at a time. Its registers are those of a printer in the kernel, so steps serve both. */
export class Interpreter implements Cursor {
  source = NO_SOURCE;
  bytes: Buffer;
  lineNumber = 0;
  ordinal = 0;
  line: Line | undefined;
  match: Match | undefined;
  /** Turns an address into an offset. */
  shift = 0;
  /** Of the printer. */
  readonly address: number;
  readonly #context: PrintContext;
  readonly #kernel: Kernel;
  readonly #quotings = new Map<Quoting, number>();
  /** The highest group that any of its programs refers to. */
  #groups = 0;
  /** The last column that was worked out, so that many matches in one line take linear time. */
  #known = { lineOffset: -1, bytes: 0, column: 0 };

  constructor(context: PrintContext) {
    const { kernel, pattern } = context;
    this.bytes = kernel.bytes;
    this.address = kernel.allocate(layout.MATCH_START + 8 * (1 + pattern.matcher.groupNames.length));
    this.#context = context;
    this.#kernel = kernel;
  }

  /** The first use of a quoting allocates in the kernel. */
  compile(piece: Piece): Program {
    const program = compile(piece);
    this.#groups = Math.max(this.#groups, program.groups);
    for (const { quoting } of program.instructions) if (quoting) this.tableOf(quoting);
    return program;
  }

  compileTemplate({ whole, continued, first, next, end }: Template): Template<Program> {
    const optional = (piece?: Piece): Program | undefined => (piece === undefined ? undefined : this.compile(piece));
    return {
      whole: this.compile(whole),
      continued: optional(continued),
      first: optional(first),
      next: optional(next),
      end: optional(end),
    };
  }

  /** The address of a quoting's table. */
  tableOf(quoting: Quoting): number {
    let address = this.#quotings.get(quoting);
    if (address === undefined) {
      address = this.#kernel.allocateUninitialized(quoting.table.length);
      this.#kernel.bytes.set(quoting.table, address);
      this.#quotings.set(quoting, address);
    }
    return address;
  }

  begin(source: Source): void {
    this.source = source;
    this.ordinal = 0;
    this.#known.lineOffset = -1;
  }

  get(position: Position): number {
    return this.#kernel.words[(this.address + position) >> 2];
  }

  set(position: Position, address: number): void {
    this.#kernel.words[(this.address + position) >> 2] = address;
  }

  offsetOf(address: number): number {
    return address + this.shift;
  }

  /** Counted from 1, with tab stops. */
  #columnOf(address: number): number {
    const start = this.line?.wholeLine?.start ?? this.get(At.lineStart);
    const known = this.#known;
    if (known.lineOffset !== this.offsetOf(start) || known.bytes > address - start) known.bytes = known.column = 0;
    known.column = this.#kernel.loops.advanceColumn(
      known.column,
      start + known.bytes,
      address,
      this.#context.spec.tabs,
    );
    known.lineOffset = this.offsetOf(start);
    known.bytes = address - start;
    return known.column + 1;
  }

  printLine(line: Line, template: Template<Program>): void {
    this.moveToLine(line);
    let match = template.first && line.firstMatch();
    if (match === undefined && (template.first === undefined || line.continuedTo < 0)) {
      this.setMatch(line.start, line.end);
      return this.run(template.whole);
    }
    if (line.continuedTo >= 0) this.run(template.continued);
    for (let program = template.first; match; match = (program = template.next) && line.nextMatch()) {
      this.moveToMatch(line, match);
      this.run(program);
    }
    this.run(template.end);
  }

  moveToLine(line: Line): void {
    const { start, end, continuedTo } = line;
    this.setLine(this.#kernel.bytes, start, end, line.terminated ? end + 1 : end);
    this.set(At.continuedTo, Math.max(0, continuedTo));
    this.set(At.continuedEnd, Math.min(continuedTo, end));
    this.line = line;
    this.lineNumber = line.number;
    this.shift = line.offset - start;
  }

  moveToMatch(line: Line, match: Match): void {
    this.setMatch(match.start, match.end, match.groups);
    this.set(At.linesEnd, endOfLastLine(this.#context, line, match));
    this.match = match;
  }

  /** For text that is no `Line`, and may lie outside the kernel. The caller sets `lineNumber` and `shift`. */
  setLine(bytes: Buffer, start: number, end: number, next: number): void {
    this.bytes = bytes;
    this.line = undefined;
    this.set(At.beforeLine, start - 1);
    this.set(At.lineStart, start);
    this.set(At.writtenTo, start);
    this.set(At.contentEnd, end > start && bytes[end - 1] === CR ? end - 1 : end);
    this.set(At.lineEnd, end);
    this.set(At.linesEnd, end);
    this.set(At.nextLine, next);
  }

  setMatch(start: number, end: number, groups = NO_GROUPS): void {
    this.match = undefined;
    this.set(At.matchStart, start);
    this.set(At.matchEnd, end);
    this.set(At.matchEndInLine, Math.min(end, this.get(At.lineEnd)));
    for (let at = 2; at < 2 + 2 * this.#groups; at++)
      this.set(At.matchStart + 4 * at, groups[at & ~1] >= 0 ? groups[at] : 0);
  }

  run(program: Program | undefined): void {
    if (program === undefined) return;
    if (program.source !== this.source) fillTexts(program, this.source);
    const { instructions } = program;
    const { writer } = this.#context;
    for (let index = 0; ;) {
      const instruction = instructions[index++];
      const { bytes, code } = instruction;
      if (bytes.length > 0) writer.bytes(bytes);
      if (code === layout.RETURN) return;
      const first = this.get(instruction.first);
      const second = this.get(instruction.second);
      if (code !== layout.JUMP_UNLESS_LESS) this.#operate(instruction, first, second);
      else if (first + instruction.margin >= second) index = instruction.target;
    }
  }

  #operate({ code, width, quoting, step }: Instruction, first: number, second: number): void {
    const { writer } = this.#context;
    if (code === layout.PRINT_RANGE) writer.range(first, second, this.bytes);
    else if (code === layout.SET_WRITTEN_TO) this.set(At.writtenTo, first);
    else if (code === layout.COUNT) this.set(layout.COUNTED_EARLIER, Number(this.ordinal++ > 0));
    else if (code === layout.GUARD_FORMULA) writer.text(first < second && startsFormula(this.bytes[first]) ? "'" : '');
    else if (quoting) this.#writeQuoted(first, second, quoting);
    else if (step) step(this);
    else writer.number(this.#numberFor(code, first, second), typeof width === 'number' ? width : width(this.source));
  }

  #numberFor(code: number, first: number, second: number): number {
    if (code === layout.PRINT_LINE_NUMBER) return this.lineNumber;
    if (code === layout.PRINT_OFFSET) return this.offsetOf(first);
    if (code === layout.PRINT_DISTANCE) return second - first;
    return code === layout.PRINT_COLUMN ? this.#columnOf(first) : this.ordinal;
  }

  #writeQuoted(from: number, to: number, quoting: Quoting): void {
    const { kernel, writer } = this.#context;
    const { bytes } = this;
    while (from < to) {
      let cut = Math.min(to, from + PIECE_BYTES);
      for (let extra = 0; extra < 3 && cut < to && isContinuation(bytes[cut]); extra++) cut++;
      if (bytes === kernel.bytes) {
        const target = writer.reserve((cut - from) * layout.MAX_GROWTH);
        writer.commit(kernel.loops.printQuoted(target, from, cut, this.tableOf(quoting)));
      } else writer.text(quoting.escape(stringOf(bytes.subarray(from, cut))));
      from = cut;
    }
  }
}
