import { statSync } from 'node:fs';
import { OptionError } from '../../base/errors.js';
import { ignoringSystemErrors, locate, looksLikeGlob, withSlashes } from '../../base/location.js';
import { IS_WINDOWS } from '../../base/system.js';
import type { GitFiles, GlobRule, WalkSpec } from '../../walk/spec.js';
import type { ListReader } from '../lists.js';
import type { Settings } from '../settings.js';
import type { Surroundings } from '../surroundings.js';
import { unpacksNamedFiles } from './input.js';
import { resolveMoment } from './moment.js';
import type { Selection } from './selection.js';

const WORKING_DIRECTORY = '';
const GIT_VARIABLES = /^(?:HOME|USERPROFILE|XDG_CONFIG_HOME|GIT_\w+|PATH|Path|PWD|SystemRoot|SUDO_UID)$/;

function resolveRoots(settings: Settings, surroundings: Surroundings, lists: ListReader): string[] {
  const { paths, pathLists, directories } = settings;
  if (paths.length === 0 && pathLists.length === 0) {
    const searchesInput = surroundings.prefersInput && directories !== 'recurse' && !settings.ignoreFiles.includes('-');
    return [searchesInput ? '-' : WORKING_DIRECTORY];
  }
  const listed = pathLists.flatMap((file) => lists.paths(file));
  return [...paths, ...listed].filter((root) => root !== '').map(withSlashes);
}

function needsRecursion({ action, target, glob }: GlobRule): boolean {
  return action === 'include' && (target === 'directories' || glob.includes('/'));
}

function isRecursive(settings: Settings, roots: readonly string[], { globs }: Selection): boolean {
  const { directories, minDepth, maxDepth, useIndex } = settings;
  if (directories === 'recurse' || roots[0] === WORKING_DIRECTORY) return true;
  return (
    directories === 'list' && ((minDepth ?? maxDepth) !== undefined || useIndex === true || globs.some(needsRecursion))
  );
}

function gitVariables({ environment }: Surroundings): WalkSpec['gitEnvironment'] {
  const names = Object.keys(environment).filter((name) => GIT_VARIABLES.test(name));
  return Object.fromEntries(names.map((name) => [name, environment[name]]));
}

function resolveGitFiles({ tracked, changed, revision, edit }: Settings): GitFiles | undefined {
  if (revision !== undefined) {
    if (changed !== undefined)
      throw new OptionError('--rev searches a commit and --changed the work tree, so give only one');
    if (edit !== undefined)
      throw new OptionError(`--${edit} cannot be used with --rev, since a commit cannot be changed`);
    return { kind: 'revision', revision };
  }
  if (changed !== undefined) return { kind: 'changed', revision: changed || undefined, includesUntracked: !tracked };
  return tracked ? { kind: 'tracked' } : undefined;
}

/** Git has chosen these files, so neither a dot nor git's own ignore rules hide them. */
function withGitFiles(spec: WalkSpec, git: GitFiles): WalkSpec {
  const chosen = { ...spec, git, hidden: true, ignoreFiles: spec.ignoreFiles.filter((name) => name !== '.gitignore') };
  if (git.kind !== 'revision') return chosen;
  // What is on disk says nothing about a commit.
  return { ...chosen, follow: 'roots', ignoreParents: false, includeFileSystems: [], excludeFileSystems: [] };
}

function resolveModified({ newer, older }: Settings, surroundings: Surroundings): WalkSpec['modified'] {
  if (newer === undefined && older === undefined) return undefined;
  const after = newer === undefined ? -Infinity : resolveMoment('--newer', newer, surroundings);
  const before = older === undefined ? Infinity : resolveMoment('--older', older, surroundings);
  if (after >= before) throw new OptionError(`no file can be both newer than ${newer} and older than ${older}`);
  return { after, before };
}

/** Whether a search of its own output would find more with each result that it writes. */
function outputCanFeedSearch({ quiet, count, list, maxCount }: Settings): boolean {
  return !quiet && !count && list === undefined && maxCount > 1;
}

export function resolveWalk(
  given: Settings,
  surroundings: Surroundings,
  selection: Selection,
  lists: ListReader,
): WalkSpec {
  const git = resolveGitFiles(given);
  const settings: Settings = git && given.directories === 'list' ? { ...given, directories: 'recurse' } : given;
  const { minDepth = 1, maxDepth = Infinity, minSize, maxSize, ignoreFiles } = settings;
  if (minDepth > Math.max(maxDepth, 1))
    throw new OptionError(`--min-depth=${minDepth} is more than --max-depth=${maxDepth}`);
  if (minSize > maxSize) throw new OptionError('--min-size is more than --max-size');
  const roots = resolveRoots(settings, surroundings, lists);
  const recursive = isRecursive(settings, roots, selection);
  const operandPaths = roots.filter((root) => root !== '-').map((root) => root || '.');
  const behavior = settings.behavior.walk;
  const canFeedSearch = outputCanFeedSearch(settings);
  const spec: WalkSpec = {
    cwd: surroundings.cwd,
    roots,
    // On Windows no shell does it.
    expandGlobs: behavior.expandsGlobOperands || IS_WINDOWS,
    trimDot: behavior.trimsDot,
    directories:
      recursive || settings.directories === 'list' ? 'descend' : settings.directories === 'skip' ? 'skip' : 'warn',
    minDepth: Math.max(minDepth, 1),
    maxDepth: recursive ? maxDepth : 1,
    lacksRecursion: !recursive,
    avoidsVersionControl: settings.edit !== undefined,
    follow: settings.follow,
    confineTo: settings.confineTo,
    devices: settings.devices,
    hidden: settings.hidden,
    globs: selection.globs,
    selectsByMagic: selection.magic.include.length > 0,
    opensArchives: settings.decompress,
    opensNamedArchives: unpacksNamedFiles(settings),
    ignoreFiles: ignoreFiles.filter((file) => file !== '-'),
    ignoreRules: ignoreFiles.includes('-') ? lists.lines('-') : undefined,
    ignoreParents: settings.ignoreParents,
    gitEnvironment: ignoreFiles.length > 0 || git ? gitVariables(surroundings) : {},
    minSize,
    maxSize,
    modified: resolveModified(settings, surroundings),
    includeFileSystems: settings.includeFileSystems.flatMap((place) => (place === '' ? operandPaths : [place])),
    excludeFileSystems: settings.excludeFileSystems,
    outputFile: canFeedSearch || !behavior.searchesOutputWhenSafe ? surroundings.outputFile : undefined,
    guardedInputLabel: canFeedSearch ? settings.label : undefined,
    behavior: { ...behavior, reportsLoops: behavior.reportsLoops && !settings.noMessages },
    sort: settings.sort || undefined,
  };
  return git ? withGitFiles(spec, git) : spec;
}

/** Whether results can come from more than one file, so that they need its name. */
export function spansFiles(settings: Settings, { roots, git }: WalkSpec, surroundings: Surroundings): boolean {
  const { namesFilesWhenRecursive } = settings.behavior.walk;
  if (git || roots.length === 0 || roots[0] === WORKING_DIRECTORY || settings.pathLists.length > 0) return true;
  if (namesFilesWhenRecursive ? settings.directories === 'recurse' && roots[0] !== '-' : roots.length > 1) return true;
  let files = 0;
  return roots.some((root) => (files += mostFilesIn(root, surroundings)) > 1);
}

function mostFilesIn(root: string, surroundings: Surroundings): number {
  if (root === '-') return 1;
  const stats = ignoringSystemErrors(() => statSync(locate(root, surroundings.cwd)));
  if (stats === undefined) return looksLikeGlob(root) ? Infinity : 0;
  return stats.isDirectory() ? Infinity : 1;
}
