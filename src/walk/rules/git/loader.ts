// This folder applies ignore files. The loader finds and reads them, `rules.ts` matches the rules of one file, and an
// `IgnoreScope` combines the files that hold in one folder.
import { basename, join, sep } from 'node:path';
import { describeError, errorCode, LimitError, type Warning } from '../../../base/errors.js';
import { splitLines } from '../../../git/lines.js';
import { TrackedPaths } from '../../../git/tracked-paths.js';
import { type WorkTree, WorkTreeFinder } from '../../../git/work-tree.js';
import { namesAmong, namesLookedFor } from '../../ignore-names.js';
import type { Entry, Listing } from '../../listing.js';
import { ignoringSystemErrors, prefixWithin } from '../../../base/location.js';
import { getOrAdd } from '../../../base/memoized.js';
import { type Rebase, rebasing } from '../../folder.js';
import type { ScopeLoader } from '../scope.js';
import type { WalkSpec } from '../../spec.js';
import { ruleSetOf } from './rules.js';
import { type GitContext, IgnoreScope, type IgnoreLayer } from './scope.js';

const GIT_IGNORE = '.gitignore';

export class IgnoreLoader implements ScopeLoader {
  readonly #listing: Listing;
  readonly #warn: (warning: Warning) => void;
  /** The names that are looked for in each folder. */
  readonly #names: readonly string[];
  readonly #namesLookedFor: readonly string[];
  /** From standard input and the files that were given by a path, whose rules hold everywhere. */
  readonly #globalLayers: readonly IgnoreLayer[];
  /** Undefined if only the ignore files below the roots are obeyed. */
  readonly #workTrees: WorkTreeFinder | undefined;
  /** Kept so that an index is read once, however many roots its work tree holds. */
  readonly #tracked = new Map<WorkTree, TrackedPaths>();

  constructor(spec: WalkSpec, listing: Listing, warn: (warning: Warning) => void) {
    this.#listing = listing;
    this.#warn = warn;
    this.#names = [...new Set(spec.ignoreFiles)].filter((file) => basename(file) === file);
    this.#namesLookedFor = namesLookedFor(spec);
    if (spec.ignoreParents) this.#workTrees = new WorkTreeFinder(spec.gitEnvironment, listing.realPath(''), 'jujutsu');
    const paths = spec.ignoreFiles.filter((file) => basename(file) !== file).reverse();
    const lists = [...(spec.ignoreRules ? [spec.ignoreRules] : []), ...paths.map((path) => this.#read(path))];
    this.#globalLayers = lists.map((lines) => ({ rules: ruleSetOf(lines, rebasing('', ''), false), isGit: false }));
  }

  scopeAbove(prefix: string): IgnoreScope {
    let scope = new IgnoreScope(this.#globalLayers, undefined);
    const root = this.#workTrees && this.#listing.realPath(prefix);
    if (root === undefined) return scope;
    const tree = this.#workTrees?.around(root);
    // Outside a work tree, the working directory takes the place of its top.
    const top = tree?.top ?? this.#listing.realPath('');
    const fromTop = prefixWithin(top, root);
    if (top === undefined || fromTop === undefined) return scope;
    if (tree) scope = this.#enterWorkTree(scope, tree, rebasing(prefix, fromTop));
    const names = fromTop.split('/');
    for (let level = 0; level < names.length - 1; level++) {
      const folder = join(top, ...names.slice(0, level), sep);
      scope = this.#addFiles(scope, folder, this.#names, rebasing(prefix, names.slice(level).join('/')));
    }
    return scope;
  }

  scopeInside(above: IgnoreScope, prefix: string, entries: readonly Entry[]): IgnoreScope {
    const present = namesAmong(entries, this.#namesLookedFor);
    if (present.length === 0) return above;
    const has = (name: string): boolean => present.includes(name);
    const top = this.#workTrees && (has('.git') || has('.jj')) ? this.#listing.realPath(prefix) : undefined;
    const tree = top === undefined ? undefined : this.#workTrees?.at(top);
    const isNewTree = tree !== undefined && (!above.git || above.git.tracked !== this.#tracked.get(tree));
    const scope = isNewTree ? this.#enterWorkTree(above, tree, rebasing(prefix, '')) : above;
    const names = this.#names.filter(has);
    return names.length === 0 ? scope : this.#addFiles(scope, prefix, names, rebasing(prefix, ''));
  }

  /** Puts the work tree's excludes in the place of git's rules from outside it. */
  #enterWorkTree(outer: IgnoreScope, tree: WorkTree, rebase: Rebase): IgnoreScope {
    if (!this.#names.includes(GIT_IGNORE)) return outer;
    const tracked = getOrAdd(this.#tracked, tree, () => new TrackedPaths(tree, this.#warn));
    const git: GitContext = { ignoresCase: tree.ignoresCase, tracked, fromTop: rebase, isInIgnoredFolder: false };
    const lines = tree.excludeFiles.filter((file) => this.#isFile(file, 'stat')).flatMap((file) => this.#read(file));
    const excludes = { rules: ruleSetOf(lines, rebase, tree.ignoresCase), isGit: true };
    return new IgnoreScope([excludes, ...outer.layers.filter((layer) => !layer.isGit)], git);
  }

  #addFiles(outer: IgnoreScope, folder: string, names: readonly string[], rebase: Rebase): IgnoreScope {
    const layers = names.toReversed().flatMap((name) => {
      const isGit = name === GIT_IGNORE;
      // Git does not follow a link to its ignore file.
      if (!this.#isFile(folder + name, isGit ? 'lstat' : 'stat')) return [];
      const ignoresCase = isGit && outer.git?.ignoresCase === true;
      return { rules: ruleSetOf(this.#read(folder + name), rebase, ignoresCase), isGit };
    });
    return new IgnoreScope([...layers, ...outer.layers], outer.git);
  }

  /** Only regular files are read, since a FIFO or a device may never end. */
  #isFile(path: string, call: 'stat' | 'lstat'): boolean {
    return ignoringSystemErrors(() => this.#listing[call](path).isFile()) ?? false;
  }

  #read(path: string): string[] {
    try {
      return splitLines(this.#listing.read(path));
    } catch (error) {
      if (errorCode(error) === undefined && !(error instanceof LimitError)) throw error;
      this.#warn({ path, message: describeError(error) });
      return [];
    }
  }
}
