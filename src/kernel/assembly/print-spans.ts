// Prints a list of matches, or of whole lines, by a template. It finds the lines that they touch, sets the registers
// for each line and match, and has template.ts run the programs.
import { findByte } from './bytes';
import { endOfLine, startOfLine } from './line-bounds';
import { checkRange, printUpTo, printWhole, startAfterContext, startLine, terminatorOf } from './print-line';
import { runProgram, startOutput } from './template';
import {
  CONTINUED_END,
  CONTINUED_TO,
  LINE_END,
  LINES_END,
  MATCH_END,
  MATCH_END_IN_LINE,
  MATCH_START,
  PRINTER_CONTEXT,
  PRINTER_CONTINUED,
  PRINTER_COUNTED_TO,
  PRINTER_END,
  PRINTER_ENTRY_BYTES,
  PRINTER_FIRST,
  PRINTER_IS_IN_LINE,
  PRINTER_LEAST_OVERLAP,
  PRINTER_LINES,
  PRINTER_NEXT,
  PRINTER_STOP,
  PRINTER_TAKEN,
  PRINTER_TERMINATOR,
  PRINTER_TEXT_END,
  PRINTER_TEXT_START,
} from './template-layout';

/** Where the last line ends that a match reaches, if that is not the line in which it starts. */
function endOfLastLine(printer: usize, matchEnd: usize): usize {
  return findByte(matchEnd, load<usize>(printer, PRINTER_TEXT_END), load<u32>(printer, PRINTER_TERMINATOR));
}

function printMatch(printer: usize, program: usize, slot: usize, target: usize): usize {
  const end = load<usize>(slot, 4);
  const lineEnd = load<usize>(printer, LINE_END);
  store<u64>(printer, load<u64>(slot), MATCH_START);
  if (!program) return target;
  for (let pair: usize = 8; pair < load<usize>(printer, PRINTER_ENTRY_BYTES); pair += 8) {
    store<u64>(printer + pair, load<u64>(slot + pair), MATCH_START);
  }
  store<usize>(printer, min(end, lineEnd), MATCH_END_IN_LINE);
  store<usize>(printer, end > lineEnd ? endOfLastLine(printer, end) : lineEnd, LINES_END);
  return runProgram(printer, program, target);
}

/** Call `printUpTo` first if the printer shows context. */
function startSelected(printer: usize, start: usize, end: usize): bool {
  if (load<usize>(printer, PRINTER_CONTEXT)) return startAfterContext(printer, start, end);
  return inline.always(startLine(printer, start, end));
}

function runIfAny(printer: usize, program: usize, target: usize): usize {
  return program ? runProgram(printer, program, target) : target;
}

export function printLines(printer: usize, slots: usize, count: u32, target: usize): usize {
  let taken: u32 = 0;
  startOutput(target);
  checkRange(printer, load<usize>(slots), load<usize>(slots + (count << 3) - 4), count);
  store<usize>(printer, 0, CONTINUED_TO);
  for (let slot = slots; taken < count; taken++, slot += 8) {
    if (load<usize>(printer, PRINTER_CONTEXT)) target = printUpTo(printer, load<usize>(slot), target);
    if (!inline.always(startSelected(printer, load<usize>(slot), load<usize>(slot, 4)))) break;
    target = inline.always(printWhole(printer, load<usize>(printer, PRINTER_FIRST), target));
  }
  store<u32>(printer, taken, PRINTER_TAKEN);
  return target;
}

export function printSpans(printer: usize, slots: usize, count: u32, from: usize, to: usize, target: usize): usize {
  const slotsEnd = slots + count * load<usize>(printer, PRINTER_ENTRY_BYTES);
  let isInLine = load<u32>(printer, PRINTER_IS_IN_LINE) !== 0;
  let lines: u32 = 0;
  let slot = slots;
  let at = from;
  startOutput(target);
  checkRange(printer, from, to, count);
  for (; ; isInLine = false) {
    let program = load<usize>(printer + (isInLine ? PRINTER_NEXT : PRINTER_FIRST));
    if (!isInLine) {
      const lastEnd = load<usize>(printer, MATCH_END);
      const isContinued = at < to && lastEnd >= at + load<usize>(printer, PRINTER_LEAST_OVERLAP);
      if (!isContinued && slot === slotsEnd) break;
      const inside = isContinued ? at : load<usize>(slot);
      const terminator = inline.always(terminatorOf(printer));
      const end = inline.always(endOfLine(inside, load<usize>(printer, PRINTER_TEXT_END), terminator));
      at = inline.always(startOfLine(load<usize>(printer, PRINTER_TEXT_START), inside, terminator));
      if (load<usize>(printer, PRINTER_CONTEXT)) target = printUpTo(printer, at, target);
      if (!inline.always(startSelected(printer, at, end))) {
        to = at;
        break;
      }
      store<usize>(printer, isContinued ? lastEnd : 0, CONTINUED_TO);
      store<usize>(printer, min(lastEnd, end), CONTINUED_END);
      if (isContinued) target = runIfAny(printer, load<usize>(printer, PRINTER_CONTINUED), target);
      lines += u32(slot < slotsEnd && load<usize>(slot) <= end);
    }
    const lineEnd = load<usize>(printer, LINE_END);
    for (; slot < slotsEnd && load<usize>(slot) <= lineEnd; slot += load<usize>(printer, PRINTER_ENTRY_BYTES)) {
      target = inline.always(printMatch(printer, program, slot, target));
      program = load<usize>(printer, PRINTER_NEXT);
    }
    isInLine = lineEnd >= to;
    if (isInLine) break;
    target = inline.always(runIfAny(printer, load<usize>(printer, PRINTER_END), target));
    at = lineEnd + 1;
  }
  if (isInLine) store<usize>(printer, to, PRINTER_COUNTED_TO);
  store<u32>(printer, u32(isInLine), PRINTER_IS_IN_LINE);
  store<u32>(printer, ((slot - slots) / load<usize>(printer, PRINTER_ENTRY_BYTES)) as u32, PRINTER_TAKEN);
  store<u32>(printer, lines, PRINTER_LINES);
  store<usize>(printer, to, PRINTER_STOP);
  return target;
}

export function countLinesOfSpans(slots: usize, count: u32, to: usize, terminator: u32): u32 {
  let lines: u32 = 0;
  for (let slot = slots, lineEnd: usize = 0; slot < slots + (count << 3); slot += 8) {
    if (load<usize>(slot) <= lineEnd) continue;
    lineEnd = inline.always(endOfLine(load<usize>(slot), to, i8x16.splat(terminator as i8)));
    lines++;
  }
  return lines;
}
