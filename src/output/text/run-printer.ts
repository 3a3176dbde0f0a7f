import * as layout from '../../kernel/assembly/layout.js';
import type { LineBatch } from '../../search/sink.js';
import type { PrintContext } from '../context.js';

/** What starts every line of a source, when nothing but its number differs from line to line. */
export interface FixedHeader {
  readonly name: Uint8Array;
  readonly afterName: Uint8Array;
  /** Without it there is no number. */
  readonly afterNumber: Uint8Array;
}

const HEADER_BYTES = 4096;
const ROOM_BYTES = 32 << 10;

/** Has the kernel print plain lines, many for each call. */
export class RunPrinter {
  readonly #canvas: PrintContext;
  readonly #form: number;

  constructor(canvas: PrintContext) {
    const { kernel, pattern, spec } = canvas;
    this.#canvas = canvas;
    this.#form = kernel.allocate(layout.PRINT_SIZE + HEADER_BYTES);
    kernel.write(this.#form + layout.PRINT_LABEL, this.#form + layout.PRINT_SIZE);
    kernel.write(this.#form + layout.PRINT_INPUT_TERMINATOR, pattern.terminator);
    kernel.write(this.#form + layout.PRINT_TERMINATOR, spec.terminator);
  }

  /** Stops before a line that is very long, or for which `classifyBytes` finds any of `suspicious`. */
  print(run: LineBatch, { name, afterName, afterNumber }: FixedHeader, suspicious: number): void {
    const { kernel, writer } = this.#canvas;
    const form = this.#form;
    if (name.length + afterName.length + afterNumber.length > HEADER_BYTES) return;
    const label = form + layout.PRINT_SIZE;
    const labelEnd = label + name.length + afterName.length;
    kernel.bytes.set(name, label);
    kernel.bytes.set(afterName, label + name.length);
    kernel.bytes.set(afterNumber, labelEnd);
    kernel.write(form + layout.PRINT_LABEL_END, labelEnd);
    kernel.write(form + layout.PRINT_SEPARATOR_END, labelEnd + afterNumber.length);
    kernel.write(form + layout.PRINT_STOP_FLAGS, suspicious);

    const target = writer.reserve(ROOM_BYTES);
    const slots = run.lines.slot(run.first);
    run.taken = kernel.loops.printLines(form, slots, run.length, run.number, target, target + ROOM_BYTES);
    run.number += kernel.read(form + layout.PRINT_ADVANCE);
    writer.commit(kernel.read(form + layout.PRINT_STOP));
  }
}
