// The caller's side of `buildIndex`; execute-index.ts is the host's.
import { keepingAlive } from '../base/event-loop.js';
import type { IndexOptions, IndexResult } from './index-options.js';
import { check } from './make-request.js';
import { results, type SearcherThreads } from './results.js';
import { TemporaryFiles } from './temporary-files.js';

/** The host's records are the totals so far. It asks before it makes a temporary file, with that file's path. */
export async function indexFolders(threads: SearcherThreads, given: IndexOptions): Promise<IndexResult> {
  const { onProgress, ...options } = given;
  check(onProgress === undefined || typeof onProgress === 'function', 'onProgress must be a function');
  const temporaries = new TemporaryFiles();
  let onLeft: () => void;
  const left = new Promise<void>((resolve) => (onLeft = resolve));
  const reports = results<IndexResult, string, IndexResult>(
    threads,
    { call: 'buildIndex', options },
    {
      view: (totals) => totals,
      // eslint-disable-next-line require-yield -- This question has no result.
      async *answer(path) {
        temporaries.add(path);
      },
      onLeft: () => onLeft(),
    },
  );
  try {
    let totals: IndexResult | undefined;
    for await (totals of reports)
      onProgress?.({ indexed: totals.indexed, bytes: totals.bytes, leftOut: totals.leftOut });
    return totals as IndexResult;
  } finally {
    if (!temporaries.isEmpty) await keepingAlive(left);
    temporaries.removeAll();
  }
}
