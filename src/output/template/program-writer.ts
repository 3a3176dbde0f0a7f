import { bytesOf } from '../../base/os-string.js';
import type { Source } from '../../input/receiver.js';
import * as layout from '../../kernel/assembly/template-layout.js';
import type { Kernel } from '../../kernel/kernel.js';
import { copyIfAscii } from '../writer.js';
import type { Interpreter } from './interpreter.js';
import type { Instruction, Program } from './program.js';
import { type Cursor, textFor } from './template.js';

/** The most that one number prints, with padding to a file's size, and the bytes after it that it may overwrite. */
const MAX_NUMBER_BYTES = 64;

type Placed = Pick<Instruction, 'text' | 'width'> & { readonly address: number };

/** Writes programs into the kernel, in the form that `assembly/template-layout.ts` describes. */
export class ProgramWriter {
  /** The kernel knows a step by its place in this list, from 1. */
  readonly steps: ((cursor: Cursor) => void)[] = [];
  readonly #kernel: Kernel;
  readonly #interpreter: Interpreter;
  /** The instructions that are the same for every source, and the others. */
  readonly #fixed: Placed[] = [];
  readonly #varying: Placed[] = [];
  readonly #textArea: number;
  /** The texts may reach this far. The rest of a program's output is kept for its numbers. */
  #textLimit: number;
  #fixedEnd: number | undefined;

  constructor(kernel: Kernel, interpreter: Interpreter) {
    this.#kernel = kernel;
    this.#interpreter = interpreter;
    this.#textArea = kernel.allocateUninitialized(layout.PROGRAM_OUTPUT_BYTES);
    this.#textLimit = this.#textArea + layout.PROGRAM_OUTPUT_BYTES;
  }

  /** Returns the address of the program, or 0 for none. */
  write(program: Program | undefined): number {
    if (program === undefined) return 0;
    const kernel = this.#kernel;
    const start = kernel.allocate(program.instructions.length * layout.INSTRUCTION_SIZE);
    program.instructions.forEach((instruction, index) => {
      const { text, code, first, second, width, target } = instruction;
      const address = start + index * layout.INSTRUCTION_SIZE;
      kernel.write(address + layout.INSTRUCTION_OPERATION, code);
      kernel.write(address + layout.INSTRUCTION_FIRST, first);
      kernel.write(address + layout.INSTRUCTION_SECOND, second);
      kernel.write(address + layout.INSTRUCTION_ARGUMENT, this.#argumentOf(instruction));
      kernel.write(address + layout.INSTRUCTION_TARGET, start + target * layout.INSTRUCTION_SIZE);
      const varies = typeof width === 'function' || typeof text === 'function';
      (varies ? this.#varying : this.#fixed).push({ address, text, width });
      this.#textLimit -= MAX_NUMBER_BYTES + (typeof width === 'number' ? width : 0);
    });
    return start;
  }

  /** Gives the programs their texts for a source. Returns false if those are too long. */
  writeTexts(source: Source): boolean {
    this.#fixedEnd ??= this.#writeTexts(this.#fixed, source, this.#textArea);
    return this.#writeTexts(this.#varying, source, this.#fixedEnd) <= this.#textLimit;
  }

  #argumentOf({ quoting, step, width, margin }: Instruction): number {
    if (quoting) return this.#interpreter.tableOf(quoting);
    if (step) return this.steps.push(step);
    return typeof width === 'number' && width > 0 ? width : margin;
  }

  #writeTexts(instructions: readonly Placed[], source: Source, start: number): number {
    const kernel = this.#kernel;
    let at = start;
    for (const { address, text, width } of instructions) {
      kernel.write(address + layout.INSTRUCTION_TEXT, at);
      at = this.#writeText(textFor(text, source), at);
      kernel.write(address + layout.INSTRUCTION_TEXT_END, at);
      if (typeof width === 'function') kernel.write(address + layout.INSTRUCTION_ARGUMENT, width(source));
    }
    return at;
  }

  /** Returns the end of the text, or Infinity if it does not fit. */
  #writeText(text: string | Uint8Array, at: number): number {
    const { bytes } = this.#kernel;
    if (at + text.length > this.#textLimit) return Infinity;
    if (typeof text !== 'string') bytes.set(text, at);
    else if (!copyIfAscii(text, bytes, at)) return this.#writeText(bytesOf(text), at);
    return at + text.length;
  }
}
