import type { IndexVerdicts } from '../index/query/file-skipper.js';
import type { SearchHooks } from './hooks.js';
import { PartHandoff } from './parts/part-handoff.js';
import type { Plan } from './plan.js';
import type { SearchTaskSpec } from './search-task.js';
import type { Job } from './threads/run-job.js';
import { EFFORT } from './tuning.js';

export const SEARCH_WORKER = 'dist/search-worker.cjs';

/** What all jobs that run a `SearchTask` have in common. */
export function searchJob(
  plan: Plan,
  hooks: SearchHooks,
  readVerdicts?: () => Promise<IndexVerdicts | undefined>,
): Omit<Job<SearchTaskSpec>, 'openFiles' | 'createTask'> {
  const { maxThreads = plan.threads } = hooks;
  return {
    makeSpec: async () => ({ plan, handoff: PartHandoff.allocate(), verdicts: await readVerdicts?.() }),
    workers: hooks.pool ?? SEARCH_WORKER,
    threads: plan.asksForThreads ? Math.min(plan.threads, maxThreads) : maxThreads,
    turns: hooks.turns,
    eagerness: plan.asksForThreads ? 'asked' : hooks.expectsMoreSearches ? 'warm' : undefined,
    cwd: plan.input.cwd,
    effort: effortOf(plan),
  };
}

/** A rough guess, which only sizes the batches and decides how soon workers start. */
function effortOf({ input, pattern }: Plan): number {
  if (input.filters.length > 0 || input.documents) return EFFORT.converting;
  if (input.archiveDepth > 0 || input.decompress !== undefined) return EFFORT.unpacking;
  if (pattern.fuzzy !== undefined) return EFFORT.fuzzy;
  return input.readsGitObjects ? EFFORT.inflating : EFFORT.plain;
}
