// Keeps the files that an untrusted config names, lists or reaches by links inside its folder, the working directory.
import { statSync, type Stats } from 'node:fs';
import path from 'node:path';
import { withHome } from '../../options/home.js';
import { ListReader, patternFolders } from '../../options/lists.js';
import { permissionOf, type Occurrence } from '../../options/option.js';
import { resolveSelection } from '../../options/resolve/selection.js';
import { resolveWalk } from '../../options/resolve/walk.js';
import type { Settings } from '../../options/settings.js';
import type { Surroundings } from '../../options/surroundings.js';
import { ignoringSystemErrors, locate, looksLikeGlob } from '../../base/location.js';
import type { Invocation } from '../invocation.js';
import { printMessage } from '../messages.js';
import type { ConfigLine } from './parse.js';
import { climbsOut, howToTrust, isInside, realPath } from './trust.js';

const OUTSIDE = "lies outside the config's folder";

function statsOf(file: string, { cwd }: Surroundings): Stats | undefined {
  return ignoringSystemErrors(() => statSync(locate(file, cwd)));
}

/** Why an untrusted line may not read the file that it names, or undefined if it may. */
export function refusalToRead({ option, value }: ConfigLine, surroundings: Surroundings): string | undefined {
  if (option.reads === undefined || !value) return undefined;
  const named = withHome(value, surroundings);
  // A bare name is looked for in each folder that the walk enters.
  if (option.reads === 'ignore-rules' && path.basename(named) === named) return undefined;
  if (named === '-') return 'it reads standard input';
  const isPatterns = option.reads === 'patterns';
  const file = isPatterns ? new ListReader(surroundings).findPatternFile(named) : named;
  const stats = statsOf(file, surroundings);
  // A missing file gets its usual error later.
  if (stats === undefined) return undefined;
  const folders = isPatterns ? ['.', ...patternFolders(surroundings)] : ['.'];
  if (!folders.some((folder) => isInside(folder, file, surroundings))) return `${value} ${OUTSIDE}`;
  return stats.isFile() ? undefined : `${value} is not a regular file`;
}

/** Limits the walk that `settings` describe. They must hold the operands, and all of `lines` and `given`. */
export async function confineWalk(
  settings: Settings,
  lines: readonly ConfigLine[],
  given: readonly Occurrence[],
  invocation: Invocation,
): Promise<void> {
  const { surroundings } = invocation;
  const followsLinks = (occurrence: Occurrence): boolean => permissionOf(occurrence) === 'follows-links';
  if (lines.findLast(followsLinks)?.isUntrusted && !given.some(followsLinks)) {
    settings.confineTo = realPath('.', surroundings);
  }
  for (const line of lines) {
    if (!line.isUntrusted || line.option.reads !== 'paths') continue;
    const list = withHome(line.value ?? '', surroundings);
    const paths = await listedPathsInside(list, line, settings, invocation);
    settings.pathLists.splice(settings.pathLists.indexOf(list), 1);
    // As under --from, an empty list does not mean the working directory, and results name their file.
    settings.paths = [...settings.paths, '', ...paths];
    settings.withFilename ??= true;
  }
}

async function listedPathsInside(
  list: string,
  { origin }: ConfigLine,
  settings: Settings,
  invocation: Invocation,
): Promise<string[]> {
  const { surroundings } = invocation;
  const paths: string[] = [];
  for (const entry of new ListReader(surroundings).lines(list).filter(Boolean)) {
    const isGlob = looksLikeGlob(entry) && statsOf(entry, surroundings) === undefined;
    for (const file of isGlob ? await expandInside(entry, settings, invocation) : [entry]) {
      const refusal = refusalToSearch(file, surroundings);
      if (refusal === undefined) paths.push(file);
      else printMessage(invocation, `${origin}: skipped ${file}: ${refusal}`);
    }
  }
  return paths;
}

function refusalToSearch(file: string, surroundings: Surroundings): string | undefined {
  if (file !== '-' && statsOf(file, surroundings) === undefined) {
    // The walk warns of a missing file, but it would expand a glob without any limit to the folder.
    return looksLikeGlob(file) ? "it matches no file in the config's folder" : undefined;
  }
  return file !== '-' && isInside('.', file, surroundings) ? undefined : `it ${OUTSIDE}; ${howToTrust(surroundings)}`;
}

/** A glob that starts outside the folder is left as it is, so that the names there are not even listed. */
async function expandInside(glob: string, settings: Settings, invocation: Invocation): Promise<string[]> {
  const { surroundings } = invocation;
  const folder = path.resolve(surroundings.cwd ?? '');
  if (climbsOut(path.relative(folder, path.resolve(folder, glob)))) return [glob];
  const { expandGlob } = await import('../../walk/glob-roots.js');
  const lists = new ListReader(surroundings);
  const walkOnly = { ...settings, pathLists: [], globs: [], fileTypes: [] };
  const spec = resolveWalk(walkOnly, surroundings, await resolveSelection(walkOnly, lists), lists);
  return expandGlob(glob, spec, (warning) => printMessage(invocation, `${warning.path}: ${warning.message}`));
}
