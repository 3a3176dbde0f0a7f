import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { OptionError } from '../base/errors.js';
import { locateFrom, prefixWithin, realPathOf } from '../base/location.js';
import type { GitEnvironment } from './config.js';
import { type WorkTree, WorkTreeFinder } from './work-tree.js';
import { readLines } from './lines.js';
import { GitProgram } from './git-program.js';

/** Git runs in another folder, so it must get these as absolute paths. */
const PATH_VARIABLES = ['GIT_DIR', 'GIT_WORK_TREE', 'GIT_COMMON_DIR', 'GIT_OBJECT_DIRECTORY'];

/** As deep as git follows alternates. */
const MAX_ALTERNATE_DEPTH = 5;

export interface RepositoryPath {
  readonly tree: WorkTree;
  /** From the top, without a closing slash. */
  readonly path: string;
}

/** Finds the repository of each root. They need not all be in the same. */
export class Repositories {
  readonly #cwd: string | undefined;
  readonly #environment: GitEnvironment;
  readonly #finder: WorkTreeFinder;
  readonly #acceptsBare: boolean;

  constructor(gitEnvironment: GitEnvironment, givenCwd: string | undefined, acceptsBare = false) {
    const cwd = realPathOf(locateFrom(givenCwd)(''));
    const paths = PATH_VARIABLES.flatMap((name) => {
      const path = gitEnvironment[name];
      return path && !isAbsolute(path) ? [[name, resolve(cwd ?? '', path)] as const] : [];
    });
    this.#cwd = cwd;
    this.#environment = { ...gitEnvironment, ...Object.fromEntries(paths) };
    this.#finder = new WorkTreeFinder(gitEnvironment, cwd);
    this.#acceptsBare = acceptsBare;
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

  objectFoldersOf(tree: WorkTree): string[] {
    return [
      ...new Set(withAlternates(this.#environment.GIT_OBJECT_DIRECTORY || join(tree.commonFolder, 'objects'), 0)),
    ];
  }

  /** The real path of as much as exists, followed by the rest. */
  #realPathOf(path: string): string | undefined {
    const real = realPathOf(locateFrom(this.#cwd)(path));
    if (real !== undefined || dirname(path) === path) return real;
    const parent = this.#realPathOf(dirname(path));
    return parent && join(parent, basename(path));
  }
}

/** The folder, and those of other repositories from which it borrows objects. */
function withAlternates(folder: string, depth: number): string[] {
  const lines = depth <= MAX_ALTERNATE_DEPTH ? readLines(join(folder, 'info/alternates')) : [];
  const others = lines.filter((line) => line !== '' && !line.startsWith('#'));
  return [folder, ...others.flatMap((line) => withAlternates(resolve(folder, line), depth + 1))];
}
