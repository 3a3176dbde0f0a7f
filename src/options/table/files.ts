import { withSlashes } from '../../base/location.js';
import type { GlobRule, SortKey } from '../../walk/spec.js';
import { resets, type Use } from '../option.js';
import { globRule, splitGlobList } from '../globs.js';
import type { Settings } from '../settings.js';
import { byteSize, commaList, oneOf, range, splitExclusion, wholeNumber } from '../values.js';
import { flag, mode, option, type UgrepGroup, type UgrepTraits } from './declare.js';

const SORT_KEYS: readonly SortKey[] = ['name', 'size', 'used', 'changed', 'created', 'best', 'list'];
const SORT_CHOICES = SORT_KEYS.flatMap((key) => [key, `r${key}`]);
const DIRECTORY_ACTIONS = ['skip', 'read', 'recurse', 'dereference-recurse'] as const;
const DEVICE_ACTIONS = ['skip', 'read'] as const;

const INCLUDES = { untrusted: 'includes-files', overridesInput: 'always' } as const;
/** Wrapper scripts pass these to every search, also to one that reads a pipe. */
const EXCLUDES = { untrusted: 'allowed', overridesInput: 'socket' } as const;

/** For a value whose items each include or exclude. It counts as an exclusion if all of them do. */
function byItems(itemsOf: (value: string) => string[]): UgrepTraits {
  const kindOf = ({ value = '' }: Use): typeof INCLUDES | typeof EXCLUDES =>
    itemsOf(value).every((item) => splitExclusion(item).excludes) ? EXCLUDES : INCLUDES;
  return {
    untrusted: (use) => (use.negated ? 'allowed' : kindOf(use).untrusted),
    overridesInput: (use) => kindOf(use).overridesInput,
  };
}

type Setter = (settings: Settings, value: string) => void;

function setDirectories(settings: Settings, text: string): void {
  const action = oneOf(DIRECTORY_ACTIONS, text);
  settings.directories = action === 'dereference-recurse' ? 'recurse' : action;
  if (action === 'dereference-recurse') settings.follow = 'all';
}

function setDepths(settings: Settings, text: string): void {
  const { min, max } = range(text, 1);
  settings.minDepth = min;
  settings.maxDepth = max;
}

function setSort(settings: Settings, text: string): void {
  const choice = SORT_CHOICES.indexOf(oneOf(SORT_CHOICES, text || 'name'));
  settings.sort = { key: SORT_KEYS[choice >> 1], reversed: choice % 2 === 1 };
}

function addsGlob(action: GlobRule['action'], suffix = ''): Setter {
  return (settings, glob) => settings.globs.push(globRule(glob + suffix, action));
}

/** For a list whose items each include or exclude. */
function addsGlobs(prefix: string, caseless: boolean): Setter {
  return (settings, list) => {
    for (const { excludes, rest } of splitGlobList(withSlashes(list)).map(splitExclusion)) {
      const rule = { ...globRule(prefix + rest, excludes ? 'exclude' : 'include'), caseless };
      settings.globs.push(rule);
      // Whoever writes `!node_modules` means a folder too.
      if (excludes && rule.target === 'files' && !/[*?[]/.test(rule.glob))
        settings.globs.push({ ...rule, target: 'directories' });
    }
  };
}

async function checkTypes(types: string): Promise<void> {
  const { findFileType } = await import('../../walk/file-types.js');
  for (const type of commaList(types)) if (type !== 'list') findFileType(splitExclusion(type).rest);
}

function addIgnoreFile(settings: Settings, name: string): void {
  settings.ignoreFiles = [...new Set(settings.ignoreFiles).add(name || '.gitignore')];
}

function clearFileFilters(settings: Settings): void {
  resets('globs', 'fileTypes', 'magic', 'ignoreFiles', 'minSize', 'maxSize', 'newer', 'older')(settings);
  if (settings.binaryFiles === 'without-match') settings.binaryFiles = 'binary';
}

export const WALKING: UgrepGroup = {
  title: 'Where to search',
  options: [
    mode(
      '-r --recursive',
      ['directories', 'recurse'],
      'Search directories at every depth. Without it, a directory that is named is searched one level deep. Only symbolic links that are named are followed.',
      { untrusted: 'search-only', overridesInput: 'always' },
    ),
    option(
      '-R --dereference-recursive',
      'Search directories at every depth, and follow all symbolic links.',
      (s) => setDirectories(s, 'dereference-recurse'),
      { untrusted: 'follows-links', overridesInput: 'always', unset: resets('directories', 'follow') },
    ),
    mode('-S --dereference-files', ['follow', 'files'], 'Follow symbolic links to files, but not to directories.', {
      untrusted: 'follows-links',
    }),
    mode('-p --no-dereference', ['follow', 'none'], 'Follow no symbolic link, not even one that is named.', {
      untrusted: ({ negated }) => (negated ? 'follows-links' : 'allowed'),
      unset: (s) => (s.follow = 'all'),
    }),
    option(
      '-NUM --depth=[MIN,][MAX]',
      "Search from MIN to MAX levels deep. A directory's own files are at level 1. Write -3 for at most three levels, and -2,4 or -2-4 for a range. It implies -r.",
      setDepths,
      { untrusted: 'search-only', overridesInput: 'always', unset: resets('minDepth', 'maxDepth') },
    ),
    option('--min-depth=MIN', 'Skip files above level MIN.', (s, n) => (s.minDepth = wholeNumber(n)), {
      untrusted: 'search-only',
      overridesInput: 'always',
    }),
    option('--max-depth=MAX', 'Go no deeper than level MAX.', (s, n) => (s.maxDepth = wholeNumber(n, 1)), {
      untrusted: 'search-only',
      overridesInput: 'always',
    }),
    option(
      '-d --directories=ACTION',
      'Say what happens to a directory that is named. ACTION is skip, read (warn about it), recurse (-r) or dereference-recurse (-R).',
      setDirectories,
      {
        untrusted: ({ value }) =>
          value === 'dereference-recurse' ? 'follows-links' : value === 'recurse' ? 'search-only' : 'allowed',
        choices: DIRECTORY_ACTIONS,
      },
    ),
    option(
      '-D --devices=ACTION',
      'Say what happens to devices, FIFOs and sockets. ACTION is skip or read. By default they are read only when named.',
      (s, action) => (s.devices = oneOf(DEVICE_ACTIONS, action) === 'read' ? 'all' : 'none'),
      { untrusted: ({ value }) => (value === 'skip' ? 'allowed' : 'search-only'), choices: DEVICE_ACTIONS },
    ),
    option(
      '--from=FILE',
      'Also search the paths listed in FILE, one a line or each ended by a NUL. - is standard input.',
      (s, file) => s.pathLists.push(file),
      { untrusted: 'search-only', reads: 'paths' },
    ),
    option(
      '--include-fs[=MOUNTS]',
      'Keep to the file systems that hold these comma-separated paths. Alone, it keeps to those of the FILE operands.',
      (s, mounts) => s.includeFileSystems.push(...mounts.split(',')),
      { untrusted: 'includes-files', unset: resets('includeFileSystems') },
    ),
    option(
      '--exclude-fs[=MOUNTS]',
      'Keep out of the file systems that hold these comma-separated paths. Alone, it keeps out of all but those of the FILE operands.',
      (s, mounts) => (mounts === '' ? s.includeFileSystems.push('') : s.excludeFileSystems.push(...commaList(mounts))),
      { untrusted: 'includes-files', unset: resets('excludeFileSystems') },
    ),
    option(
      '--sort[=KEY]',
      'Report the files of each directory in order. KEY is name (the default), size, used, changed, created, best (closest fuzzy match) or list (as given); a leading r reverses it, as in rsize. Files come before subdirectories. ug sorts by name.',
      setSort,
      { untrusted: 'allowed', choices: SORT_CHOICES, unset: (s) => (s.sort = false) },
    ),
    flag(
      '--index',
      'useIndex',
      'Skip the files that an index or a watcher from ugrep-indexer rules out. The results stay the same. It implies -r. UGREP_INDEX=1 in the environment has the same effect, without the -r.',
      { untrusted: 'search-only', overridesInput: 'always' },
    ),
    option(
      '-J --jobs=NUM',
      'Search with NUM threads. The default, 0, starts as many as suit the machine and the work. The output is the same for any number.',
      (s, n) => (s.jobs = wholeNumber(n)),
      { untrusted: 'allowed' },
    ),
  ],
};

export const CHOOSING: UgrepGroup = {
  title: 'Which files to search',
  options: [
    option(
      '-t --file-type=TYPES',
      'Search files of these comma-separated types. A leading ! or ^ excludes a type. A capital, as in Python, also recognises files by their first bytes. -tlist shows all types.',
      (s, types) => s.fileTypes.push(...commaList(types)),
      { ...byItems(commaList), check: checkTypes, unset: resets('fileTypes') },
    ),
    option(
      '-O --file-extension=EXTENSIONS',
      'Search files with these comma-separated extensions. A leading ! or ^ excludes one.',
      addsGlobs('*.', false),
      byItems(splitGlobList),
    ),
    option(
      '-g --glob=GLOBS',
      'Search files that match these comma-separated globs. A leading ! or ^ excludes, and a final / means directories. An exclusion with no wildcard means both. See --help globs.',
      addsGlobs('', false),
      byItems(splitGlobList),
    ),
    option('--iglob=GLOBS', 'Like -g, but these globs ignore case.', addsGlobs('', true), byItems(splitGlobList)),
    flag('--glob-ignore-case', 'globsIgnoreCase', 'Have all globs ignore case.', { untrusted: 'includes-files' }),
    option('--include=GLOB', 'Search only files that match GLOB, or another include.', addsGlob('include'), INCLUDES),
    option('--exclude=GLOB', 'Skip files that match GLOB. It outranks --include.', addsGlob('exclude'), EXCLUDES),
    option('--include-dir=GLOB', 'Enter only directories that match GLOB.', addsGlob('include', '/'), INCLUDES),
    option('--exclude-dir=GLOB', 'Skip directories that match GLOB.', addsGlob('exclude', '/'), EXCLUDES),
    option(
      '--include-from=FILE',
      'Take --include globs from FILE, one a line. A line that starts with ! takes files back, and # starts a comment.',
      (s, file) => s.globs.push({ file, action: 'include' }),
      { ...INCLUDES, reads: 'globs' },
    ),
    option(
      '--exclude-from=FILE',
      'Take --exclude globs from FILE, laid out as for --include-from.',
      (s, file) => s.globs.push({ file, action: 'exclude' }),
      { ...EXCLUDES, reads: 'globs' },
    ),
    option(
      '-M --file-magic=MAGIC',
      'Search files whose first bytes match the regular expression MAGIC. A leading ! or ^ excludes them instead.',
      (s, magic) => s.magic.push(magic),
      { ...byItems((magic) => [magic]), unset: resets('magic') },
    ),
    option(
      '--ignore-files[=FILE]',
      "Skip what git would ignore. FILE names the ignore files, .gitignore by default, and - reads rules from standard input. In a work tree, the parents' files, .git/info/exclude and the global excludes count too. A path that is named is never ignored.",
      addIgnoreFile,
      { untrusted: 'allowed', reads: 'ignore-rules', unset: resets('ignoreFiles') },
    ),
    mode(
      '--no-ignore-parent',
      ['ignoreParents', false],
      'Obey only the ignore files inside the searched directories.',
      { untrusted: 'search-only' },
    ),
    flag('-. --hidden', 'hidden', 'Also search files and directories whose names start with a dot.', {
      untrusted: 'search-only',
    }),
    option(
      '--min-size=SIZE',
      'Skip files smaller than SIZE bytes. SIZE may end in kb, mb, gb or tb.',
      (s, size) => (s.minSize = byteSize(size)),
      { ...EXCLUDES, unset: resets('minSize') },
    ),
    option('--max-size=SIZE', 'Skip files larger than SIZE bytes.', (s, size) => (s.maxSize = byteSize(size)), {
      ...EXCLUDES,
      unset: resets('maxSize'),
    }),
    option(
      '-@ --all',
      "Cancel the globs, types, sizes, ages, ignore files and -I given so far, a config's too. Later ones still hold, and hidden files still need --hidden.",
      clearFileFilters,
      { untrusted: 'allowed' },
    ),
  ],
};
