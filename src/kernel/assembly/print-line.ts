// Sets a printer's registers for one line, and prints the context around it.
import { classifyBytes, endOfLine, linesBetween, startOfLine } from './bytes';
import { CR, holdsStray } from './characters';
import { HOLDS_NUL } from './layout';
import { runProgram } from './template';
import * as layout from './template-layout';

/**
 * With a line to print in this many bytes, one check of all the text for binary data is faster than one for each line.
 */
const DENSE_BYTES: usize = 256;

/** The lines in this range are known not to be binary. */
let textFrom: usize = 0;
let textTo: usize = 0;

export function terminatorOf(printer: usize): v128 {
  return v128.load8_splat(printer, layout.PRINTER_TERMINATOR);
}

/** Call before the `count` lines or matches in a range are printed. */
export function checkRange(printer: usize, from: usize, to: usize, count: u32): void {
  const mask = load<u32>(printer, layout.PRINTER_BINARY_MASK);
  const isText = !mask || ((to - from) / DENSE_BYTES < (count as usize) && !(classifyBytes(from, to) & mask));
  textFrom = mask ? from : 0;
  textTo = isText ? (mask ? to : usize.MAX_VALUE) : 0;
}

function isBinary(printer: usize, start: usize, end: usize): bool {
  const found = classifyBytes(start, end) & load<u32>(printer, layout.PRINTER_BINARY_MASK);
  return found !== 0 && ((found & HOLDS_NUL) !== 0 || holdsStray(start, end));
}

/** Returns false if the line is binary. */
export function startLine(printer: usize, start: usize, end: usize): bool {
  if ((start < textFrom || end > textTo) && isBinary(printer, start, end)) return false;
  store<usize>(printer, start, layout.LINE_START);
  store<usize>(printer, start, layout.WRITTEN_TO);
  store<usize>(printer, start - 1, layout.BEFORE_LINE);
  store<usize>(printer, end, layout.LINE_END);
  store<usize>(printer, end - (usize(end > start) & usize((load<u8>(end - 1) as u32) === CR)), layout.CONTENT_END);
  store<usize>(printer, min(end + 1, load<usize>(printer, layout.PRINTER_TEXT_END)), layout.NEXT_LINE);
  store<usize>(printer, 0, layout.PRINTER_COLUMN_AT);
  if (load<u32>(printer, layout.PRINTER_COUNTS_LINES)) {
    const countedTo = load<usize>(printer, layout.PRINTER_COUNTED_TO);
    const lines = inline.always(linesBetween(countedTo, start, inline.always(terminatorOf(printer))));
    store<i64>(printer, load<i64>(printer, layout.PRINTER_LINE_NUMBER) + lines, layout.PRINTER_LINE_NUMBER);
    store<usize>(printer, end, layout.PRINTER_COUNTED_TO);
  }
  return true;
}

/** Runs a program for the line that has been started, which stands for its own one match. */
export function printWhole(printer: usize, program: usize, target: usize): usize {
  const end = load<usize>(printer, layout.LINE_END);
  store<usize>(printer, load<usize>(printer, layout.LINE_START), layout.MATCH_START);
  store<usize>(printer, end, layout.MATCH_END);
  store<usize>(printer, end, layout.MATCH_END_IN_LINE);
  store<usize>(printer, end, layout.LINES_END);
  return runProgram(printer, program, target);
}

/** Prints up to `count` lines of context from `PRINTER_SHOWN_TO` on. It stops at `to`, and at a binary line. */
function printContext(printer: usize, count: u32, to: usize, target: usize): usize {
  for (let start = load<usize>(printer, layout.PRINTER_SHOWN_TO); count && start < to; count--) {
    const end = inline.always(endOfLine(start, to, inline.always(terminatorOf(printer))));
    if (!inline.always(startLine(printer, start, end))) break;
    target = inline.always(printWhole(printer, load<usize>(printer, layout.PRINTER_CONTEXT), target));
    const pending = load<u32>(printer, layout.PRINTER_PENDING_CONTEXT);
    store<u32>(printer, pending - u32(pending > 0), layout.PRINTER_PENDING_CONTEXT);
    store<usize>(printer, (start = end + 1), layout.PRINTER_SHOWN_TO);
    store<u32>(printer, 1, layout.PRINTER_HAS_SHOWN);
  }
  return target;
}

/**
 * Prints the context and the gap before a selected line. Unless a line is binary, `PRINTER_SHOWN_TO` reaches `start`.
 */
export function printUpTo(printer: usize, start: usize, target: usize): usize {
  target = printContext(printer, load<u32>(printer, layout.PRINTER_PENDING_CONTEXT), start, target);
  if (load<u32>(printer, layout.PRINTER_PENDING_CONTEXT)) return target;
  const shownTo = load<usize>(printer, layout.PRINTER_SHOWN_TO);
  const limit = max(shownTo, load<usize>(printer, layout.PRINTER_TEXT_START));
  let first = start;
  for (let left = load<u32>(printer, layout.PRINTER_BEFORE); left && first > limit; left--) {
    first = inline.always(startOfLine(limit, first - 1, inline.always(terminatorOf(printer))));
  }
  const gap = load<usize>(printer, layout.PRINTER_GAP);
  if (gap && first > shownTo && load<u32>(printer, layout.PRINTER_HAS_SHOWN)) target = runProgram(printer, gap, target);
  store<usize>(printer, first, layout.PRINTER_SHOWN_TO);
  return printContext(printer, u32.MAX_VALUE, start, target);
}

/** Starts a selected line that `printUpTo` may have reached. Returns false if it did not, or the line is binary. */
export function startAfterContext(printer: usize, start: usize, end: usize): bool {
  if (load<usize>(printer, layout.PRINTER_SHOWN_TO) !== start || !startLine(printer, start, end)) return false;
  store<usize>(printer, end + 1, layout.PRINTER_SHOWN_TO);
  store<u32>(printer, 1, layout.PRINTER_HAS_SHOWN);
  store<u32>(printer, load<u32>(printer, layout.PRINTER_AFTER), layout.PRINTER_PENDING_CONTEXT);
  return true;
}
