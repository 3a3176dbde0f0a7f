import * as layout from '../../kernel/assembly/layout.js';
import type { LineBatch } from '../../search/sink.js';
import type { PrintContext } from '../context.js';

/** A header in which only the line number varies from line to line. */
export interface FixedHeader {
  readonly name: Uint8Array;
  readonly afterName: Uint8Array;
  /** Empty if no line number is printed. */
  readonly afterNumber: Uint8Array;
}

const HEADER_BYTES = 4096;
const ROOM_BYTES = 32 << 10;

/** Prints plain lines in the kernel, many for each call. */
export class BatchPrinter {
  readonly #context: PrintContext;
  readonly #parameters: number;

  constructor(context: PrintContext) {
    const { kernel, pattern, spec } = context;
    this.#context = context;
    this.#parameters = kernel.allocate(layout.PRINT_SIZE + HEADER_BYTES);
    kernel.write(this.#parameters + layout.PRINT_LABEL, this.#parameters + layout.PRINT_SIZE);
    kernel.write(this.#parameters + layout.PRINT_INPUT_TERMINATOR, pattern.terminator);
    kernel.write(this.#parameters + layout.PRINT_TERMINATOR, spec.terminator);
  }

  /** Stops before a very long line, or one that may be binary according to `mask` (see `binaryMask`). */
  print(batch: LineBatch, { name, afterName, afterNumber }: FixedHeader, mask: number): void {
    const { kernel, writer } = this.#context;
    const parameters = this.#parameters;
    if (name.length + afterName.length + afterNumber.length > HEADER_BYTES) return;
    const label = parameters + layout.PRINT_SIZE;
    const labelEnd = label + name.length + afterName.length;
    kernel.bytes.set(name, label);
    kernel.bytes.set(afterName, label + name.length);
    kernel.bytes.set(afterNumber, labelEnd);
    kernel.write(parameters + layout.PRINT_LABEL_END, labelEnd);
    kernel.write(parameters + layout.PRINT_SEPARATOR_END, labelEnd + afterNumber.length);
    kernel.write(parameters + layout.PRINT_STOP_FLAGS, mask);

    const target = writer.reserve(ROOM_BYTES);
    const slots = batch.lines.slot(batch.first);
    batch.taken = kernel.loops.printPlainLines(
      parameters,
      slots,
      batch.length,
      batch.number,
      target,
      target + ROOM_BYTES,
    );
    batch.number += kernel.read(parameters + layout.PRINT_ADVANCE);
    writer.commit(kernel.read(parameters + layout.PRINT_STOP));
  }
}
