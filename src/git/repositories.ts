import { basename, dirname, join } from 'node:path';
import { OptionError } from '../base/errors.js';
import { type Locate, locateFrom, prefixWithin, realPathOf } from '../base/location.js';
import type { GitEnvironment } from './git-program.js';
import { type WorkTree, WorkTreeFinder } from './work-tree.js';

export interface RepositoryPath {
  readonly tree: WorkTree;
  /** From the top, without a closing slash. */
  readonly path: string;
}

/** Finds the repository of each operand. They need not all be in the same. */
export class Repositories {
  readonly #locate: Locate;
  readonly #finder: WorkTreeFinder;

  constructor(environment: GitEnvironment, cwd: string | undefined, standIn?: 'bare') {
    this.#locate = locateFrom(cwd);
    this.#finder = new WorkTreeFinder(environment, realPathOf(this.#locate('')), standIn);
  }

  /** The operand need not exist. Throws an `OptionError` if it is in no repository. */
  locate(operand: string): RepositoryPath {
    const real = this.#realPathOf(operand || '.');
    const tree = real === undefined ? undefined : this.#finder.around(real);
    const prefix = prefixWithin(tree?.top, real);
    if (tree && prefix !== undefined) return { tree, path: prefix.slice(0, -1) };
    throw new OptionError(`${operand || 'the working directory'} is not in a git repository`);
  }

  /** Undefined if it is not checked out. */
  submoduleAt({ tree, path }: RepositoryPath): WorkTree | undefined {
    return this.#finder.at(join(tree.top, path));
  }

  /** The real path of as much as exists, followed by the rest. */
  #realPathOf(path: string): string | undefined {
    const real = realPathOf(this.#locate(path));
    if (real !== undefined || dirname(path) === path) return real;
    const parent = this.#realPathOf(dirname(path));
    return parent && join(parent, basename(path));
  }
}
