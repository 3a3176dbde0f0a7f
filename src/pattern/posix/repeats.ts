import { MAX_REPEAT_COUNT } from '../limits.js';
import type { Cursor } from '../cursor.js';

/** What stands before each of `( ) | + ? { }` to make it an operator: nothing in an ERE, and a backslash in a BRE. */
export type OperatorPrefix = '' | '\\';

export type Bounds = readonly [min: number, max: number];

/** Reads a repeat operator, if one comes next. When `lenient`, a brace that starts no count is not an operator. */
export function readBounds(cursor: Cursor, prefix: OperatorPrefix, lenient: boolean): Bounds | undefined {
  if (cursor.eat('*')) return [0, Infinity];
  if (cursor.eat(`${prefix}+`)) return [1, Infinity];
  if (cursor.eat(`${prefix}?`)) return [0, 1];
  const start = cursor.index;
  if (!cursor.eat(`${prefix}{`)) return undefined;
  const [whole, low, comma, high] = cursor.take(/(\d*)(,?)(\d*)/y) ?? [];
  const isClosed = cursor.eat(`${prefix}}`);
  if (!isClosed && lenient && !cursor.isAt(',')) {
    cursor.index = start;
    return undefined;
  }
  if (!isClosed || !whole) cursor.fail(`this is no count such as {2,5}; to find a brace, write [{]`, start);
  const min = Number(low);
  const max = comma ? Number(high || Infinity) : min;
  if (Math.max(min, Number(high)) > MAX_REPEAT_COUNT) cursor.fail(`a count is at most ${MAX_REPEAT_COUNT}`, start);
  if (min > max) cursor.fail('this count has its minimum above its maximum', start);
  return [min, max];
}
