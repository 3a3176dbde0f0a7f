import { OptionError } from '../../../../base/errors.js';
import type { RipgrepSettings, TypeChange } from '../settings.js';
import { count, flag, option, sets, size, type RipgrepGroup, type RipgrepOption } from './declare.js';

function obeyingIgnoreFiles(value: boolean): Partial<RipgrepSettings> {
  return {
    obeysDotIgnore: value,
    obeysVcsIgnore: value,
    obeysGitExclude: value,
    obeysGlobalExcludes: value,
    ignoreParents: value,
  };
}

const UNRESTRICTED: readonly Partial<RipgrepSettings>[] = [
  obeyingIgnoreFiles(false),
  { hidden: true },
  { binary: 'search' },
];

function liftRestriction(settings: RipgrepSettings): void {
  if (settings.unrestricted === UNRESTRICTED.length) throw new OptionError('flag can only be repeated up to 3 times');
  Object.assign(settings, UNRESTRICTED[settings.unrestricted++]);
}

function typeOption(usage: string, action: TypeChange['action'], help: string): RipgrepOption {
  return option(usage, help, (s, text) => s.typeChanges.push({ action, text }));
}

export const FILTERS: RipgrepGroup = {
  title: 'Which files',
  options: [
    option(
      '-g --glob=GLOB',
      'Search only what GLOB matches, or with a leading ! skip it. GLOB is a line of a .gitignore, and wins over every ignore file. Of several that match, the last decides.',
      (s, glob) => s.overrides.push(glob),
    ),
    option('--iglob=GLOB', 'As -g, in either case.', (s, glob) => s.caselessOverrides.push(glob)),
    flag('--glob-case-insensitive', 'globsIgnoreCase', 'Take each -g as --iglob.'),
    typeOption('-t --type=TYPE', 'include', 'Search only files of TYPE. The TYPE all is every known one.'),
    typeOption('-T --type-not=TYPE', 'exclude', 'Skip files of TYPE.'),
    typeOption('--type-add=DEFINITION', 'add', 'Add to a type. Write NAME:GLOB, or NAME:include:TYPE,TYPE.'),
    typeOption('--type-clear=TYPE', 'clear', 'Forget the globs of TYPE.'),
    flag('-. --hidden', 'hidden', 'Search files and folders whose name starts with a dot. That includes .git.'),
    sets(
      '--binary',
      { binary: 'search' },
      'Search on after a NUL, and say whether the file matches. Without it, that is done only for a PATH that is named.',
      { binary: 'auto' },
    ),
    option(
      '-u --unrestricted',
      'Skip less. Once is --no-ignore, twice adds --hidden, and three times adds --binary.',
      liftRestriction,
    ),
    sets('-L --follow', { follow: 'all' }, 'Follow symbolic links. Loops and broken links are errors.', {
      follow: 'roots',
    }),
    option(
      '-d --max-depth --maxdepth=NUM',
      'Go at most NUM levels below each PATH.',
      (s, n) => (s.maxDepth = count(n)),
    ),
    option(
      '--max-filesize=SIZE',
      'Skip files above SIZE bytes. K, M or G may follow it.',
      (s, n) => (s.maxSize = size(n)),
    ),
    flag('--one-file-system', 'sameFileSystem', 'Stay on the file system of each PATH.'),
    sets(
      '--no-ignore',
      obeyingIgnoreFiles(false),
      'Obey no ignore file, except those of --ignore-file.',
      obeyingIgnoreFiles(true),
    ),
    flag('--no-ignore-dot', 'obeysDotIgnore', 'Do not obey .ignore and .rgignore.'),
    flag('--no-ignore-vcs', 'obeysVcsIgnore', "Do not obey .gitignore, nor git's other rules."),
    flag('--no-ignore-exclude', 'obeysGitExclude', 'Do not obey .git/info/exclude.'),
    flag('--no-ignore-global', 'obeysGlobalExcludes', "Do not obey git's core.excludesFile."),
    flag('--no-ignore-parent', 'ignoreParents', 'Do not obey the ignore files of the folders above each PATH.'),
    flag('--no-require-git', 'requiresGit', "Obey git's rules outside a repository too."),
    option(
      '--ignore-file=FILE',
      'Also obey the rules in FILE. They count from the working directory, and all other rules win over them.',
      (s, file) => s.extraIgnores.push(file),
    ),
    flag('--no-ignore-files', 'obeysExtraIgnores', 'Take no notice of --ignore-file.'),
    flag('--ignore-file-case-insensitive', 'ignoreRulesAreCaseless', 'Match the rules of ignore files in either case.'),
  ],
};
