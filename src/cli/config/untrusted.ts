// Holds each line of an untrusted config to the `Permission` that its option declares.
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { OptionError } from '../../base/errors.js';
import { expandHome, withHome } from '../../options/home.js';
import { ListReader, patternFolders } from '../../options/lists.js';
import { check, type Occurrence, permissionOf, settingsOf } from '../../options/option.js';
import { resolveSelection } from '../../options/resolve/selection.js';
import type { Surroundings } from '../../options/surroundings.js';
import type { Invocation } from '../invocation.js';
import { statsOf } from './find.js';
import { type ConfigLine, warnSkipped } from './parse.js';
import { howToTrust, isInside } from './trust.js';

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
    const refusal =
      line.isUntrusted &&
      (permissionOf(line) === 'runs-program' ? 'it runs a program' : refusalToRead(line, surroundings));
    if (refusal) warnSkipped(line, `${refusal}; ${remedy()}`, invocation);
    else permitted.push(line);
  }
  return permitted;
}

/** Why an untrusted line may not read the file that it names, or undefined if it may. */
function refusalToRead({ option, value, folder }: ConfigLine, surroundings: Surroundings): string | undefined {
  if (option.reads === undefined || !value) return undefined;
  const named = withHome(value, surroundings);
  if (named === '-') return 'it reads standard input';
  // A bare name is looked for in each folder that the walk enters.
  if (option.reads === 'ignore-rules' && basename(named) === named) return undefined;
  const isPatterns = option.reads === 'patterns';
  const file = isPatterns ? new ListReader(surroundings).findPatternFile(named) : named;
  const stats = statsOf(file, surroundings);
  // A missing file gets its usual error later.
  if (stats === undefined) return undefined;
  const folders = isPatterns ? [folder, ...patternFolders(surroundings)] : [folder];
  if (!folders.some((allowed) => isInside(allowed, file, surroundings)))
    return `${value} lies outside the config's folder`;
  return stats.isFile() ? undefined : `${value} is not a regular file`;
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
