// Asks the indexes of a search's roots, once and before any file is read, which of their files cannot match.
import { lstatSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describeError, errorCode, InputError, type Warning } from '../base/errors.js';
import { fsPath } from '../base/os-string.js';
import { parsePattern } from '../pattern/parse.js';
import { locateFrom, realPathOf, ignoringSystemErrors } from '../walk/location.js';
import { INDEX_NAME } from './format.js';
import { MAY_MATCH, RULED_OUT, SEARCHED_IN_VAIN, type IndexVerdicts, SKIPPED } from './file-skipper.js';
import { IndexFile, type PlacedBlock } from './index-file.js';
import { queryOf } from './pattern-query.js';
import { HAS_LONG_GRAMS, RECORD_BYTES, Records } from './records.js';
import { ALWAYS, countGrams, type GramQuery } from './gram-query.js';
import { canUseIndex, type IndexedSearch, trustIn } from './applicability.js';

const MOST_GRAMS = 12_000;
/** An index up to this size is checked whole. Of a larger one, only what the search relies on is. */
const VERIFIED_BYTES = 4 << 20;

interface Filters {
  readonly index: IndexFile;
  readonly block: PlacedBlock;
  readonly table: Records;
}

interface Answer {
  readonly records: Buffer;
  readonly verdicts: Uint8Array;
}

/** Undefined when no index can help. One that cannot be used is told to `notify`, and its files are searched. */
export async function readVerdicts(
  search: IndexedSearch,
  notify: (notice: Warning) => void,
): Promise<IndexVerdicts | undefined> {
  if (!canUseIndex(search)) return undefined;
  const query = queryOf(await parsePattern(search.pattern));
  if (query === ALWAYS || countGrams(query) > MOST_GRAMS) return undefined;
  const answers = [...findIndexes(search)].flatMap((path) => {
    try {
      return ask(path, query, search);
    } catch (error) {
      if (!(error instanceof InputError) && errorCode(error) === undefined) throw error;
      notify({ path, message: `${describeError(error)}, so every file is searched; ugrep-indexer makes a new index` });
      return [];
    }
  });
  if (answers.length === 0) return undefined;
  const records = shared(answers.map((answer) => answer.records));
  return {
    records,
    slots: new Records(records).makeSlots(),
    verdicts: shared(answers.map((answer) => answer.verdicts)),
  };
}

/** What became of a shortlist. A false hit is a file that it let through, and that held no match. */
export function totalsOf(shortlist: IndexVerdicts | undefined): { skipped: number; falseHits: number } {
  const totals = { skipped: 0, falseHits: 0 };
  for (const verdict of shortlist?.verdicts ?? []) {
    if (verdict === SKIPPED) totals.skipped++;
    else if (verdict === SEARCHED_IN_VAIN) totals.falseHits++;
  }
  return totals;
}

/** The nearest index at or above each folder among the roots. */
function findIndexes({ walk }: IndexedSearch): Set<string> {
  const locate = locateFrom(walk.cwd);
  const isFolder = (root: string): boolean =>
    root !== '-' && ignoringSystemErrors(() => statSync(locate(root)).isDirectory()) === true;
  const indexAbove = (folder: string | undefined): string[] => {
    if (folder === undefined) return [];
    const path = join(folder, INDEX_NAME);
    if (ignoringSystemErrors(() => lstatSync(fsPath(path), { throwIfNoEntry: false }))) return [path];
    return folder === dirname(folder) ? [] : indexAbove(dirname(folder));
  };
  return new Set(walk.roots.filter(isFolder).flatMap((root) => indexAbove(realPathOf(locate(root)))));
}

function ask(path: string, query: GramQuery, search: IndexedSearch): Answer {
  const index = new IndexFile(path);
  try {
    if (index.size <= VERIFIED_BYTES) index.verify();
    const { recipe, records } = index.directory;
    const table = new Records(records);
    const trusts = trustIn(recipe, search);
    const verdicts = new Uint8Array(records.length / RECORD_BYTES);
    for (const block of index.blocks) {
      const columns: number[] = [];
      for (let column = 0; column < block.count; column++) {
        if (!trusts(table.flagsOf(block.first + column))) continue;
        columns.push(column);
        verdicts[block.first + column] = RULED_OUT;
      }
      for (const column of passing(query, columns, { index, block, table })) verdicts[block.first + column] = MAY_MATCH;
    }
    return { records, verdicts };
  } finally {
    index.close();
  }
}

/** Those of a block's filters, given by their columns, that meet the query. */
function passing(query: GramQuery, columns: number[], filters: Filters): number[] {
  const { index, block, table } = filters;
  if (columns.length === 0) return columns;
  if (typeof query === 'number') {
    const start = ((query >>> 3) & (block.filterBytes - 1)) * block.count;
    const row = index.read(block, start, start + block.count);
    return columns.filter((column) => (row[column] >> (query & 7)) & 1);
  }
  if (query.kind === 'any') return [...new Set(query.parts.flatMap((part) => passing(part, columns, filters)))];
  if (query.kind === 'all') return query.parts.reduce((left: number[], part) => passing(part, left, filters), columns);
  const hasThem = (column: number): boolean => (table.flagsOf(block.first + column) & HAS_LONG_GRAMS) !== 0;
  const passed = passing({ ...query, kind: 'all' }, columns.filter(hasThem), filters);
  return passed.concat(columns.filter((column) => !hasThem(column)));
}

function shared(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1 && pieces[0].buffer instanceof SharedArrayBuffer) return pieces[0];
  const whole = new Uint8Array(new SharedArrayBuffer(pieces.reduce((sum, piece) => sum + piece.length, 0)));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}
