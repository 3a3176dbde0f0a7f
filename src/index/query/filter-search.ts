// Tests filters against a query: all those of an index file, or a single one in memory.
import type { IndexFile, PlacedBlock } from '../format/index-file.js';
import type { GramQuery } from './gram-query.js';

/** What the index says of a file. `UNKNOWN` is for a filter that does not apply to this search. */
export const [UNKNOWN, RULED_OUT, MAY_MATCH] = [0, 1, 2];

/** Says, from the flags of a record, whether a search may rely on its filter. */
export type FlagTest = (flags: number) => boolean;

/** The verdict on each record of an index, in memory that threads can share. */
export function searchFilters(index: IndexFile, query: GramQuery, applies: FlagTest): Uint8Array {
  const verdicts = new Uint8Array(new SharedArrayBuffer(index.records.count));
  const verdictByFlags = Uint8Array.from({ length: 256 }, (_, flags) => (applies(flags) ? RULED_OUT : UNKNOWN));
  const buffer = new Int32Array(Math.max(0, ...index.blocks.map(({ count }) => count)));
  for (const block of index.blocks) {
    const usable = buffer.subarray(0, ruleOutUsable(block, verdictByFlags, verdicts, buffer));
    for (const column of passing(query, usable, index, block)) verdicts[block.first + column] = MAY_MATCH;
  }
  return verdicts;
}

/** Gives each of a block's records its verdict until a test passes it, and lists the columns to test. Returns how many. */
function ruleOutUsable(block: PlacedBlock, byFlags: Uint8Array, verdicts: Uint8Array, columns: Int32Array): number {
  const { first, count, flags } = block;
  let length = 0;
  for (let column = 0; column < count; column++) {
    if ((verdicts[first + column] = byFlags[flags[column]]) === RULED_OUT) columns[length++] = column;
  }
  return length;
}

/** Those of a block's filters, given by their columns, that meet the query. It overwrites `columns`. */
function passing(query: GramQuery, columns: Int32Array, index: IndexFile, block: PlacedBlock): Int32Array {
  if (columns.length === 0) return columns;
  if (typeof query === 'number') {
    return withBitSet(columns, index.readRow(block, byteOf(query, block.filterBytes)), bitOf(query));
  }
  const passingAll = (first: Int32Array): Int32Array =>
    query.terms.reduce<Int32Array>((left, term) => passing(term, left, index, block), first);
  switch (query.kind) {
    case 'all':
      return passingAll(columns);
    case 'any':
      return Int32Array.from(new Set(query.terms.flatMap((term) => [...passing(term, columns.slice(), index, block)])));
    case 'optional': {
      if (block.commonFlags & query.flag) return passingAll(columns);
      if ((block.anyFlags & query.flag) === 0) return columns;
      const lacking = columns.filter((column) => (block.flags[column] & query.flag) === 0);
      return Int32Array.from([...lacking, ...passingAll(withBitSet(columns, block.flags, query.flag))]);
    }
  }
}

/** Keeps the columns whose byte in `row` has the bit, in place. It has no branch, since the bits are random. */
function withBitSet(columns: Int32Array, row: Uint8Array, bit: number): Int32Array {
  let length = 0;
  for (let at = 0, end = columns.length; at < end; at++) {
    const column = columns[at];
    columns[length] = column;
    length += -(row[column] & bit) >>> 31;
  }
  return columns.subarray(0, length);
}

/** Whether one filter, whose record has these flags, meets the query. */
export function meets(query: GramQuery, filter: Uint8Array, flags: number): boolean {
  if (typeof query === 'number') return (filter[byteOf(query, filter.length)] & bitOf(query)) !== 0;
  const isMet = (term: GramQuery): boolean => meets(term, filter, flags);
  if (query.kind === 'optional' && (flags & query.flag) === 0) return true;
  return query.kind === 'any' ? query.terms.some(isMet) : query.terms.every(isMet);
}

function byteOf(hash: number, filterBytes: number): number {
  return (hash >>> 3) & (filterBytes - 1);
}

function bitOf(hash: number): number {
  return 1 << (hash & 7);
}
