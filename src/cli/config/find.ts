// Decides which configs are read. This runs at every start of `ug`; the rest loads only if there is one.
import { statSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { OptionError } from '../../base/errors.js';
import { fsPath } from '../../base/os-string.js';
import { homeOf, withHome } from '../../options/home.js';
import { locate } from '../../options/lists.js';
import type { Occurrence } from '../../options/option.js';
import type { Surroundings } from '../../options/surroundings.js';
import { CONFIG } from '../../options/table/commands.js';

export const DEFAULT_CONFIG = '.ugrep';

export interface ConfigFile {
  /** As messages show it. */
  readonly path: string;
  /** The user named this file with --config, so it is trusted. */
  readonly isNamed: boolean;
}

/** The first of these folders that holds `name`, with `name` joined to it. */
export function findIn(folders: readonly string[], name: string, surroundings: Surroundings): string | undefined {
  const file = withHome(name, surroundings);
  const candidates = isAbsolute(file) ? [file] : folders.map((folder) => join(folder, file));
  return candidates.find((candidate) => {
    try {
      return statSync(fsPath(locate(surroundings, candidate)), { throwIfNoEntry: false })?.isDirectory() === false;
    } catch {
      return false;
    }
  });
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
    const file = name === '-' ? name : findIn(['.', homeOf(surroundings)], name || DEFAULT_CONFIG, surroundings);
    if (file === undefined && name) throw new OptionError(`--config: there is no file ${name}, here or at home`);
    return file === undefined ? [] : [{ path: file, isNamed: Boolean(name) }];
  });
}
