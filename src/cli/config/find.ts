// Decides which configs are read. This runs at every start of `ug`; the rest loads only if there is one.
import { existsSync, type Stats, statSync } from 'node:fs';
import { join, parse, sep } from 'node:path';
import { OptionError } from '../../base/errors.js';
import { ignoringSystemErrors, locate, realPathOf } from '../../base/location.js';
import { fsPath } from '../../base/os-string.js';
import { followGitFile } from '../../git/git-folder.js';
import { homeOf, withHome } from '../../options/home.js';
import type { Occurrence } from '../../options/option.js';
import type { Surroundings } from '../../options/surroundings.js';
import { CONFIG } from '../../options/table/commands.js';

export const DEFAULT_CONFIG = '.ugrep';
/** The folders that mark the top of a repository, other than git's. */
const REPOSITORY_MARKS = ['.jj', '.hg', '.svn'];

export interface ConfigFile {
  /** As messages show it. */
  readonly path: string;
  /** The user named this file with --config, so it is trusted. */
  readonly isNamed: boolean;
}

export function statsOf(file: string, { cwd }: Surroundings): Stats | undefined {
  return ignoringSystemErrors(() => statSync(locate(file, cwd), { throwIfNoEntry: false }));
}

/** The first of these folders that holds `name`, with `name` joined to it. */
export function findIn(folders: readonly string[], name: string, surroundings: Surroundings): string | undefined {
  const file = withHome(name, surroundings);
  const candidates = parse(file).root === '' ? folders.map((folder) => join(folder, file)) : [file];
  return candidates.find((candidate) => statsOf(candidate, surroundings)?.isDirectory() === false);
}

/** The working directory and, if that lies in a repository, the folders up to its top, as `..` and so on. */
function projectFolders(surroundings: Surroundings): string[] {
  const here = realPathOf(fsPath(surroundings.cwd ?? '.'));
  if (here === undefined) return ['.'];
  const isTop = (folder: string): boolean =>
    followGitFile(join(here, folder, '.git')) !== undefined ||
    REPOSITORY_MARKS.some((mark) => existsSync(fsPath(join(here, folder, mark))));
  const folders = here.split(sep).map((_, level) => '../'.repeat(level).slice(0, -1) || '.');
  // Finding the top takes longer than learning that no config lies on the way.
  if (findIn(folders.slice(1), DEFAULT_CONFIG, surroundings) === undefined) return ['.'];
  return folders.slice(0, Math.max(0, folders.findIndex(isTop)) + 1);
}

/** The configs that the command line asks for. With `byDefault`, `.ugrep` is read when it asks for none. */
export function configsToLoad(
  given: readonly Occurrence[],
  byDefault: boolean,
  surroundings: Surroundings,
): ConfigFile[] {
  const requests = given.filter(({ option }) => option === CONFIG);
  const wanted = requests.slice(requests.findLastIndex(({ negated }) => negated) + 1);
  const names = byDefault && requests.length === 0 ? [undefined] : wanted.map(({ value }) => value);
  return names.flatMap((name) => {
    const folders = [...(name ? ['.'] : projectFolders(surroundings)), homeOf(surroundings)];
    const file = name === '-' ? name : findIn(folders, name || DEFAULT_CONFIG, surroundings);
    if (file === undefined && name) throw new OptionError(`--config: there is no file ${name}, here or at home`);
    return file === undefined ? [] : [{ path: file, isNamed: Boolean(name) }];
  });
}
