// Runs a library call in the host thread, and writes its results as records.
import { hasMagic, type InputFile } from '../input/spec.js';
import { resolvePlan } from '../options/resolve.js';
import type { Environment } from '../options/surroundings.js';
import type { Destination } from '../output/destination.js';
import { nativePath } from '../base/location.js';
import { displayName } from '../input/receiver.js';
import type { Origin } from '../output/records/records.js';
import type { ReplaceHooks } from '../replace/run.js';
import type { HostHooks } from '../schedule/hosted/serve.js';
import { listFiles } from '../schedule/list-files.js';
import type { Plan } from '../schedule/plan.js';
import { runSearch, type SearchResult } from '../schedule/run.js';
import { createWalker } from '../walk/walker.js';
import type { SearchSummary } from './options.js';
import { RegExpTerms } from './regexp-terms.js';
import type { Request } from './request.js';
import { settingsOf } from './settings.js';

export async function execute(
  request: Request,
  destination: Destination,
  hooks: HostHooks,
  environment: Environment,
): Promise<SearchSummary | undefined> {
  if (request.call === 'buildIndex') {
    const { executeIndex } = await import('./execute-index.js');
    return void (await executeIndex(
      request,
      destination,
      { ...hooks, warn: warnOf(hooks) },
      { cwd: request.cwd, environment },
    ));
  }
  const plan = await planOf(request, environment);
  const warn = warnOf(hooks, plan.output.pathSeparator);
  const { createWalker: walk = createWalker, heldFile } = await memoryHooks(request);
  const allHooks: HostHooks & Pick<ReplaceHooks, 'heldFile'> = {
    ...hooks,
    warn,
    heldFile,
    opened: undefined,
    // A notice of the walk names something that was not searched.
    createWalker: (spec, walkHooks, ...rest) => walk(spec, { ...walkHooks, notify: warn }, ...rest),
  };
  const { totals, leftOut, stoppedEarly } = await run(request, plan, destination, allHooks);
  return { filesSearched: totals.sourcesSearched, filesMatched: totals.sourcesSelected, leftOut, stoppedEarly };
}

function warnOf({ warn }: HostHooks, separator?: string): HostHooks['warn'] {
  return (warning) => warn({ path: displayName(warning, separator), message: warning.message });
}

async function run(
  { call, replacement }: Request,
  plan: Plan,
  destination: Destination,
  hooks: HostHooks,
): Promise<SearchResult> {
  if (replacement) return (await import('./execute-replace.js')).executeReplace(plan, replacement, hooks);
  if (call !== 'listFiles') return runSearch(plan, destination, hooks);
  if (hasMagic(plan.input)) return runSearch(countingPlan(plan), destination, hooks);
  const recordOf = ({ path }: InputFile): string =>
    `${JSON.stringify({ path: nativePath(path, plan.output.pathSeparator) } satisfies Origin)}\n`;
  return listFiles(plan, recordOf, destination, hooks);
}

async function planOf(request: Request, environment: Environment): Promise<Plan> {
  const regExps = new RegExpTerms(request.flags.keepCase === true);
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
    pattern: { ...regExps.restoreIn(plan.pattern), captures: plan.pattern.captures || request.call === 'search' },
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
