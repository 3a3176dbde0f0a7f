// The `ugrep-indexer` command. It works on the index once, or starts, asks or stops a watcher.
import { OptionError } from '../../base/errors.js';
import { Indexer } from '../../index/build/indexer.js';
import { parseArguments } from '../../options/arguments.js';
import { defaultIndexerSettings, INDEXER_OPTIONS, type IndexerSettings } from '../../options/indexer-table.js';
import { apply } from '../../options/option.js';
import { resolveIndexerPlan } from '../../options/resolve-indexer.js';
import { formatCount } from '../../output/amounts.js';
import { sectionOf } from '../help/document.js';
import { layOut } from '../help/terminal.js';
import { versionText } from '../help/version.js';
import { EXIT_ERROR, EXIT_FOUND, EXIT_NOT_FOUND, type Invocation } from '../invocation.js';
import { printResult } from '../messages.js';
import { describeChanges, describeUpdate, IndexerReport } from './report.js';

const OVERVIEW = {
  title: 'Usage: ugrep-indexer [OPTION]... [PATH]',
  blocks: [
    'Indexes the files below PATH, or below the working directory, so that ug --index can skip those that cannot match. Changed files are simply searched until the next run. With --watch it follows the changes itself, and searches no longer look at every file.',
    'The exit status is 0 for success, 1 if -c finds the index missing or out of date or if there is no watcher to ask, and 2 after an error.',
  ],
};

/** Does the work and prints its summary. Returns whether the index is up to date. */
async function perform(action: IndexerSettings['action'], indexer: Indexer, report: IndexerReport): Promise<boolean> {
  if (action === 'delete') report.print(`Deleted ${formatCount(await indexer.delete(), 'index folder')}.`);
  if (action === 'update') report.print(describeUpdate(await indexer.update()));
  if (action !== 'check') return true;
  const outcome = await indexer.check();
  const isCurrent = outcome.size !== undefined && outcome.added + outcome.changed + outcome.removed === 0;
  const state =
    outcome.size === undefined ? 'There is no usable index' : `The index is ${isCurrent ? 'up to' : 'out of'} date`;
  report.print(`${state}. ${describeChanges(outcome)}`);
  return isCurrent;
}

export async function runIndexer(invocation: Invocation): Promise<number> {
  const { args, program, surroundings } = invocation;
  const settings = defaultIndexerSettings();
  const { occurrences, operands } = parseArguments(args, INDEXER_OPTIONS);
  for (const occurrence of occurrences) apply(settings, occurrence);
  if (settings.shows === 'help')
    return printResult(invocation, layOut([OVERVIEW, sectionOf(INDEXER_OPTIONS)], surroundings));
  if (settings.shows === 'version') return printResult(invocation, versionText(program));
  if (operands.length > 1) throw new OptionError('only one PATH can be indexed at a time');

  const { action } = settings;
  if (settings.detaches && action !== 'update' && action !== 'watch') {
    throw new OptionError(`--detach cannot be combined with --${action}`);
  }
  if (settings.detaches) return (await import('./detach.js')).startDetached(invocation);
  const plan = await resolveIndexerPlan(settings, operands.at(0) ?? '.', surroundings);
  const report = new IndexerReport(settings, invocation);
  if (action === 'watch') return (await import('./watch.js')).watchTree(plan, report, surroundings);
  if (action === 'status' || action === 'stop') {
    return (await import('./watch.js')).controlWatcher(action, plan, report, surroundings);
  }
  const indexer = new Indexer(plan, report.hooks);
  const isCurrent = await perform(action, indexer, report).finally(() => report.endProgress());
  if (report.hasWarned) return EXIT_ERROR;
  return isCurrent ? EXIT_FOUND : EXIT_NOT_FOUND;
}
