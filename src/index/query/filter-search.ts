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
  const allColumns = Int32Array.from({ length: Math.max(0, ...index.blocks.map(({ count }) => count)) }, (_, at) => at);
  for (const block of index.blocks) {
    const { first, count, flags, soleFlags } = block;
    if (soleFlags !== undefined && !applies(soleFlags)) continue;
    verdicts.fill(RULED_OUT, first, first + count);
    for (const column of passing(query, allColumns.slice(0, count), index, block)) verdicts[first + column] = MAY_MATCH;
    for (let column = 0; soleFlags === undefined && column < count; column++) {
      if (!applies(flags[column])) verdicts[first + column] = UNKNOWN;
    }
  }
  return verdicts;
}

/** Those of a block's filters, given by their columns, that meet the query. It overwrites `columns`. */
function passing(query: GramQuery, columns: Int32Array, index: IndexFile, block: PlacedBlock): Int32Array {
  if (typeof query === 'number') {
    return withBitSet(columns, index.readRow(block, byteOf(query, block.filterBytes)), bitOf(query));
  }
  switch (query.kind) {
    case 'all':
      return passingAll(query.terms, columns, index, block);
    case 'any':
      return Int32Array.from(new Set(query.terms.flatMap((term) => [...passing(term, columns.slice(), index, block)])));
    case 'optional': {
      const { flags, soleFlags } = block;
      if (soleFlags !== undefined)
        return soleFlags & query.flag ? passingAll(query.terms, columns, index, block) : columns;
      const lacking = columns.filter((column) => (flags[column] & query.flag) === 0);
      const passed = passingAll(query.terms, withBitSet(columns, flags, query.flag), index, block);
      return Int32Array.from([...lacking, ...passed]);
    }
  }
}

function passingAll(
  terms: readonly GramQuery[],
  columns: Int32Array,
  index: IndexFile,
  block: PlacedBlock,
): Int32Array {
  for (let at = 0; at < terms.length && columns.length > 0; at++) columns = passing(terms[at], columns, index, block);
  return columns;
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
