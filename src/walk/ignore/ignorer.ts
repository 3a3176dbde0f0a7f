import { basename, isAbsolute, join, relative, sep } from 'node:path';
import { describeError, errorCode, LimitError, type Warning } from '../../base/errors.js';
import type { Entry, Listing } from '../listing.js';
import { ignoringSystemErrors } from '../location.js';
import type { WalkSpec } from '../spec.js';
import { excludeFilesOf, findWorkTree, type WorkTree, workTreeAt } from './git.js';
import { splitLines } from './lines.js';
import { RuleList } from './rules.js';

const GIT_IGNORE = '.gitignore';

/** The ignore rules that hold in one folder. */
export class IgnoreScope {
  /** The strongest first. */
  readonly layers: readonly Layer[];

  constructor(layers: readonly Layer[]) {
    this.layers = layers;
  }

  ignores(path: string, name: string, isFolder: boolean): boolean {
    // No rule can make git list its own folder.
    if (name === '.git' && this.layers.some((layer) => layer.isGits)) return true;
    for (const { rules } of this.layers) {
      const verdict = rules.ignores(path, name, isFolder);
      if (verdict !== undefined) return verdict;
    }
    return false;
  }
}

interface Layer {
  readonly rules: RuleList;
  /** Git's rules end where another work tree begins. */
  readonly isGits: boolean;
}

/** Finds and reads ignore files. A `prefix` is what the shown paths of a folder's entries start with. */
export class Ignorer {
  readonly #spec: WalkSpec;
  readonly #warn: (warning: Warning) => void;
  readonly #listing: Listing;
  /** The names that are looked for in each folder. */
  readonly #names: readonly string[];
  /** From the files that were given by a path, whose rules hold everywhere. */
  readonly #general: readonly Layer[];
  readonly #knowsGit: boolean;

  constructor(spec: WalkSpec, listing: Listing, warn: (warning: Warning) => void) {
    this.#spec = spec;
    this.#warn = warn;
    this.#listing = listing;
    this.#names = [...new Set(spec.ignoreFiles)].filter((file) => basename(file) === file);
    this.#knowsGit = spec.ignoreParents && this.#names.includes(GIT_IGNORE);
    const paths = spec.ignoreFiles.filter((file) => basename(file) !== file).reverse();
    this.#general = paths.map((path) => ({ rules: new RuleList(this.#read(path), '', 0), isGits: false }));
  }

  /** The rules that reach a root of the search from outside it. */
  scopeAbove(prefix: string): IgnoreScope {
    const root = this.#spec.ignoreParents ? this.#listing.realPath(prefix) : undefined;
    const tree = root === undefined ? undefined : findWorkTree(root);
    // Outside a work tree, the working directory stands for its top.
    const top = tree?.top ?? this.#listing.realPath('');
    const way = root === undefined || top === undefined ? '' : relative(top, root);
    const names = way.split(sep);
    if (top === undefined || way === '' || names[0] === '..' || isAbsolute(way)) return new IgnoreScope(this.#general);
    const leadFrom = (level: number): string => `${names.slice(level).join('/')}/`;
    const parents = names.map((_, level) => {
      const folder = join(top, ...names.slice(0, level));
      return this.#layersIn(folder + sep, this.#names, leadFrom(level), prefix.length);
    });
    const excludes = tree && this.#knowsGit ? this.#layersOfGit(tree, leadFrom(0), prefix.length) : [];
    return new IgnoreScope([...parents.reverse().flat(), ...excludes, ...this.#general]);
  }

  /** Adds what a folder's own entries bring to the rules from above it. */
  scopeInside(above: IgnoreScope | undefined, prefix: string, entries: readonly Entry[]): IgnoreScope | undefined {
    const has = (name: string): boolean => entries.some((entry) => entry.name === name);
    const names = this.#names.filter(has);
    const top = this.#knowsGit && has('.git') ? this.#listing.realPath(prefix) : undefined;
    const tree = top === undefined ? undefined : workTreeAt(top);
    if (names.length === 0 && tree === undefined) return above;
    let outer = above?.layers ?? [];
    if (tree) outer = [...this.#layersOfGit(tree, '', prefix.length), ...outer.filter((layer) => !layer.isGits)];
    return new IgnoreScope([...this.#layersIn(prefix, names, '', prefix.length), ...outer]);
  }

  #layersIn(prefix: string, names: readonly string[], lead: string, start: number): Layer[] {
    return names.toReversed().flatMap((name) => {
      const isGits = name === GIT_IGNORE;
      // Git does not follow a link to its ignore file, and opening a FIFO could wait for ever.
      const stats = ignoringSystemErrors(() => this.#listing[isGits ? 'lstat' : 'stat'](prefix + name));
      return stats?.isFile() ? { rules: new RuleList(this.#read(prefix + name), lead, start), isGits } : [];
    });
  }

  #layersOfGit(tree: WorkTree, lead: string, start: number): Layer[] {
    const files = excludeFilesOf(tree, this.#spec.gitEnvironment);
    const lines = files
      .filter((file) => ignoringSystemErrors(() => this.#listing.stat(file).isFile()))
      .flatMap((file) => this.#read(file));
    return [{ rules: new RuleList(lines, lead, start), isGits: true }];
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
