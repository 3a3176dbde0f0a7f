// The options of `ugrep-indexer`. Those that choose and read files set what they set for a search.
import { findLong } from './arguments.js';
import { type Option, option, type OptionGroup } from './option.js';
import { defaultSettings, type Settings } from './settings.js';
import { UGREP_GRAMMAR } from './table.js';
import { wholeNumber } from './values.js';

export interface IndexerSettings extends Settings {
  indexing: 'update' | 'check' | 'delete';
  accuracy: number;
  force: boolean;
  verbose: boolean;
  shows?: 'help' | 'version';
}

export function defaultIndexerSettings(): IndexerSettings {
  return { ...defaultSettings(), indexing: 'update', accuracy: 5, force: false, verbose: false };
}

function ofSearch(name: string, help: string): Option<IndexerSettings> {
  return { ...findLong(UGREP_GRAMMAR, name).option, help };
}

const own = option<IndexerSettings>;

export const INDEXER_OPTIONS: OptionGroup<IndexerSettings> = {
  title: 'Options',
  options: [
    own(
      '-NUM --accuracy=NUM',
      'From -0 to -9; the default is -5. A higher one makes a larger index with fewer false hits.',
      (s, n) => (s.accuracy = wholeNumber(n, 0, 9)),
    ),
    own('-c --check', 'Only say whether the index is up to date.', (s) => (s.indexing = 'check')),
    own('-d --delete', 'Delete the indexes in PATH and below it.', (s) => (s.indexing = 'delete')),
    own('-f --force', 'Read every file, changed or not.', (s) => (s.force = true)),
    ofSearch('ignore-binary', 'Leave the content of binary files out. Only a search with -I can then skip them.'),
    ofSearch('decompress', 'Index what compressed files and archives hold, for searches with -z.'),
    ofSearch('zmax', 'Under -z, open archives within archives to NUM levels.'),
    ofSearch('dereference-files', 'Follow symbolic links to files. Links to directories are never followed.'),
    ofSearch('hidden', 'Index hidden files and directories too.'),
    ofSearch('ignore-files', 'Leave out what git would ignore, or what the ignore files called FILE name.'),
    ofSearch('jobs', 'Use at most NUM threads.'),
    ofSearch('quiet', 'Print nothing.'),
    ofSearch('no-messages', 'Say nothing of files that cannot be read.'),
    own(
      '-v --verbose',
      'List each file that is indexed or deleted; under -c, each that is not in the index.',
      (s) => (s.verbose = true),
    ),
    own('--help', 'Show this text.', (s) => (s.shows = 'help')),
    own('-V --version', 'Show the version.', (s) => (s.shows = 'version')),
  ],
};
