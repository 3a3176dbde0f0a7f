// Prints a list of matches, or of whole lines, by a template. It finds the lines that they touch, sets the registers
// for each line and match, and has template.ts run the programs.
import { endOfLine, findByte, startOfLine } from './bytes';
import { checkRange, printUpTo, printWhole, startAfterContext, startLine, terminatorOf } from './print-line';
import { runProgram, startOutput } from './template';
import * as layout from './template-layout';

/** Where the last line ends that a match reaches, if that is not the line in which it starts. */
function endOfLastLine(printer: usize, matchEnd: usize): usize {
  return findByte(
    matchEnd,
    load<usize>(printer, layout.PRINTER_TEXT_END),
    load<u32>(printer, layout.PRINTER_TERMINATOR),
  );
}

function printMatch(printer: usize, program: usize, slot: usize, target: usize): usize {
  const end = load<usize>(slot, 4);
  const lineEnd = load<usize>(printer, layout.LINE_END);
  store<u64>(printer, load<u64>(slot), layout.MATCH_START);
  if (!program) return target;
  for (let pair: usize = 8; pair < load<usize>(printer, layout.PRINTER_ENTRY_BYTES); pair += 8) {
    store<u64>(printer + pair, load<u64>(slot + pair), layout.MATCH_START);
  }
  store<usize>(printer, min(end, lineEnd), layout.MATCH_END_IN_LINE);
  store<usize>(printer, end > lineEnd ? endOfLastLine(printer, end) : lineEnd, layout.LINES_END);
  return runProgram(printer, program, target);
}

/** Call `printUpTo` first if the printer shows context. */
function startSelected(printer: usize, start: usize, end: usize): bool {
  if (load<usize>(printer, layout.PRINTER_CONTEXT)) return startAfterContext(printer, start, end);
  return inline.always(startLine(printer, start, end));
}

function runIfAny(printer: usize, program: usize, target: usize): usize {
  return program ? runProgram(printer, program, target) : target;
}

export function printLines(printer: usize, slots: usize, count: u32, target: usize): usize {
  let taken: u32 = 0;
  startOutput(target);
  checkRange(printer, load<usize>(slots), load<usize>(slots + (count << 3) - 4), count);
  store<usize>(printer, 0, layout.CONTINUED_TO);
  for (let slot = slots; taken < count; taken++, slot += 8) {
    if (load<usize>(printer, layout.PRINTER_CONTEXT)) target = printUpTo(printer, load<usize>(slot), target);
    if (!inline.always(startSelected(printer, load<usize>(slot), load<usize>(slot, 4)))) break;
    target = inline.always(printWhole(printer, load<usize>(printer, layout.PRINTER_FIRST), target));
  }
  store<u32>(printer, taken, layout.PRINTER_TAKEN);
  return target;
}

export function printSpans(printer: usize, slots: usize, count: u32, from: usize, to: usize, target: usize): usize {
  const slotsEnd = slots + count * load<usize>(printer, layout.PRINTER_ENTRY_BYTES);
  let isInLine = load<u32>(printer, layout.PRINTER_IS_IN_LINE) !== 0;
  let lines: u32 = 0;
  let slot = slots;
  let at = from;
  startOutput(target);
  checkRange(printer, from, to, count);
  for (; ; isInLine = false) {
    let program = load<usize>(printer + (isInLine ? layout.PRINTER_NEXT : layout.PRINTER_FIRST));
    if (!isInLine) {
      const lastEnd = load<usize>(printer, layout.MATCH_END);
      const isContinued = at < to && lastEnd >= at + load<usize>(printer, layout.PRINTER_MIN_OVERLAP);
      if (!isContinued && slot === slotsEnd) break;
      const inside = isContinued ? at : load<usize>(slot);
      const terminator = inline.always(terminatorOf(printer));
      const end = inline.always(endOfLine(inside, load<usize>(printer, layout.PRINTER_TEXT_END), terminator));
      at = inline.always(startOfLine(load<usize>(printer, layout.PRINTER_TEXT_START), inside, terminator));
      if (load<usize>(printer, layout.PRINTER_CONTEXT)) target = printUpTo(printer, at, target);
      if (!inline.always(startSelected(printer, at, end))) {
        to = at;
        break;
      }
      store<usize>(printer, isContinued ? lastEnd : 0, layout.CONTINUED_TO);
      store<usize>(printer, min(lastEnd, end), layout.CONTINUED_END);
      if (isContinued) target = runIfAny(printer, load<usize>(printer, layout.PRINTER_CONTINUED), target);
      lines += u32(slot < slotsEnd && load<usize>(slot) <= end);
    }
    const lineEnd = load<usize>(printer, layout.LINE_END);
    for (; slot < slotsEnd && load<usize>(slot) <= lineEnd; slot += load<usize>(printer, layout.PRINTER_ENTRY_BYTES)) {
      target = inline.always(printMatch(printer, program, slot, target));
      program = load<usize>(printer, layout.PRINTER_NEXT);
    }
    isInLine = lineEnd >= to;
    if (isInLine) break;
    target = inline.always(runIfAny(printer, load<usize>(printer, layout.PRINTER_END), target));
    at = lineEnd + 1;
  }
  if (isInLine) store<usize>(printer, to, layout.PRINTER_COUNTED_TO);
  store<u32>(printer, u32(isInLine), layout.PRINTER_IS_IN_LINE);
  store<u32>(printer, ((slot - slots) / load<usize>(printer, layout.PRINTER_ENTRY_BYTES)) as u32, layout.PRINTER_TAKEN);
  store<u32>(printer, lines, layout.PRINTER_LINES);
  store<usize>(printer, to, layout.PRINTER_STOP);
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
