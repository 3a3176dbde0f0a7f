import type { TrackedPaths } from '../../../git/tracked-paths.js';
import type { PathBase } from '../../path-base.js';
import type { Scope } from '../scope.js';
import type { RuleSet } from './rules.js';

/** The rules of one ignore file. */
export interface Layer {
  readonly rules: RuleSet;
  /** Git's own rules end where another work tree begins, and do not apply to tracked files. */
  readonly isGit: boolean;
}

/** The work tree that a folder is in. */
export interface GitContext {
  readonly ignoresCase: boolean;
  readonly tracked: TrackedPaths;
  /** Gives paths from the top of the work tree. */
  readonly base: PathBase;
  /** The folder is ignored, and is walked only for its tracked files. */
  readonly isInIgnoredFolder: boolean;
}

/** The rules of --ignore-files that hold in one folder. */
export class IgnoreScope implements Scope {
  /** The strongest first. */
  readonly layers: readonly Layer[];
  readonly git: GitContext | undefined;

  constructor(layers: readonly Layer[], git: GitContext | undefined) {
    this.layers = layers;
    this.git = git;
  }

  ignoresFile(path: string, name: string): boolean {
    return this.#isExcluded(path, name, false) && !this.#isKeptAsTracked(path, name, false);
  }

  enterFolder(path: string, name: string): IgnoreScope | 'ignored' {
    if (!this.#isExcluded(path, name, true)) return this;
    if (!this.git || !this.#isKeptAsTracked(path, name, true)) return 'ignored';
    return new IgnoreScope(this.layers, { ...this.git, isInIgnoredFolder: true });
  }

  #isExcluded(path: string, name: string, isFolder: boolean): boolean {
    // Git and Jujutsu always skip their own folders, whatever the rules say.
    if ((name === '.git' || name === '.jj') && this.layers.some((layer) => layer.isGit)) return true;
    return this.git?.isInIgnoredFolder || isIgnoredBy(this.layers, path, name, isFolder);
  }

  #isKeptAsTracked(path: string, name: string, isFolder: boolean): boolean {
    if (!this.git || name === '.git' || !this.git.tracked.includes(this.git.base.rebase(path), isFolder)) return false;
    const otherLayers = this.layers.filter((layer) => !layer.isGit);
    return !isIgnoredBy(otherLayers, path, name, isFolder);
  }
}

function isIgnoredBy(layers: readonly Layer[], path: string, name: string, isFolder: boolean): boolean {
  for (let at = 0, layer; (layer = layers[at]); at++) {
    const rule = layer.rules.lastMatch(path, name, isFolder);
    if (rule) return !rule.negated;
  }
  return false;
}
