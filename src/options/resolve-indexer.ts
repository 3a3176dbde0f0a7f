import { withSlashes } from '../base/location.js';
import type { IndexerPlan } from '../index/build/indexer.js';
import type { IndexerSettings } from './indexer-table.js';
import { resolvePlan } from './resolve.js';
import type { Surroundings } from './surroundings.js';

/** It goes by way of a search's plan, so that files are found and read exactly as a search finds and reads them. */
export async function resolveIndexerPlan(
  settings: IndexerSettings,
  root: string,
  surroundings: Surroundings,
): Promise<IndexerPlan> {
  const search: IndexerSettings = { ...settings, pattern: '', paths: ['.'], directories: 'recurse', devices: 'none' };
  const { walk, input, threads } = await resolvePlan(search, surroundings);
  return {
    walk: { ...walk, roots: [root === '-' ? './-' : withSlashes(root)], expandGlobs: false },
    input,
    threads,
    indexOptions: {
      accuracy: settings.accuracy,
      archiveDepth: input.archiveDepth,
      omitsBinary: settings.binaryFiles === 'without-match',
    },
    force: settings.force,
  };
}
