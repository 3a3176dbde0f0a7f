// Runs a plan for any dialect, prints its warnings, and works out the exit status.
import { displayName } from '../input/receiver.js';
import type { Settings } from '../options/settings.js';
import type { Destination } from '../output/destination.js';
import type { SearchHooks, SearchResult } from '../schedule/hooks.js';
import type { Plan } from '../schedule/plan.js';
import { runSearch } from '../schedule/run.js';
import { EXIT_ERROR, EXIT_FOUND, EXIT_NOT_FOUND, type Invocation } from './invocation.js';
import { printMessage } from './messages.js';
import { Progress } from './progress.js';

const DISCARD: Destination = { write: () => undefined };

/** The part of the settings that is about the command rather than the search. */
export type RunSettings = Pick<
  Settings,
  'behavior' | 'quiet' | 'noMessages' | 'hints' | 'lineBuffered' | 'stats' | 'pager'
>;

/** Hooks that put warnings on standard error. */
export function messageHooks(settings: RunSettings, invocation: Invocation): SearchHooks {
  const { noMessages } = settings;
  const print: SearchHooks['warn'] = (warning) =>
    printMessage(invocation, warning.path ? `${displayName(warning)}: ${warning.message}` : warning.message);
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

/** Gives undefined if the user left the pager before the search had ended. */
async function run(plan: Plan, settings: RunSettings, invocation: Invocation): Promise<SearchResult | undefined> {
  if (settings.pager !== undefined && plan.output.toTerminal && !settings.quiet) {
    const { choosePager, runPaged } = await import('./pager.js');
    const command = choosePager(settings.pager, invocation);
    if (command !== undefined) return runPaged(plan, command, messageHooks(settings, invocation), invocation);
  }
  return runDirectly(plan, settings, invocation);
}

function exitStatus({ output }: Plan, { quiet }: RunSettings, result: SearchResult): number {
  const { totals, warnings, sourcesPrinted = 0 } = result;
  const wantsUnmatched = output.behavior.listingUnmatchedSucceeds && output.report === 'files-without-match';
  const found = (wantsUnmatched ? sourcesPrinted : totals.sourcesSelected) > 0;
  if (found && quiet) return EXIT_FOUND;
  if (warnings > 0) return EXIT_ERROR;
  return found ? EXIT_FOUND : EXIT_NOT_FOUND;
}

/** Tells people and agents why there may be more than was shown. */
async function printHint({ maxTotal = Infinity }: Plan, result: SearchResult, invocation: Invocation): Promise<void> {
  const { totals, leftOut, stoppedEarly } = result;
  if (stoppedEarly && totals.count >= maxTotal) {
    printMessage(invocation, `stopped at --max-total=${maxTotal}; there may be more matches`);
  } else if (totals.sourcesSelected === 0 && Object.values(leftOut).some((count) => count > 0)) {
    printMessage(invocation, `no match; ${(await import('../output/left-out.js')).describeLeftOut(leftOut)}`);
  }
}

export async function search(plan: Plan, settings: RunSettings, invocation: Invocation): Promise<number> {
  const startedAt = Date.now();
  const result = await run(plan, settings, invocation);
  if (result === undefined) return EXIT_FOUND;
  if (settings.hints && !settings.quiet && !settings.noMessages) await printHint(plan, result, invocation);
  if (settings.stats) (await import('./stats.js')).printStats(plan, result, Date.now() - startedAt, invocation);
  return exitStatus(plan, settings, result);
}
