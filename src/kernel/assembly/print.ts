// Prints many lines in one call, which is faster when most lines match.
import { copy, countByte, classifyBytes } from './bytes';
import {
  PRINT_ADVANCE,
  PRINT_INPUT_TERMINATOR,
  PRINT_LABEL,
  PRINT_LABEL_END,
  PRINT_SEPARATOR_END,
  PRINT_STOP,
  PRINT_STOP_FLAGS,
  PRINT_TERMINATOR,
} from './layout';

const MAX_DIGITS: usize = 16;
/** Digits are written backwards from the middle of this buffer, so that one vector load can copy them. */
const DIGITS_END = memory.data(32) + MAX_DIGITS;

function printNumber(target: usize, value: u64): usize {
  let at = DIGITS_END;
  do {
    store<u8>(--at, 0x30 + ((value % 10) as u32));
    value /= 10;
  } while (value);
  v128.store(target, v128.load(at));
  return target + DIGITS_END - at;
}

export function printLines(form: usize, slots: usize, count: u32, firstNumber: f64, target: usize, limit: usize): u32 {
  const label = load<usize>(form, PRINT_LABEL);
  const labelEnd = load<usize>(form, PRINT_LABEL_END);
  const separatorEnd = load<usize>(form, PRINT_SEPARATOR_END);
  const overhead = separatorEnd - label + MAX_DIGITS + 1;
  let countedTo = load<usize>(slots);
  let advance: u32 = 0;
  let printed: u32 = 0;
  for (let slot = slots; printed < count; printed++, slot += 8) {
    const start = load<usize>(slot);
    const end = load<usize>(slot, 4);
    if (end - start + overhead > limit - target) break;
    if (inline.always(classifyBytes(start, end)) & load<u32>(form, PRINT_STOP_FLAGS)) break;
    target = inline.always(copy(target, label, labelEnd));
    if (separatorEnd > labelEnd) {
      advance += inline.always(countByte(countedTo, start, load<u32>(form, PRINT_INPUT_TERMINATOR)));
      countedTo = end;
      target = inline.always(printNumber(target, (firstNumber as u64) + advance));
      target = inline.always(copy(target, labelEnd, separatorEnd));
    }
    target = inline.always(copy(target, start, end));
    store<u8>(target++, load<u32>(form, PRINT_TERMINATOR));
  }
  store<usize>(form, target, PRINT_STOP);
  store<u32>(form, advance, PRINT_ADVANCE);
  return printed;
}
