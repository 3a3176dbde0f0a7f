import { MAX_REPEAT_COUNT } from '../limits.js';
import type { Cursor } from '../cursor.js';

/** How ERE or BRE spells the operators in which they differ. */
export interface Operators {
  readonly open: string;
  readonly close: string;
  readonly or: string;
  readonly plus: string;
  readonly optional: string;
  readonly openCount: string;
  readonly closeCount: string;
}

function operatorsWith(prefix: string): Operators {
  const [open, close, or, plus, optional, openCount, closeCount] = Array.from('()|+?{}', (char) => prefix + char);
  return { open, close, or, plus, optional, openCount, closeCount };
}

export const EXTENDED = operatorsWith('');
export const BASIC = operatorsWith('\\');

export type Bounds = readonly [min: number, max: number];

/** Reads a repeat operator, if one comes next. When `lenient`, a brace that starts no count is not an operator. */
export function readBounds(cursor: Cursor, operators: Operators, lenient: boolean): Bounds | undefined {
  if (cursor.eat('*')) return [0, Infinity];
  if (cursor.eat(operators.plus)) return [1, Infinity];
  if (cursor.eat(operators.optional)) return [0, 1];
  const start = cursor.index;
  if (!cursor.eat(operators.openCount)) return undefined;
  const count = cursor.take(/(\d*)(,?)(\d*)/y) ?? [];
  const isClosed = cursor.eat(operators.closeCount);
  if (!isClosed && lenient && !cursor.isAt(',')) {
    cursor.index = start;
    return undefined;
  }
  const [whole, low, comma, high] = count;
  if (!isClosed || !whole) cursor.fail(`this is no count such as {2,5}; to find a brace, write [{]`, start);
  const min = Number(low);
  const max = comma ? Number(high || Infinity) : min;
  if (Math.max(min, Number(high)) > MAX_REPEAT_COUNT) cursor.fail(`a count is at most ${MAX_REPEAT_COUNT}`, start);
  if (min > max) cursor.fail('this count has its minimum above its maximum', start);
  return [min, max];
}
