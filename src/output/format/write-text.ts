import { isContinuation } from '../../base/utf8.js';
import { MAX_GROWTH } from '../../kernel/assembly/template-layout.js';
import type { Kernel } from '../../kernel/kernel.js';
import { isPrintable } from '../characters.js';
import type { PrintContext } from '../context.js';
import { escapeInto, type Quoting, quotingOf, startsFormula, type Syntax } from './quoting.js';

/** Writes a range of the kernel's memory in some notation. */
export type RangeWriter = (context: PrintContext, from: number, to: number) => void;

export type Notation = Syntax | 'raw' | 'hex' | 'guarded-csv';

const PIECE = 4096;
const APOSTROPHE = 0x27;

/** Like `escapeInto`, but within the kernel's memory, so that runs without escapes are copied by SIMD. */
function escapeInKernel({ bytes, loops }: Kernel, target: number, from: number, to: number, how: Quoting): number {
  while (from < to) {
    const plainTo = loops.copyPlain(target, from, to, how.stops);
    target += plainTo - from;
    if (plainTo === to) break;
    from = plainTo + 1;
    while (from < to && !isPrintable(bytes[from])) from++;
    target = escapeInto(bytes, target, bytes, plainTo, from, how);
  }
  return target;
}

/** Escapes a range of any length, without the marks around it. */
export function writeEscaped(context: PrintContext, source: Uint8Array, from: number, to: number, how: Quoting): void {
  const { kernel, writer } = context;
  while (from < to) {
    let cut = Math.min(to, from + PIECE);
    for (let extra = 0; extra < 3 && cut < to && isContinuation(source[cut]); extra++) cut++;
    const target = writer.reserve((cut - from) * MAX_GROWTH);
    if (source === kernel.bytes) writer.commit(escapeInKernel(kernel, target, from, cut, how));
    else writer.commit(escapeInto(kernel.bytes, target, source, from, cut, how));
    from = cut;
  }
}

function writeHex({ kernel, writer }: PrintContext, from: number, to: number): void {
  for (let at = from; at < to; at += PIECE) {
    const spaced = kernel.bytes.toString('hex', at, Math.min(to, at + PIECE)).replace(/../g, ' $&');
    writer.bytes(Buffer.from(at === from ? spaced.slice(1) : spaced));
  }
}

export function rangeWriter(notation: Notation): RangeWriter {
  if (notation === 'raw') return ({ writer }, from, to) => writer.range(from, to);
  if (notation === 'hex') return writeHex;
  const isGuarded = notation === 'guarded-csv';
  const how = quotingOf(isGuarded ? 'csv' : notation);
  return (context, from, to) => {
    const { kernel, writer } = context;
    writer.bytes(how.mark);
    if (isGuarded && from < to && startsFormula(kernel.bytes[from])) writer.byte(APOSTROPHE);
    writeEscaped(context, kernel.bytes, from, to, how);
    writer.bytes(how.mark);
  };
}
