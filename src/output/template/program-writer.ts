import { bytesOf } from '../../base/os-string.js';
import { STRAY_BASE } from '../../base/utf8.js';
import type { Source } from '../../input/receiver.js';
import * as layout from '../../kernel/assembly/template-layout.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { Quoting } from '../format/quoting.js';
import type { Operation, TemplatePart, Text } from './template.js';

/** The most that one number prints, besides its padding, and the bytes after it that it may overwrite. */
const NUMBER_BYTES = 64;
const JUMP: Operation = { code: layout.JUMP_UNLESS_LESS };

interface Instruction {
  readonly texts: readonly Text[];
  readonly operation: Operation;
  /** The index of the instruction to jump to. */
  target?: number;
}

/** An instruction's address, and the texts that it prints. */
interface PlacedTexts {
  readonly address: number;
  readonly texts: readonly Text[];
}

/** Turns parts into instructions. Each takes the texts that come before its operation. */
function flatten(parts: readonly TemplatePart[]): Instruction[] {
  const instructions: Instruction[] = [];
  let texts: Text[] = [];
  const emit = (operation: Operation): Instruction => {
    const instruction = { texts, operation };
    instructions.push(instruction);
    texts = [];
    return instruction;
  };
  const land = (jump: Instruction): void => {
    if (texts.length > 0) emit(JUMP).target = instructions.length;
    jump.target = instructions.length;
  };
  const add = (part: TemplatePart): void => {
    if (typeof part === 'function' || part instanceof Uint8Array) {
      if (typeof part === 'function' || part.length > 0) texts.push(part);
      return;
    }
    const instruction = emit(part);
    if (part.ifTrue === undefined) return;
    part.ifTrue.forEach(add);
    if (part.ifFalse === undefined) return land(instruction);
    const exit = emit(JUMP);
    land(instruction);
    part.ifFalse.forEach(add);
    land(exit);
  };
  parts.forEach(add);
  if (instructions.length + texts.length > 0) emit({ code: layout.RETURN });
  return instructions;
}

/** For a short text, this loop is several times as fast as Node's encoders. */
function copyIfAscii(text: string, target: Uint8Array, at: number): boolean {
  let bits = 0;
  for (let index = 0; index < text.length; index++) bits |= target[at + index] = text.charCodeAt(index);
  return bits < 0x80;
}

/** Writes the programs of a template into the kernel, in the form that `assembly/template-layout.ts` describes. */
export class ProgramWriter {
  readonly #kernel: Kernel;
  readonly #quotings = new Map<Quoting, number>();
  /** The instructions whose texts are fixed, and those whose texts depend on the source. */
  readonly #fixed: PlacedTexts[] = [];
  readonly #varying: PlacedTexts[] = [];
  readonly #textArea: number;
  /** The texts may reach this far. The rest of a program's output is kept for its numbers. */
  #textLimit: number;
  #fixedEnd: number | undefined;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    this.#textArea = kernel.allocateUninitialized(layout.PROGRAM_OUTPUT_BYTES);
    this.#textLimit = this.#textArea + layout.PROGRAM_OUTPUT_BYTES;
  }

  /** Returns the address of the program, or 0 if it prints nothing. */
  write(parts: readonly TemplatePart[] = []): number {
    const kernel = this.#kernel;
    const instructions = flatten(parts);
    if (instructions.length === 0) return 0;
    const program = kernel.allocate(instructions.length * layout.INSTRUCTION_SIZE);
    const addressOf = (index: number): number => program + index * layout.INSTRUCTION_SIZE;
    for (const [index, { texts, operation, target }] of instructions.entries()) {
      const { code, first = layout.ZERO, second = layout.ZERO, width = 0, quoting } = operation;
      const address = addressOf(index);
      const argument = quoting ? this.#addressOf(quoting) : target === undefined ? width : addressOf(target);
      kernel.write(address + layout.INSTRUCTION_OPERATION, code);
      kernel.write(address + layout.INSTRUCTION_FIRST, first);
      kernel.write(address + layout.INSTRUCTION_SECOND, second);
      kernel.write(address + layout.INSTRUCTION_ARGUMENT, argument);
      (texts.some((text) => typeof text === 'function') ? this.#varying : this.#fixed).push({ address, texts });
      this.#textLimit -= NUMBER_BYTES + width;
    }
    return program;
  }

  /** Gives the programs their texts for a source. Returns false if those are too long. */
  writeTexts(source: Source): boolean {
    this.#fixedEnd ??= this.#writeTexts(this.#fixed, source, this.#textArea);
    return this.#writeTexts(this.#varying, source, this.#fixedEnd) <= this.#textLimit;
  }

  #writeTexts(instructions: readonly PlacedTexts[], source: Source, start: number): number {
    const kernel = this.#kernel;
    let at = start;
    for (const { address, texts } of instructions) {
      kernel.write(address + layout.INSTRUCTION_TEXT, at);
      for (const text of texts) at = this.#writeText(typeof text === 'function' ? text(source) : text, at);
      kernel.write(address + layout.INSTRUCTION_TEXT_END, at);
    }
    return at;
  }

  /** Returns the end of the text, or Infinity if it does not fit. */
  #writeText(text: Uint8Array | string, at: number): number {
    const { bytes } = this.#kernel;
    if (at + text.length > this.#textLimit) return Infinity;
    if (typeof text !== 'string') bytes.set(text, at);
    else if (!copyIfAscii(text, bytes, at)) return this.#writeText(bytesOf(text), at);
    return at + text.length;
  }

  #addressOf(quoting: Quoting): number {
    const known = this.#quotings.get(quoting);
    if (known !== undefined) return known;
    const kernel = this.#kernel;
    const address = kernel.allocate(layout.QUOTING_SIZE);
    kernel.write(address + layout.QUOTING_STOPS, quoting.stops);
    kernel.write(address + layout.QUOTING_REPLACES_STRAYS, Number(quoting.forbids?.(STRAY_BASE + 0x80) === true));
    kernel.write(address + layout.QUOTING_REPLACES_NONCHARACTERS, Number(quoting.forbids?.(0xffff) === true));
    for (const [code, escape] of quoting.escapes.entries()) {
      const entry = address + layout.QUOTING_ESCAPES + 8 * code;
      kernel.bytes.set(escape ?? [code], entry);
      kernel.bytes[entry + 7] = escape?.length ?? 1;
    }
    this.#quotings.set(quoting, address);
    return address;
  }
}
