// Runs one program of a template: the instructions that print a part of a row.
import { copy } from './bytes';
import { isContinuation } from './characters';
import { callback } from './host';
import { advanceColumn, printNumber, printPadding } from './numbers';
import { printFormulaGuard, printQuoted } from './quote';
import {
  COUNT,
  COUNTED_EARLIER,
  GUARD_FORMULA,
  INSTRUCTION_ARGUMENT,
  INSTRUCTION_FIRST,
  INSTRUCTION_OPERATION,
  INSTRUCTION_SECOND,
  INSTRUCTION_SIZE,
  INSTRUCTION_TARGET,
  INSTRUCTION_TEXT,
  INSTRUCTION_TEXT_END,
  JUMP_UNLESS_LESS,
  LINE_START,
  MAX_GROWTH,
  OUTPUT_BYTES,
  PRINT_COLUMN,
  PRINT_DISTANCE,
  PRINT_LINE_NUMBER,
  PRINT_OFFSET,
  PRINT_QUOTED,
  PRINT_RANGE,
  PRINTER_CALLBACK,
  PRINTER_COLUMN,
  PRINTER_COLUMN_AT,
  PRINTER_LINE_NUMBER,
  PRINTER_ORDINAL,
  PRINTER_SHIFT,
  PRINTER_TABS,
  PROGRAM_OUTPUT_BYTES,
  RETURN,
  RUN_STEP,
  SET_WRITTEN_TO,
  WRITTEN_TO,
} from './template-layout';

/** A long range is printed in pieces of this size, which fit in the output even when they are quoted. */
const PIECE_BYTES: usize = 4096;

/** Output that ends after this address must be flushed before another program runs. */
let limit: usize = 0;

export function startOutput(target: usize): usize {
  limit = target + OUTPUT_BYTES - PROGRAM_OUTPUT_BYTES;
  return target;
}

/** Hands the output over to TypeScript, which first runs a step if one is given. */
function flush(printer: usize, target: usize, step: u32): usize {
  return startOutput(callback(load<u32>(printer, PRINTER_CALLBACK), target, step));
}

/** `quoting` is 0 for none. */
function printInPieces(printer: usize, target: usize, from: usize, to: usize, quoting: usize): usize {
  while (from < to) {
    let cut = min(to, from + PIECE_BYTES);
    for (let extra = 0; extra < 3 && cut < to && isContinuation(load<u8>(cut)); extra++) cut++;
    if (target + (cut - from) * MAX_GROWTH > limit) target = flush(printer, target, 0);
    target = quoting ? printQuoted(target, from, cut, quoting) : copy(target, from, cut);
    from = cut;
  }
  return target;
}

/** Goes on from the last column in the line, so that many matches in one line take linear time. */
function columnOf(printer: usize, at: usize): i64 {
  const known = load<usize>(printer, PRINTER_COLUMN_AT);
  const lineStart = load<usize>(printer, LINE_START);
  const goesOn = known >= lineStart && known <= at;
  const before = goesOn ? load<f64>(printer, PRINTER_COLUMN) : 0;
  const column = advanceColumn(before, goesOn ? known : lineStart, at, load<u32>(printer, PRINTER_TABS));
  store<f64>(printer, column, PRINTER_COLUMN);
  store<usize>(printer, at, PRINTER_COLUMN_AT);
  return (column as i64) + 1;
}

function numberFor(printer: usize, operation: i32, first: usize, second: usize): i64 {
  if (operation === PRINT_LINE_NUMBER) return load<i64>(printer, PRINTER_LINE_NUMBER);
  if (operation === PRINT_OFFSET) return load<i64>(printer, PRINTER_SHIFT) + (first as i64);
  if (operation === PRINT_DISTANCE) return (second - first) as i64;
  return operation === PRINT_COLUMN ? columnOf(printer, first) : load<i64>(printer, PRINTER_ORDINAL);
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
  for (let instruction = program; ; instruction += INSTRUCTION_SIZE) {
    const text = load<usize>(instruction, INSTRUCTION_TEXT);
    target = inline.always(copyShort(target, text, load<usize>(instruction, INSTRUCTION_TEXT_END)));
    const operation = load<i32>(instruction, INSTRUCTION_OPERATION);
    if (operation === RETURN) break;
    const first = load<usize>(printer + load<usize>(instruction, INSTRUCTION_FIRST));
    const second = load<usize>(printer + load<usize>(instruction, INSTRUCTION_SECOND));
    const argument = load<usize>(instruction, INSTRUCTION_ARGUMENT);
    if (operation === PRINT_RANGE && second >= first && target + second - first <= limit) {
      target = inline.always(copyShort(target, first, second));
    } else if (operation <= PRINT_QUOTED) {
      target = printInPieces(printer, target, first, second, argument);
    } else if (operation === JUMP_UNLESS_LESS) {
      if (first + argument >= second) instruction = load<usize>(instruction, INSTRUCTION_TARGET) - INSTRUCTION_SIZE;
    } else if (operation === SET_WRITTEN_TO) {
      store<usize>(printer, first, WRITTEN_TO);
    } else if (operation === GUARD_FORMULA) {
      target = printFormulaGuard(target, first, second);
    } else if (operation === COUNT) {
      const ordinal = load<i64>(printer, PRINTER_ORDINAL);
      store<u32>(printer, u32(ordinal > 0), COUNTED_EARLIER);
      store<i64>(printer, ordinal + 1, PRINTER_ORDINAL);
    } else if (operation === RUN_STEP) {
      target = flush(printer, target, argument as u32);
    } else {
      const value = inline.always(numberFor(printer, operation, first, second)) as u64;
      if (argument) target = printPadding(target, value, argument as u32);
      target = inline.always(printNumber(target, value));
    }
  }
  return target;
}
