import type { TrackedPaths } from '../../../git/tracked-paths.js';
import type { Rebase } from '../../folder.js';
import { type Layer, type Scope, verdictOf } from '../scope.js';

export interface IgnoreLayer extends Layer {
  /** Git's own rules end where another work tree begins, and do not apply to tracked files. */
  readonly isGit: boolean;
}

/** The work tree that a folder is in. */
export interface GitContext {
  readonly ignoresCase: boolean;
  readonly tracked: TrackedPaths;
  readonly fromTop: Rebase;
  /** The folder is ignored, and is walked only for its tracked files. */
  readonly isInIgnoredFolder: boolean;
}

/** The rules of --ignore-files that hold in one folder. */
export class IgnoreScope implements Scope {
  /** The strongest first. */
  readonly layers: readonly IgnoreLayer[];
  readonly git: GitContext | undefined;

  constructor(layers: readonly IgnoreLayer[], git: GitContext | undefined) {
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
    return this.git?.isInIgnoredFolder || verdictOf(this.layers, path, name, isFolder) === true;
  }

  #isKeptAsTracked(path: string, name: string, isFolder: boolean): boolean {
    if (!this.git || name === '.git' || !this.git.tracked.includes(this.git.fromTop(path), isFolder)) return false;
    const otherLayers = this.layers.filter((layer) => !layer.isGit);
    return !verdictOf(otherLayers, path, name, isFolder);
  }
}
