// Runs a library call in the host thread, and writes its results as lines of JSON.
import { hasMagic } from '../input/spec.js';
import { resolvePlan } from '../options/resolve.js';
import type { Environment } from '../options/surroundings.js';
import type { Destination } from '../output/destination.js';
import type { Origin } from '../output/records/records.js';
import type { Plan } from '../schedule/plan.js';
import { runSearch, type SearchHooks, type SearchResult } from '../schedule/run.js';
import { createWalker } from '../walk/walker.js';
import type { Request } from './request.js';
import { settingsOf } from './settings.js';

/** Paths are written in batches: when this many have gathered, or this much time has passed. */
const PATHS_PER_WRITE = 256;
const MAX_WAIT_MS = 25;

export async function execute(
  request: Request,
  destination: Destination,
  hooks: SearchHooks,
  environment: Environment,
): Promise<SearchResult> {
  const plan = await planOf(request, environment);
  if (request.call !== 'listFiles') return runSearch(plan, destination, hooks);
  if (!hasMagic(plan.input)) return listFiles(plan, destination, hooks);
  // Selecting by first bytes means reading the files. A count reports each file that passes, and can stop at one line.
  const counting: Plan = {
    ...plan,
    select: { ...plan.select, maxCount: 1 },
    output: { ...plan.output, report: 'count' },
  };
  return runSearch(counting, destination, hooks);
}

async function planOf(request: Request, environment: Environment): Promise<Plan> {
  const plan = await resolvePlan(settingsOf(request), { cwd: request.cwd, environment });
  const roots = plan.walk.roots.map((root) => (root === '-' && request.input === 'none' ? './-' : root));
  return {
    ...plan,
    useIndex: request.flags.index !== false && (plan.useIndex || request.watcher !== undefined),
    watchers: { ...plan.watchers, inProcess: request.watcher },
    walk: { ...plan.walk, roots },
    pattern: { ...plan.pattern, captures: request.call === 'search' },
    output: { ...plan.output, style: { kind: 'records' } },
  };
}

async function listFiles(plan: Plan, destination: Destination, hooks: SearchHooks): Promise<SearchResult> {
  const totals = { sourcesSearched: 0, sourcesSelected: 0, directories: 0, count: 0, bytes: 0 };
  let lines = '';
  let lastWrite = Date.now();
  const write = (): void => {
    destination.write(Buffer.from(lines));
    hooks.beforeWait?.();
    [lines, lastWrite] = ['', Date.now()];
  };
  const walker = await createWalker(plan.walk, {
    warn(warning) {
      write();
      hooks.warn(warning);
    },
  });
  for (let file; totals.sourcesSelected < plan.maxFiles && !hooks.isCancelled?.() && (file = walker.next());) {
    lines += `${JSON.stringify({ path: file.path } satisfies Origin)}\n`;
    if (++totals.sourcesSelected % PATHS_PER_WRITE === 0 || Date.now() - lastWrite > MAX_WAIT_MS) write();
  }
  write();
  return { totals, warnings: 0, threads: 1 };
}
