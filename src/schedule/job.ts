import type { IndexVerdicts } from '../index-reader/file-skipper.js';
import type { ChainSpec } from './chain.js';
import type { SearchHooks } from './hooks.js';
import { Relay } from './parts/relay.js';
import type { Plan } from './plan.js';
import type { Job } from './threads/run-job.js';

export const SEARCH_WORKER = 'dist/search-worker.cjs';

/** What every job of `Chain`s has in common. */
export function searchJob(
  plan: Plan,
  hooks: SearchHooks,
  makeShortlist?: () => Promise<IndexVerdicts | undefined>,
): Omit<Job<ChainSpec>, 'openFiles' | 'createTask'> {
  return {
    makeSpec: async () => ({ plan, relay: Relay.allocate(), shortlist: await makeShortlist?.() }),
    workers: hooks.pool ?? SEARCH_WORKER,
    threads: plan.threads,
    eagerness: plan.asksForThreads ? 'asked' : hooks.isOneOfMany ? 'warm' : undefined,
    cwd: plan.input.cwd,
    effort: effortOf(plan),
  };
}

/** A rough guess, which only sizes the batches and says how soon workers pay. */
function effortOf({ input, pattern }: Plan): number {
  if (input.filters.length > 0 || input.documents) return 64;
  if (input.archiveDepth > 0 || input.decompress !== undefined) return 32;
  return pattern.fuzzy === undefined ? 1 : 8;
}
