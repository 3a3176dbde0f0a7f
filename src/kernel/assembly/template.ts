// Runs one program of a template: the instructions that print a row, or a piece of one.
import { copy } from './bytes';
import { isContinuation } from './characters';
import { callback } from './host';
import { advanceColumn, printNumber, printPadding } from './numbers';
import { printFormulaGuard, printQuoted } from './quote';
import * as layout from './template-layout';

/** A long range is printed in pieces of this size, which fit in the output even when they are quoted. */
const PIECE_BYTES: usize = 4096;

/** Output that ends after this address must be flushed before another program runs. */
let limit: usize = 0;

export function startOutput(target: usize): usize {
  limit = target + layout.OUTPUT_BYTES - layout.PROGRAM_OUTPUT_BYTES;
  return target;
}

/** Hands the output over to TypeScript, which first runs a step if one is given. */
function flush(printer: usize, target: usize, step: u32): usize {
  return startOutput(callback(load<u32>(printer, layout.PRINTER_CALLBACK), target, step));
}

/** `quoting` is 0 for none. */
function printInPieces(printer: usize, target: usize, from: usize, to: usize, quoting: usize): usize {
  while (from < to) {
    let cut = min(to, from + PIECE_BYTES);
    for (let extra = 0; extra < 3 && cut < to && isContinuation(load<u8>(cut)); extra++) cut++;
    if (target + (cut - from) * layout.MAX_GROWTH > limit) target = flush(printer, target, 0);
    target = quoting ? printQuoted(target, from, cut, quoting) : copy(target, from, cut);
    from = cut;
  }
  return target;
}

/** Goes on from the last column in the line, so that many matches in one line take linear time. */
function columnOf(printer: usize, at: usize): i64 {
  const known = load<usize>(printer, layout.PRINTER_COLUMN_AT);
  const lineStart = load<usize>(printer, layout.LINE_START);
  const goesOn = known >= lineStart && known <= at;
  const before = goesOn ? load<f64>(printer, layout.PRINTER_COLUMN) : 0;
  const column = advanceColumn(before, goesOn ? known : lineStart, at, load<u32>(printer, layout.PRINTER_TABS));
  store<f64>(printer, column, layout.PRINTER_COLUMN);
  store<usize>(printer, at, layout.PRINTER_COLUMN_AT);
  return (column as i64) + 1;
}

function numberFor(printer: usize, operation: i32, first: usize, second: usize): i64 {
  if (operation === layout.PRINT_LINE_NUMBER) return load<i64>(printer, layout.PRINTER_LINE_NUMBER);
  if (operation === layout.PRINT_OFFSET) return load<i64>(printer, layout.PRINTER_SHIFT) + (first as i64);
  if (operation === layout.PRINT_DISTANCE) return (second - first) as i64;
  return operation === layout.PRINT_COLUMN ? columnOf(printer, first) : load<i64>(printer, layout.PRINTER_ORDINAL);
}

/** Copies 32 bytes at a time. Most texts need one round, and an empty one is cheaper to copy than to test for. */
function copyShort(target: usize, from: usize, to: usize): usize {
  let done: usize = 0;
  do {
    v128.store(target + done, v128.load(from + done));
    v128.store(target + done, v128.load(from + done, 16), 16);
  } while ((done += 32) < to - from);
  return target + to - from;
}

/** Returns the end of the output. */
export function runProgram(printer: usize, program: usize, target: usize): usize {
  if (target > limit) target = flush(printer, target, 0);
  for (let instruction = program; ; instruction += layout.INSTRUCTION_SIZE) {
    const text = load<usize>(instruction, layout.INSTRUCTION_TEXT);
    target = inline.always(copyShort(target, text, load<usize>(instruction, layout.INSTRUCTION_TEXT_END)));
    const operation = load<i32>(instruction, layout.INSTRUCTION_OPERATION);
    if (operation === layout.RETURN) break;
    const first = load<usize>(printer + load<usize>(instruction, layout.INSTRUCTION_FIRST));
    const second = load<usize>(printer + load<usize>(instruction, layout.INSTRUCTION_SECOND));
    const argument = load<usize>(instruction, layout.INSTRUCTION_ARGUMENT);
    if (operation === layout.PRINT_RANGE && second >= first && target + second - first <= limit) {
      target = inline.always(copyShort(target, first, second));
    } else if (operation <= layout.PRINT_QUOTED) {
      target = printInPieces(printer, target, first, second, argument);
    } else if (operation === layout.JUMP_UNLESS_LESS) {
      if (first + argument >= second)
        instruction = load<usize>(instruction, layout.INSTRUCTION_TARGET) - layout.INSTRUCTION_SIZE;
    } else if (operation === layout.SET_WRITTEN_TO) {
      store<usize>(printer, first, layout.WRITTEN_TO);
    } else if (operation === layout.GUARD_FORMULA) {
      target = printFormulaGuard(target, first, second);
    } else if (operation === layout.COUNT) {
      const ordinal = load<i64>(printer, layout.PRINTER_ORDINAL);
      store<u32>(printer, u32(ordinal > 0), layout.COUNTED_EARLIER);
      store<i64>(printer, ordinal + 1, layout.PRINTER_ORDINAL);
    } else if (operation === layout.RUN_STEP) {
      target = flush(printer, target, argument as u32);
    } else {
      const value = inline.always(numberFor(printer, operation, first, second)) as u64;
      if (argument) target = printPadding(target, value, argument as u32);
      target = inline.always(printNumber(target, value));
    }
  }
  return target;
}
