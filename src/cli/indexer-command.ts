// The `ugrep-indexer` command.
import { errorCode, OptionError } from '../base/errors.js';
import type { IndexerHooks } from '../indexer/collector.js';
import { Indexer, type IndexerPlan, type Outcome, type Processes } from '../indexer/indexer.js';
import { parseArguments } from '../options/arguments.js';
import { defaultIndexerSettings, INDEXER_OPTIONS, type IndexerSettings } from '../options/indexer-table.js';
import { apply } from '../options/option.js';
import { resolvePlan } from '../options/resolve.js';
import { formatCount, formatSize } from './amounts.js';
import { sectionOf } from './help/document.js';
import { layOut } from './help/terminal.js';
import { versionText } from './help/version.js';
import { EXIT_FOUND, EXIT_NOT_FOUND, EXIT_ERROR, type Invocation } from './invocation.js';
import { printResult, printMessage, escapeControls } from './messages.js';
import { Progress } from './progress.js';

const OVERVIEW = {
  title: 'Usage: ugrep-indexer [OPTION]... [PATH]',
  blocks: [
    'Indexes the files below PATH, or below the working directory, so that ug --index can skip those that cannot match. Run it again to catch up with changes; until then, changed files are simply searched.',
    'The exit status is 0 for success, 1 if -c finds the index missing or out of date, and 2 after an error.',
  ],
};

const PROCESSES: Processes = {
  own: process.pid,
  isRunning(id) {
    try {
      // Signal 0 is not sent: it only asks whether the process exists.
      return process.kill(id, 0);
    } catch (error) {
      return errorCode(error) === 'EPERM';
    }
  },
};

/** What to say at the end, and whether all is as it should be. */
interface Conclusion {
  readonly summary: string;
  readonly isCurrent: boolean;
}

async function planOf(
  settings: IndexerSettings,
  operands: string[],
  { surroundings }: Invocation,
): Promise<IndexerPlan> {
  if (operands.length > 1) throw new OptionError('only one PATH can be indexed at a time');
  const [root = '.'] = operands;
  // Resolving a search makes sure that files are found and read as a search finds and reads them.
  const search: IndexerSettings = { ...settings, pattern: '', paths: ['.'], directories: 'recurse', devices: 'none' };
  const { walk, input, threads } = await resolvePlan(search, surroundings);
  const recipe = {
    accuracy: settings.accuracy,
    archiveDepth: input.archiveDepth,
    omitsBinary: settings.binaryFiles === 'without-match',
  };
  return {
    walk: { ...walk, roots: [root === '-' ? './-' : root], expandGlobs: false },
    input,
    threads,
    recipe,
    force: settings.force,
  };
}

function describeChanges({ added, changed, removed, unchanged }: Outcome): string {
  return `${added} new, ${changed} changed, ${removed} gone, ${unchanged} unchanged`;
}

async function perform(action: IndexerSettings['indexing'], indexer: Indexer): Promise<Conclusion> {
  if (action === 'delete')
    return { summary: `Deleted ${formatCount(await indexer.delete(), 'index file')}.`, isCurrent: true };
  if (action === 'check') {
    const outcome = await indexer.check();
    const isCurrent = outcome.size !== undefined && outcome.added + outcome.changed + outcome.removed === 0;
    const state =
      outcome.size === undefined ? 'There is no usable index' : `The index is ${isCurrent ? 'up to' : 'out of'} date`;
    return { summary: `${state}. Files: ${describeChanges(outcome)}.`, isCurrent };
  }
  const outcome = await indexer.update(PROCESSES);
  const lines = [
    `Files: ${describeChanges(outcome)}.`,
    `Indexed ${formatCount(outcome.indexed, 'file')} (${formatSize(outcome.bytes)}). The index takes ${formatSize(outcome.size ?? 0)}.`,
    outcome.leftOut > 0 &&
      `Left out ${formatCount(outcome.leftOut, 'file')} that changed meanwhile or could not be read.`,
  ];
  return { summary: lines.filter(Boolean).join('\n'), isCurrent: true };
}

export async function runIndexer(given: Invocation): Promise<number> {
  const settings = defaultIndexerSettings();
  const { occurrences, operands } = parseArguments(given.args, INDEXER_OPTIONS);
  for (const occurrence of occurrences) apply(settings, occurrence);
  if (settings.shows === 'help')
    return printResult(given, layOut([OVERVIEW, sectionOf(INDEXER_OPTIONS)], given.surroundings));
  if (settings.shows === 'version') return printResult(given, versionText(given.program));

  const { quiet, verbose, noMessages } = settings;
  const progress = new Progress(() => !quiet && given.errorsReachTerminal(), 'indexed');
  const invocation = { ...given, output: progress.wrap(given.output), errors: progress.wrap(given.errors) };
  let hasFailed = false;
  const hooks: IndexerHooks = {
    notify({ path, message }) {
      if (!quiet && !noMessages) printMessage(invocation, `${path}: ${message}`);
    },
    warn(warning) {
      hasFailed = true;
      hooks.notify(warning);
    },
    onFile(path) {
      if (verbose && !quiet) printResult(invocation, `${escapeControls(path)}\n`);
    },
    progress: ({ indexed, bytes }) => progress.update({ sourcesSearched: indexed, bytes }),
  };
  const indexer = new Indexer(await planOf(settings, operands, given), hooks);
  const { summary, isCurrent } = await perform(settings.indexing, indexer).finally(() => progress.clear());
  if (!quiet) printResult(invocation, `${summary}\n`);
  if (hasFailed) return EXIT_ERROR;
  return isCurrent ? EXIT_FOUND : EXIT_NOT_FOUND;
}
