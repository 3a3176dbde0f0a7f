// Reads the index files of a search's roots, once and before any file is searched.
import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { describeError, errorCode, InputError, type Warning } from '../../base/errors.js';
import { fsPath } from '../../base/os-string.js';
import { ignoringSystemErrors } from '../../base/location.js';
import { flagTestFor, type ReadMode } from './applicability.js';
import { type IndexVerdicts, SEARCHED_IN_VAIN, SKIPPED } from './file-skipper.js';
import { searchFilters } from './filter-search.js';
import { INDEX_NAME } from '../format/layout.js';
import type { GramQuery } from './gram-query.js';
import { IndexFile } from '../format/index-file.js';
import { Records } from '../format/records.js';
import { folderAndAncestors } from './watcher-client/address.js';

/** An index up to this size is checked whole. Of a larger one, only the pages that the search reads are checked. */
const VERIFIED_BYTES = 4 << 20;

/**
 * What the nearest index at or above each of `folders` says of a search, or undefined if there is none. An index that
 * cannot be used is reported to `notify`, and its files are searched.
 */
export function readVerdicts(
  folders: readonly string[],
  query: GramQuery,
  mode: ReadMode,
  notify: (notice: Warning) => void,
): IndexVerdicts | undefined {
  const answers = [...new Set(folders.flatMap(nearestIndex))].flatMap((path) => {
    try {
      return searchIndex(path, query, mode);
    } catch (error) {
      if (!(error instanceof InputError) && errorCode(error) === undefined) throw error;
      notify({ path, message: `${describeError(error)}, so every file is searched; ugrep-indexer makes a new index` });
      return [];
    }
  });
  if (answers.length === 0) return undefined;
  const records = joinShared(answers.map((answer) => answer.records));
  return {
    records,
    lookupTable: new Records(records).makeLookupTable(),
    verdicts: joinShared(answers.map((answer) => answer.verdicts)),
  };
}

/** After the search: how many files were skipped, and how many were read although they held no match. */
export function totalsOf({ verdicts }: IndexVerdicts): { skipped: number; falseHits: number } {
  const totals = { skipped: 0, falseHits: 0 };
  for (const verdict of verdicts) {
    if (verdict === SKIPPED) totals.skipped++;
    else if (verdict === SEARCHED_IN_VAIN) totals.falseHits++;
  }
  return totals;
}

function nearestIndex(folder: string): string | [] {
  const exists = (path: string): unknown =>
    ignoringSystemErrors(() => lstatSync(fsPath(path), { throwIfNoEntry: false }));
  const paths = folderAndAncestors(folder).map((above) => join(above, INDEX_NAME));
  return paths.find(exists) ?? [];
}

function searchIndex(path: string, query: GramQuery, mode: ReadMode): Pick<IndexVerdicts, 'records' | 'verdicts'> {
  const index = new IndexFile(path);
  try {
    if (index.size <= VERIFIED_BYTES) index.verify();
    const { indexOptions, records } = index.directory;
    return { records, verdicts: searchFilters(index, query, flagTestFor(indexOptions, mode)) };
  } finally {
    index.close();
  }
}

/** Joins pieces of shared memory into one. */
function joinShared(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const whole = new Uint8Array(new SharedArrayBuffer(pieces.reduce((sum, piece) => sum + piece.length, 0)));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}
