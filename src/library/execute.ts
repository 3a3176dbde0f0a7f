// Runs a library call in the host thread, and writes its results as lines of JSON.
import { NOTHING_LEFT_OUT } from '../base/left-out.js';
import { hasMagic } from '../input/spec.js';
import { resolvePlan } from '../options/resolve.js';
import type { Environment } from '../options/surroundings.js';
import type { Destination } from '../output/destination.js';
import type { Origin } from '../output/records/records.js';
import type { ReplaceHooks } from '../replace/run.js';
import type { HostHooks } from '../schedule/hosted/serve.js';
import type { Plan } from '../schedule/plan.js';
import { runSearch, type SearchHooks, type SearchResult } from '../schedule/run.js';
import { createWalker } from '../walk/walker.js';
import { RegExpTerms } from './regexp-terms.js';
import type { Request } from './request.js';
import { settingsOf } from './settings.js';

/** Paths are written in batches: when this many have gathered, or this much time has passed. */
const PATHS_PER_WRITE = 256;
const MAX_WAIT_MS = 25;

/** The library's results are all in its records and questions, so the host has no use for totals. */
const NO_RESULT: SearchResult = {
  totals: { sourcesSearched: 0, sourcesSelected: 0, directories: 0, count: 0, bytes: 0 },
  warnings: 0,
  leftOut: NOTHING_LEFT_OUT,
  stoppedEarly: false,
  threads: 1,
};

export async function execute(
  request: Request,
  destination: Destination,
  hooks: HostHooks,
  environment: Environment,
): Promise<SearchResult> {
  if (request.call === 'buildIndex') {
    const { executeIndex } = await import('./execute-index.js');
    await executeIndex(request, destination, hooks, { cwd: request.cwd, environment });
    return NO_RESULT;
  }
  const plan = await planOf(request, environment);
  const allHooks = { ...hooks, ...(await memoryHooks(request)) };
  if (request.replacement)
    await (await import('./execute-replace.js')).executeReplace(plan, request.replacement, allHooks);
  else if (request.call !== 'listFiles') await runSearch(plan, destination, allHooks);
  else if (hasMagic(plan.input)) await runSearch(countingPlan(plan), destination, allHooks);
  else await listFiles(plan, destination, allHooks);
  return NO_RESULT;
}

async function planOf(request: Request, environment: Environment): Promise<Plan> {
  const regExps = new RegExpTerms();
  const plan = await resolvePlan(settingsOf(request, regExps), { cwd: request.cwd, environment });
  const roots = plan.walk.roots.map((root) => (root === '-' && request.input === 'none' ? './-' : root));
  const { index, maxColumns = 0 } = request.flags;
  const readsDisk = request.files === undefined || request.paths !== undefined;
  return {
    ...plan,
    useIndex: readsDisk && index !== false && (plan.useIndex || request.watcher !== undefined),
    watchers: { ...plan.watchers, inProcess: request.watcher },
    warnsOfMissingPrograms: true,
    walk: { ...plan.walk, roots },
    pattern: { ...regExps.restoreIn(plan.pattern), captures: request.call === 'search' },
    output: { ...plan.output, style: { kind: 'records' }, width: Number(maxColumns) },
  };
}

/** How the search finds and reads the option `files`. */
async function memoryHooks({
  files,
  cwd,
  paths,
  flags,
}: Request): Promise<Pick<ReplaceHooks, 'createWalker' | 'heldFile'>> {
  if (files === undefined) return {};
  const held = new (await import('./memory-files.js')).MemoryFiles(files, cwd);
  const { walkInMemory, walkOverDisk } = await import('./memory-listing.js');
  return {
    createWalker: paths === undefined ? walkInMemory(held, Boolean(flags.sort)) : walkOverDisk(held),
    heldFile: (path) => held.fileAt(path),
  };
}

/** Selecting by first bytes means reading the files. A count reports each file that passes, and can stop at one line. */
function countingPlan(plan: Plan): Plan {
  return { ...plan, select: { ...plan.select, maxCount: 1 }, output: { ...plan.output, report: 'count' } };
}

async function listFiles(plan: Plan, destination: Destination, hooks: SearchHooks): Promise<void> {
  let lines = '';
  let lastWrite = Date.now();
  const write = (): void => {
    destination.write(Buffer.from(lines));
    hooks.beforeWait?.();
    [lines, lastWrite] = ['', Date.now()];
  };
  const walker = await (hooks.createWalker ?? createWalker)(plan.walk, {
    warn(warning) {
      write();
      hooks.warn(warning);
    },
  });
  for (let file, count = 0; count < plan.maxFiles && !hooks.isCancelled?.() && (file = walker.next());) {
    lines += `${JSON.stringify({ path: file.path } satisfies Origin)}\n`;
    if (++count % PATHS_PER_WRITE !== 0 && Date.now() - lastWrite <= MAX_WAIT_MS) continue;
    write();
    await hooks.pause?.();
  }
  write();
}
