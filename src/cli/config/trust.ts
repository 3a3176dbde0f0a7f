// Decides whether a project's folder is the user's own, or may have come from someone else.
import path from 'node:path';
import { SearchError } from '../../base/errors.js';
import { locate, prefixWithin, realPathOf } from '../../base/location.js';
import { homeOf, withHome } from '../../options/home.js';
import type { Surroundings } from '../../options/surroundings.js';
import { TRUST } from '../../options/table/commands.js';
import { DEFAULT_CONFIG } from './find.js';
import { parseConfig, readConfigText } from './parse.js';

/** The absolute path with no symbolic link in it. Undefined if it leads to no file. */
export function realPath(file: string, { cwd }: Surroundings): string | undefined {
  return realPathOf(locate(file, cwd));
}

/** Whether `file`, with its links resolved, is `folder` or lies below it. */
export function isInside(folder: string, file: string, surroundings: Surroundings): boolean {
  return prefixWithin(realPath(folder, surroundings), realPath(file, surroundings)) !== undefined;
}

/** Whether the config at home has a `trust=DIR` that covers this folder. */
export function isTrustedFolder(folder: string, surroundings: Surroundings): boolean {
  const home = homeOf(surroundings);
  return trustValues(surroundings).some((value) =>
    isInside(path.resolve(home, withHome(value, surroundings)), folder, surroundings),
  );
}

/** A project's config replaces the one at home, so a fault in the rest of the latter must not stop the search. */
function trustValues(surroundings: Surroundings): string[] {
  const file = path.join(homeOf(surroundings), DEFAULT_CONFIG);
  try {
    const lines = readConfigText(file, false, surroundings).filter((line) => /^\s*(?:--)?trust\s*=/.test(line));
    return parseConfig(lines, file).flatMap(({ option, value }) => (option === TRUST && value ? [value] : []));
  } catch (error) {
    if (error instanceof SearchError) return [];
    throw error;
  }
}

/** The end of a message about something that only a trusted folder may do. */
export function howToTrust(folder: string, surroundings: Surroundings): string {
  return `to allow that, put trust=${realPath(folder, surroundings) ?? 'DIR'} in ~/.ugrep`;
}
