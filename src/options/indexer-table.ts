// The options of `ugrep-indexer`. Those that choose and read files are the search's own options, with other help.
import { findLong } from './arguments.js';
import { type Option, option, type OptionGroup } from './option.js';
import { defaultSettings, type Settings } from './settings.js';
import { UGREP_GRAMMAR } from './table.js';
import { wholeNumber } from './values.js';

export interface IndexerSettings extends Settings {
  action: 'update' | 'check' | 'delete' | 'watch' | 'status' | 'stop';
  detaches: boolean;
  accuracy: number;
  force: boolean;
  verbose: boolean;
  shows?: 'help' | 'version';
}

export function defaultIndexerSettings(): IndexerSettings {
  return { ...defaultSettings(), action: 'update', detaches: false, accuracy: 5, force: false, verbose: false };
}

function searchOption(name: string, help: string): Option<IndexerSettings> {
  return { ...findLong(UGREP_GRAMMAR, name).option, help };
}

const indexerOption = option<IndexerSettings>;

export const INDEXER_OPTIONS: OptionGroup<IndexerSettings> = {
  title: 'Options',
  options: [
    indexerOption(
      '-NUM --accuracy=NUM',
      'From -0 to -9; the default is -5. A higher one makes a larger index with fewer false hits.',
      (s, n) => (s.accuracy = wholeNumber(n, 0, 9)),
    ),
    indexerOption('-c --check', 'Only say whether the index is up to date.', (s) => (s.action = 'check')),
    indexerOption('-d --delete', 'Delete the indexes in PATH and below it.', (s) => (s.action = 'delete')),
    indexerOption(
      '--watch',
      'Update the index, print a line with the word ready, and then keep following changes and answering searches.',
      (s) => (s.action = 'watch'),
    ),
    indexerOption(
      '--detach',
      'Watch in the background, and return once the watcher is ready.',
      (s) => (s.detaches = true),
    ),
    indexerOption('--status', 'Say whether a watcher covers PATH.', (s) => (s.action = 'status')),
    indexerOption('--stop', 'Stop the watcher that covers PATH.', (s) => (s.action = 'stop')),
    indexerOption('-f --force', 'Read every file, changed or not.', (s) => (s.force = true)),
    searchOption('ignore-binary', 'Leave the content of binary files out. Only a search with -I can then skip them.'),
    searchOption('decompress', 'Index what compressed files and archives hold, for searches with -z.'),
    searchOption('zmax', 'Under -z, open archives within archives to NUM levels.'),
    searchOption('dereference-files', 'Follow symbolic links to files. Links to directories are never followed.'),
    searchOption('hidden', 'Index hidden files and directories too.'),
    {
      ...searchOption('ignore-files', 'Leave out what git would ignore, or what the ignore files called FILE name.'),
      shorts: ['X'],
    },
    searchOption('jobs', 'Use at most NUM threads.'),
    searchOption('quiet', 'Print nothing.'),
    searchOption('no-messages', 'Say nothing of files that cannot be read.'),
    indexerOption(
      '-v --verbose',
      'List each file that is indexed or deleted; under -c, each that is not in the index.',
      (s) => (s.verbose = true),
    ),
    indexerOption('--help', 'Show this text.', (s) => (s.shows = 'help')),
    indexerOption('-V --version', 'Show the version.', (s) => (s.shows = 'version')),
  ],
};
