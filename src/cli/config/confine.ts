// Keeps the files that an untrusted config lists or reaches by links inside its folder.
import { resolve } from 'node:path';
import { looksLikeGlob, nativePath, prefixWithin } from '../../base/location.js';
import { withHome } from '../../options/home.js';
import { ListReader } from '../../options/lists.js';
import { type Occurrence, permissionOf } from '../../options/option.js';
import { resolveSelection } from '../../options/resolve/selection.js';
import { resolveWalk } from '../../options/resolve/walk.js';
import type { Settings } from '../../options/settings.js';
import type { Surroundings } from '../../options/surroundings.js';
import type { WalkHooks } from '../../walk/spec.js';
import type { Invocation } from '../invocation.js';
import { printMessage } from '../messages.js';
import { statsOf } from './find.js';
import type { ConfigLine } from './parse.js';
import { pathFrom } from './project-paths.js';
import { howToTrust, isInside, realPath } from './trust.js';

type Warn = WalkHooks['warn'];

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
  const warn: Warn = ({ path, message }) => printMessage(invocation, `${nativePath(path)}: ${message}`);
  const paths: string[] = [];
  for (const entry of listed) {
    const [top, start] = [folder, entry].map((name) => resolve(surroundings.cwd ?? '', name));
    // A glob that starts outside the folder is left as it is, so that the names there are not even listed.
    const expands = looksLikeGlob(entry) && !statsOf(entry, surroundings) && prefixWithin(top, start) !== undefined;
    for (const file of expands ? await expand(entry, settings, surroundings, warn) : [entry]) {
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
    : `it lies outside the config's folder; ${howToTrust(folder, surroundings)}`;
}

async function expand(glob: string, settings: Settings, surroundings: Surroundings, warn: Warn): Promise<string[]> {
  const { expandGlob } = await import('../../walk/glob-roots.js');
  const lists = new ListReader(surroundings);
  const walkOnly = { ...settings, pathLists: [], globs: [], fileTypes: [] };
  const spec = resolveWalk(walkOnly, surroundings, await resolveSelection(walkOnly, lists), lists);
  return expandGlob(glob, spec, warn);
}
