// Tests filters against a query: all those of an index file, or a single one in memory.
import type { GramQuery } from './gram-query.js';
import type { IndexFile, PlacedBlock } from './index-file.js';

/** What the index says of a file. `UNKNOWN` is for a filter that does not apply to this search. */
export const [UNKNOWN, RULED_OUT, MAY_MATCH] = [0, 1, 2];

/** Says, from the flags of a record, whether a search may rely on its filter. */
export type FlagTest = (flags: number) => boolean;

/** The verdict on each record of an index, in memory that threads can share. */
export function searchFilters(index: IndexFile, query: GramQuery, applies: FlagTest): Uint8Array {
  const { records } = index;
  const verdicts = new Uint8Array(new SharedArrayBuffer(records.count));
  for (const block of index.blocks) {
    const columns: number[] = [];
    for (let column = 0; column < block.count; column++) {
      if (!applies(records.flagsOf(block.first + column))) continue;
      columns.push(column);
      verdicts[block.first + column] = RULED_OUT;
    }
    for (const column of passing(query, columns, index, block)) verdicts[block.first + column] = MAY_MATCH;
  }
  return verdicts;
}

/** Those of a block's filters, given by their columns, that meet the query. */
function passing(query: GramQuery, columns: number[], index: IndexFile, block: PlacedBlock): number[] {
  if (columns.length === 0) return columns;
  if (typeof query === 'number') {
    const row = index.readRow(block, byteOf(query, block.filterBytes));
    const bit = bitOf(query);
    return columns.filter((column) => row[column] & bit);
  }
  const passingAll = (first: number[]): number[] => {
    let left = first;
    for (const part of query.parts) left = passing(part, left, index, block);
    return left;
  };
  switch (query.kind) {
    case 'all':
      return passingAll(columns);
    case 'any':
      return [...new Set(query.parts.flatMap((part) => passing(part, columns, index, block)))];
    case 'optional': {
      const hasFlag = (column: number): boolean => (index.records.flagsOf(block.first + column) & query.flag) !== 0;
      if (columns.every(hasFlag)) return passingAll(columns);
      return passingAll(columns.filter(hasFlag)).concat(columns.filter((column) => !hasFlag(column)));
    }
  }
}

/** Whether one filter, whose record has these flags, meets the query. */
export function meets(query: GramQuery, filter: Uint8Array, flags: number): boolean {
  if (typeof query === 'number') return (filter[byteOf(query, filter.length)] & bitOf(query)) !== 0;
  const isMet = (part: GramQuery): boolean => meets(part, filter, flags);
  if (query.kind === 'optional' && (flags & query.flag) === 0) return true;
  return query.kind === 'any' ? query.parts.some(isMet) : query.parts.every(isMet);
}

function byteOf(hash: number, filterBytes: number): number {
  return (hash >>> 3) & (filterBytes - 1);
}

function bitOf(hash: number): number {
  return 1 << (hash & 7);
}
