// Where git keeps the ignore rules that are not in the work tree. Git itself is never run.
import { statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fsPath } from '../../base/os-string.js';
import { ignoringSystemErrors } from '../location.js';
import { expandHome, type GitEnvironment, linesOf, readExcludesSetting } from './git-config.js';

export interface WorkTree {
  readonly top: string;
  /** This work tree's own part of the repository. */
  readonly gitFolder: string;
  /** The part that linked work trees share. */
  readonly commonFolder: string;
}

/** The innermost work tree that holds a folder, given by its real path. */
export function findWorkTree(folder: string): WorkTree | undefined {
  for (let top = folder; ; top = dirname(top)) {
    const tree = workTreeAt(top);
    if (tree !== undefined || top === dirname(top)) return tree;
  }
}

export function workTreeAt(top: string): WorkTree | undefined {
  const entry = join(top, '.git');
  const stats = ignoringSystemErrors(() => statSync(fsPath(entry), { throwIfNoEntry: false }));
  if (stats === undefined) return undefined;
  // In a linked work tree or a submodule, `.git` is a file that points to the folder.
  const pointer = stats.isDirectory() ? entry : /^gitdir: (.+)/.exec(linesOf(entry)[0] ?? '')?.[1];
  if (pointer === undefined) return undefined;
  const gitFolder = resolve(top, pointer);
  return { top, gitFolder, commonFolder: resolve(gitFolder, linesOf(join(gitFolder, 'commondir'))[0] ?? '') };
}

/** The global excludes file and the repository's own, the weaker first. They need not exist. */
export function excludeFilesOf(tree: WorkTree, environment: GitEnvironment): string[] {
  const home = environment.HOME ?? environment.USERPROFILE;
  const configHome = environment.XDG_CONFIG_HOME || (home && join(home, '.config'));
  const personal = [configHome && join(configHome, 'git/config'), home && join(home, '.gitconfig')];
  const skipsSystem = /^(1|true|yes|on)$/i.test(environment.GIT_CONFIG_NOSYSTEM ?? '');
  const configs = [
    skipsSystem ? undefined : (environment.GIT_CONFIG_SYSTEM ?? '/etc/gitconfig'),
    ...(environment.GIT_CONFIG_GLOBAL === undefined ? personal : [environment.GIT_CONFIG_GLOBAL]),
    join(tree.commonFolder, 'config'),
    join(tree.gitFolder, 'config.worktree'),
  ];
  const settings = configs.map((file) => (file ? readExcludesSetting(file, tree.gitFolder, home) : undefined));
  const global =
    settings.findLast((setting) => setting !== undefined) ?? (configHome && join(configHome, 'git/ignore'));
  const own = join(tree.commonFolder, 'info/exclude');
  return global ? [resolve(tree.top, expandHome(global, home)), own] : [own];
}
