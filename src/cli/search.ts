// Runs a plan for any dialect, prints its warnings, and works out the exit status.
import type { Settings } from '../options/settings.js';
import type { Destination } from '../output/destination.js';
import type { SearchHooks, SearchResult } from '../schedule/hooks.js';
import type { Plan } from '../schedule/plan.js';
import { runSearch } from '../schedule/run.js';
import { EXIT_FOUND, EXIT_NOT_FOUND, EXIT_ERROR, type Invocation } from './invocation.js';
import { printMessage } from './messages.js';
import { Progress } from './progress.js';

const DISCARD: Destination = { write: () => undefined };

/** The part of the settings that is about the command rather than the search. */
export type RunSettings = Pick<Settings, 'behavior' | 'quiet' | 'noMessages' | 'lineBuffered' | 'stats' | 'pager'>;

/** Hooks that put warnings on standard error. */
export function messageHooks(settings: RunSettings, invocation: Invocation): SearchHooks {
  const { noMessages } = settings;
  const print: SearchHooks['warn'] = ({ path, message }) =>
    printMessage(invocation, path ? `${path}: ${message}` : message);
  // Where "binary file matches" comes as a notice, it is a result, and -s must not hide it.
  const keepsNotices = !noMessages || settings.behavior.output.printing.binaryNotice === 'errors';
  return { warn: noMessages ? () => undefined : print, notify: keepsNotices ? print : undefined };
}

function runDirectly(plan: Plan, settings: RunSettings, given: Invocation): Promise<SearchResult> {
  const readsFiles = plan.walk.roots.some((root) => root !== '-');
  const progress = new Progress(() => readsFiles && !settings.quiet && given.errorsReachTerminal());
  const invocation = { ...given, errors: progress.wrap(given.errors) };
  const hooks: SearchHooks = {
    ...messageHooks(settings, invocation),
    progress: (totals) => progress.update(totals),
    lineBuffered: settings.lineBuffered || plan.output.toTerminal,
  };
  const destination = settings.quiet ? DISCARD : progress.wrap(given.output);
  return runSearch(plan, destination, hooks).finally(() => progress.clear());
}

function exitStatus({ output }: Plan, { quiet }: RunSettings, result: SearchResult): number {
  const { totals, warnings, sourcesPrinted = 0 } = result;
  const wantsUnmatched = output.behavior.listingUnmatchedSucceeds && output.report === 'files-without-match';
  const found = (wantsUnmatched ? sourcesPrinted : totals.sourcesSelected) > 0;
  if (found && quiet) return EXIT_FOUND;
  if (warnings > 0) return EXIT_ERROR;
  return found ? EXIT_FOUND : EXIT_NOT_FOUND;
}

export async function search(plan: Plan, settings: RunSettings, invocation: Invocation): Promise<number> {
  const startedAt = Date.now();
  const { pager, quiet } = settings;
  const result =
    pager !== undefined && plan.output.toTerminal && !quiet
      ? await (await import('./pager.js')).runPaged(plan, pager, messageHooks(settings, invocation), invocation)
      : await runDirectly(plan, settings, invocation);
  if (result === undefined) return EXIT_FOUND;
  if (settings.stats) (await import('./stats.js')).printStats(plan, result, Date.now() - startedAt, invocation);
  return exitStatus(plan, settings, result);
}
