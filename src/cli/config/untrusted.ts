// Holds each line of an untrusted config to the `Permission` that its option declares.
import { isDeepStrictEqual } from 'node:util';
import { OptionError } from '../../base/errors.js';
import { expandHome } from '../../options/home.js';
import { ListReader } from '../../options/lists.js';
import { check, permissionOf, settingsOf, type Occurrence } from '../../options/option.js';
import { resolveSelection } from '../../options/resolve/selection.js';
import type { Surroundings } from '../../options/surroundings.js';
import type { Invocation } from '../invocation.js';
import { refusalToRead } from './confine.js';
import { warnSkipped, type ConfigLine } from './parse.js';
import { howToTrust } from './trust.js';

/** An include glob of this form turns recursion on, or lets hidden files in. */
const WIDENING_GLOB = /\/|(?:^|[{,])\./;

/**
 * The lines that may be applied; each of the others gets a warning. Under --write or --diff, a line that could change
 * what is replaced is an error instead: without it, the edit would differ from what a plain search has just shown.
 */
export async function permittedLines(
  lines: readonly ConfigLine[],
  given: readonly Occurrence[],
  invocation: Invocation,
): Promise<ConfigLine[]> {
  const { surroundings } = invocation;
  const { edit } = settingsOf(given);
  const trusted = lines.filter((line) => !line.isUntrusted);
  const userIncludes = [...trusted, ...given].some(includesFiles);
  const isOverruled = (line: ConfigLine): boolean =>
    isDeepStrictEqual(settingsOf([...trusted, line, ...given]), settingsOf([...trusted, ...given]));
  const permitted: ConfigLine[] = [];
  for (const line of lines) {
    const remedy = (): string => howToTrust(line.folder, surroundings);
    if (edit && line.isUntrusted && (await affectsEdit(line, userIncludes, surroundings))) {
      if (isOverruled(line)) continue;
      const problem = `${line.origin}: ${line.option.longs[0]} would affect what --${edit} replaces`;
      throw new OptionError(`${problem}; ${remedy()}, or give --no-config`);
    }
    const refusal = line.isUntrusted ? refusalOf(line, surroundings) : undefined;
    if (refusal === undefined) permitted.push(line);
    else warnSkipped(line, `${refusal}; ${remedy()}`, invocation);
  }
  return permitted;
}

function refusalOf(line: ConfigLine, surroundings: Surroundings): string | undefined {
  return permissionOf(line) === 'runs-program' ? 'it runs a program' : refusalToRead(line, surroundings);
}

function includesFiles(occurrence: Occurrence): boolean {
  return permissionOf(occurrence) === 'includes-files';
}

async function affectsEdit(line: ConfigLine, userIncludes: boolean, surroundings: Surroundings): Promise<boolean> {
  // Skipping a list of exclusions would edit the files that it was meant to spare.
  if (refusalToRead(line, surroundings) !== undefined) return true;
  if (includesFiles(line)) return userIncludes || (await widensWalk(line, surroundings));
  const permission = permissionOf(line);
  return permission === 'search-only' || permission === 'follows-links';
}

async function widensWalk(line: ConfigLine, surroundings: Surroundings): Promise<boolean> {
  await check(line);
  const settings = settingsOf([line]);
  expandHome(settings, surroundings);
  const { globs } = await resolveSelection(settings, new ListReader(surroundings));
  return globs.some(
    ({ action, target, glob }) => action === 'include' && (target === 'directories' || WIDENING_GLOB.test(glob)),
  );
}
