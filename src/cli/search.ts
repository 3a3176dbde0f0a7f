// Runs a plan for any dialect: says what went wrong on the way, and works out the exit status.
import type { Settings } from '../options/settings.js';
import type { Destination } from '../output/destination.js';
import type { SearchHooks, SearchResult } from '../schedule/hooks.js';
import type { Plan } from '../schedule/plan.js';
import { runSearch } from '../schedule/run.js';
import { EXIT_FOUND, EXIT_NOT_FOUND, EXIT_TROUBLE, type Invocation } from './invocation.js';
import { complain } from './messages.js';
import { Progress } from './progress.js';

const NOWHERE: Destination = { write: () => undefined };

/** The part of the settings that is about the command rather than the search. */
export type Manners = Pick<Settings, 'flavor' | 'quiet' | 'noMessages' | 'lineBuffered' | 'stats' | 'pager'>;

/** Hooks that put warnings on standard error. */
export function messageHooks({ flavor, noMessages }: Manners, invocation: Invocation): SearchHooks {
  const say: SearchHooks['warn'] = ({ path, message }) => complain(invocation, path ? `${path}: ${message}` : message);
  // For GNU grep, "binary file matches" is a result rather than a message.
  return { warn: noMessages ? () => undefined : say, notify: noMessages && flavor !== 'gnu' ? undefined : say };
}

function runDirectly(plan: Plan, manners: Manners, given: Invocation): Promise<SearchResult> {
  const readsFiles = plan.walk.roots.some((root) => root !== '-');
  const progress = new Progress(() => readsFiles && !manners.quiet && given.errorsReachTerminal());
  const invocation = { ...given, errors: progress.around(given.errors) };
  const hooks: SearchHooks = {
    ...messageHooks(manners, invocation),
    progress: (totals) => progress.update(totals),
    lineBuffered: manners.lineBuffered || plan.output.toTerminal,
  };
  const destination = manners.quiet ? NOWHERE : progress.around(given.output);
  return runSearch(plan, destination, hooks).finally(() => progress.clear());
}

function exitStatus({ output }: Plan, { quiet }: Manners, { totals, warnings }: SearchResult): number {
  const wantsUnmatched = output.flavor !== 'gnu' && output.report === 'files-without-match';
  const found = wantsUnmatched ? totals.sourcesSearched > totals.sourcesSelected : totals.sourcesSelected > 0;
  if (found && quiet) return EXIT_FOUND;
  if (warnings > 0) return EXIT_TROUBLE;
  return found ? EXIT_FOUND : EXIT_NOT_FOUND;
}

export async function search(plan: Plan, manners: Manners, invocation: Invocation): Promise<number> {
  const startedAt = Date.now();
  const { pager, quiet } = manners;
  const result =
    pager !== undefined && plan.output.toTerminal && !quiet
      ? await (await import('./pager.js')).runPaged(plan, pager, messageHooks(manners, invocation), invocation)
      : await runDirectly(plan, manners, invocation);
  if (result === undefined) return EXIT_FOUND;
  if (manners.stats) (await import('./stats.js')).printStats(plan, result, Date.now() - startedAt, invocation);
  return exitStatus(plan, manners, result);
}
