import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { OptionError } from '../../../base/errors.js';
import type { GitEnvironment } from '../../../git/config.js';
import { type WorkTree, WorkTreeFinder } from '../../../git/work-tree.js';
import type { Listing } from '../../listing.js';
import { prefixWithin } from '../../path-base.js';
import type { WalkSpec } from '../../spec.js';
import { GitProgram } from '../../../git/git-program.js';

/** Git runs in another folder, so it must get these as absolute paths. */
const PATH_VARIABLES = ['GIT_DIR', 'GIT_WORK_TREE', 'GIT_COMMON_DIR', 'GIT_OBJECT_DIRECTORY'];

export interface RepositoryPath {
  readonly tree: WorkTree;
  /** From the top, without a closing slash. */
  readonly path: string;
}

/** Finds the repository of each root. They need not all be in the same. */
export class Repositories {
  readonly #disk: Listing;
  readonly #environment: GitEnvironment;
  readonly #finder: WorkTreeFinder;
  readonly #acceptsBare: boolean;

  constructor({ gitEnvironment, git }: WalkSpec, disk: Listing) {
    const cwd = disk.realPath('');
    const paths = PATH_VARIABLES.flatMap((name) => {
      const path = gitEnvironment[name];
      return path && !isAbsolute(path) ? [[name, resolve(cwd ?? '', path)] as const] : [];
    });
    this.#disk = disk;
    this.#environment = { ...gitEnvironment, ...Object.fromEntries(paths) };
    this.#finder = new WorkTreeFinder(gitEnvironment, cwd);
    this.#acceptsBare = git?.kind === 'revision';
  }

  /** The root need not exist. Throws an `OptionError` if it is in no repository. */
  locate(root: string): RepositoryPath {
    const real = this.#realPathOf(root || '.');
    const tree = real === undefined ? undefined : this.#finder.around(real, this.#acceptsBare);
    const prefix = prefixWithin(tree?.top, real);
    if (tree && prefix !== undefined) return { tree, path: prefix.slice(0, -1) };
    throw new OptionError(`${root || 'the working directory'} is not in a git repository`);
  }

  programFor({ top, isFromEnvironment }: WorkTree): GitProgram {
    const others = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
    return new GitProgram(top, isFromEnvironment ? this.#environment : { ...this.#environment, ...others });
  }

  objectsFolderOf(tree: WorkTree): string {
    return this.#environment.GIT_OBJECT_DIRECTORY || join(tree.commonFolder, 'objects');
  }

  /** The real path of as much as exists, followed by the rest. */
  #realPathOf(path: string): string | undefined {
    const real = this.#disk.realPath(path);
    if (real !== undefined || dirname(path) === path) return real;
    const parent = this.#realPathOf(dirname(path));
    return parent && join(parent, basename(path));
  }
}
