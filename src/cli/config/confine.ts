// Keeps the files that an untrusted config names, lists or reaches by links inside its folder.
import { statSync, type Stats } from 'node:fs';
import path from 'node:path';
import { withHome } from '../../options/home.js';
import { ListReader, patternFolders } from '../../options/lists.js';
import { permissionOf, type Occurrence } from '../../options/option.js';
import { resolveSelection } from '../../options/resolve/selection.js';
import { resolveWalk } from '../../options/resolve/walk.js';
import type { Settings } from '../../options/settings.js';
import type { Surroundings } from '../../options/surroundings.js';
import { ignoringSystemErrors, locate, looksLikeGlob, nativePath } from '../../base/location.js';
import type { Invocation } from '../invocation.js';
import { printMessage } from '../messages.js';
import type { ConfigLine } from './parse.js';
import { pathFrom } from './project-paths.js';
import { climbsOut, howToTrust, isInside, realPath } from './trust.js';

const OUTSIDE = "lies outside the config's folder";

function statsOf(file: string, { cwd }: Surroundings): Stats | undefined {
  return ignoringSystemErrors(() => statSync(locate(file, cwd)));
}

/** Why an untrusted line may not read the file that it names, or undefined if it may. */
export function refusalToRead({ option, value, folder }: ConfigLine, surroundings: Surroundings): string | undefined {
  if (option.reads === undefined || !value) return undefined;
  const named = withHome(value, surroundings);
  if (named === '-') return 'it reads standard input';
  // A bare name is looked for in each folder that the walk enters.
  if (option.reads === 'ignore-rules' && path.basename(named) === named) return undefined;
  const isPatterns = option.reads === 'patterns';
  const file = isPatterns ? new ListReader(surroundings).findPatternFile(named) : named;
  const stats = statsOf(file, surroundings);
  // A missing file gets its usual error later.
  if (stats === undefined) return undefined;
  const folders = isPatterns ? [folder, ...patternFolders(surroundings)] : [folder];
  if (!folders.some((allowed) => isInside(allowed, file, surroundings))) return `${value} ${OUTSIDE}`;
  return stats.isFile() ? undefined : `${value} is not a regular file`;
}

/** Limits the walk, and adds the paths that a project's config lists. `settings` must hold the operands and all options. */
export async function confineWalk(
  settings: Settings,
  lines: readonly ConfigLine[],
  given: readonly Occurrence[],
  invocation: Invocation,
): Promise<void> {
  const { surroundings } = invocation;
  const followsLinks = (occurrence: Occurrence): boolean => permissionOf(occurrence) === 'follows-links';
  const follower = lines.findLast(followsLinks);
  if (follower?.isUntrusted && !given.some(followsLinks)) settings.confineTo = realPath(follower.folder, surroundings);
  for (const line of lines) {
    if (line.option.reads !== 'paths' || (!line.isUntrusted && line.folder === '.')) continue;
    const list = withHome(line.value ?? '', surroundings);
    const listed = new ListReader(surroundings)
      .lines(list)
      .filter(Boolean)
      .map((entry) => pathFrom(line.folder, entry));
    const paths = line.isUntrusted ? await pathsInside(listed, line, settings, invocation) : listed;
    settings.pathLists.splice(settings.pathLists.indexOf(list), 1);
    // As under --from, an empty list does not mean the working directory, and results name their file.
    settings.paths = [...settings.paths, '', ...paths];
    settings.withFilename ??= true;
  }
}

async function pathsInside(
  listed: readonly string[],
  { origin, folder }: ConfigLine,
  settings: Settings,
  invocation: Invocation,
): Promise<string[]> {
  const { surroundings } = invocation;
  const paths: string[] = [];
  for (const entry of listed) {
    const isGlob = looksLikeGlob(entry) && statsOf(entry, surroundings) === undefined;
    for (const file of isGlob ? await expandInside(entry, folder, settings, invocation) : [entry]) {
      const refusal = refusalToSearch(file, folder, surroundings);
      if (refusal === undefined) paths.push(file);
      else printMessage(invocation, `${origin}: skipped ${nativePath(file)}: ${refusal}`);
    }
  }
  return paths;
}

function refusalToSearch(file: string, folder: string, surroundings: Surroundings): string | undefined {
  if (file !== '-' && statsOf(file, surroundings) === undefined) {
    // The walk warns of a missing file, but it would expand a glob without any limit to the folder.
    return looksLikeGlob(file) ? "it matches no file in the config's folder" : undefined;
  }
  return file !== '-' && isInside(folder, file, surroundings)
    ? undefined
    : `it ${OUTSIDE}; ${howToTrust(folder, surroundings)}`;
}

/** A glob that starts outside the folder is left as it is, so that the names there are not even listed. */
async function expandInside(
  glob: string,
  folder: string,
  settings: Settings,
  invocation: Invocation,
): Promise<string[]> {
  const { surroundings } = invocation;
  const cwd = surroundings.cwd ?? '';
  if (climbsOut(path.relative(path.resolve(cwd, folder), path.resolve(cwd, glob)))) return [glob];
  const { expandGlob } = await import('../../walk/glob-roots.js');
  const lists = new ListReader(surroundings);
  const walkOnly = { ...settings, pathLists: [], globs: [], fileTypes: [] };
  const spec = resolveWalk(walkOnly, surroundings, await resolveSelection(walkOnly, lists), lists);
  return expandGlob(glob, spec, (warning) =>
    printMessage(invocation, `${nativePath(warning.path)}: ${warning.message}`),
  );
}
