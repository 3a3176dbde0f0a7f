// The caller's side of `buildIndex`; execute-index.ts is the host's.
import { onExit } from '../base/system.js';
import { removeTemporary } from '../index/build/temporary.js';
import type { IndexOptions, IndexResult } from './index-options.js';
import { check } from './make-request.js';
import { results, type SearcherThreads } from './results.js';

/**
 * Closes the host at the end. Its records are the totals so far. It asks before it makes a temporary file, with that
 * file's path, since it cannot remove the file if it is stopped or the process exits.
 */
export async function indexFolders(host: SearcherThreads['host'], given: IndexOptions): Promise<IndexResult> {
  const { onProgress, ...options } = given;
  check(onProgress === undefined || typeof onProgress === 'function', 'onProgress must be a function');
  const temporaries: string[] = [];
  const removeTemporaries = (): void => temporaries.forEach((path) => removeTemporary(path));
  const cancelExitHook = onExit(removeTemporaries);
  const reports = results<IndexResult, string, IndexResult>(
    { host },
    { call: 'buildIndex', options },
    {
      view: (totals) => totals,
      // eslint-disable-next-line require-yield -- This question has no result.
      async *answer(path) {
        temporaries.push(path);
      },
    },
  );
  try {
    let totals: IndexResult | undefined;
    for await (totals of reports)
      onProgress?.({ indexed: totals.indexed, bytes: totals.bytes, leftOut: totals.leftOut });
    return totals as IndexResult;
  } finally {
    host.close();
    await host.whenLeft();
    removeTemporaries();
    cancelExitHook();
  }
}
