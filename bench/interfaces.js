// The features through the library and through -Q. workloads.js describes the fields of a workload.
import { quoted } from './terminal.js';

const TREES = { large: 'linux/fs', small: 'linux/fs/nfs' };
const FLAGS_OF_CALL = { search: '-n', searchFiles: '-l', count: '-c', replace: '--diff' };

/** A name, a call, its pattern and options, and the program to spawn instead if ugrep lacks the feature. */
const FEATURES = [
  ['word', 'search', 'dentry', { wordRegexp: true }],
  ['icase', 'search', 'page cache', { ignoreCase: true }],
  ['count', 'count', 'spin_lock', {}],
  ['invert', 'count', 'inode', { invertMatch: true, fileType: 'c' }],
  ['files', 'searchFiles', 'EINVAL', {}],
  ['types', 'search', 'FIXME', { fileType: 'c' }],
  ['ignore-files', 'search', 'XXX', { ignoreFiles: true }],
  ['context', 'search', 'kmem_cache_free', { context: 2 }],
  ['max-count', 'search', 'struct', { maxCount: 2 }],
  ['negative', 'search', 'uint', { negRegexp: 'uint64\\w*' }],
  ['boolean', 'search', 'return err -ENOMEM', { bool: true }],
  ['fuzzy', 'search', 'filesystem', { fuzzy: 1 }],
  ['perl', 'search', '\\bgoto (?!out)\\w+;', { perlRegexp: true }],
  ['groups', 'search', '(spin|mutex)_lock\\((&\\w+)', {}],
  ['decompress', 'search', 'EINVAL', { decompress: true }],
  ['multiline', 'search', 'unlock\\(.*\\n\\s+return', {}],
  ['accents', 'search', 'naive|retry', { ignoreAccents: true }, 'ug'],
  ['show-function', 'search', 'EINVAL', { showFunction: true }, 'ug'],
  ['function-context', 'search', 'EOVERFLOW', { functionContext: true }, 'ug'],
  ['in-code', 'search', 'page', { in: 'code', wordRegexp: true }, 'ug'],
  ['definitions', 'search', 'nfs_getattr', { definitions: true }, 'ug'],
  ['replace', 'replace', 'dentry', { replacement: 'entry' }, 'ug'],
];

function flagOf([name, value]) {
  const flag = name === 'replacement' ? 'replace' : name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  return quoted(value === true ? `--${flag}` : `--${flag}=${value}`);
}

function argumentsOf(call, pattern, options, tree) {
  return ['-r', FLAGS_OF_CALL[call], ...Object.entries(options).map(flagOf), '-e', quoted(pattern), tree].join(' ');
}

function throughLibrary([name, call, pattern, options, peer = 'ugrep'], size, tree) {
  const timed = 'node $PROJECT/bench/library.js';
  return {
    name: `library-${size}-${name}`,
    command: `${timed} ${call} ${quoted(pattern)} ${quoted(JSON.stringify({ ...options, paths: tree }))}`,
    peers: { [`spawning ${peer}`]: `${timed} spawn ${peer} ${argumentsOf(call, pattern, options, tree)}` },
    isComparable: call !== 'replace',
    timesItself: true,
  };
}

function throughQuery([name, call, pattern, options], size, tree) {
  const args = argumentsOf(call, pattern, options, tree);
  return {
    name: `query-${size}-${name}`,
    command: `node $PROJECT/bench/first-screen.js ${args}`,
    peers: { 'ug and head': `ug ${args} | head -n 48` },
    isComparable: false,
    timesItself: true,
  };
}

const inEachSize = (features, describe) =>
  Object.entries(TREES).flatMap(([size, tree]) => features.map((feature) => describe(feature, size, tree)));

export const INTERFACES = [
  ...inEachSize(FEATURES, throughLibrary),
  ...inEachSize(
    FEATURES.filter(([, call]) => call !== 'replace'),
    throughQuery,
  ),
];
