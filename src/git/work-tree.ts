// This folder has all that knows git. It reads git's files itself where a process would cost too much, and else asks
// `GitProgram`. This module finds a work tree and its settings. `TrackedPaths` reads its index, `commit.ts` and the
// `ObjectStore` its history, and `changes.ts` what differs from that.
import { existsSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join, resolve } from 'node:path';
import { prefixWithin, realPathOf } from '../base/location.js';
import { fsPath } from '../base/os-string.js';
import { expandHome, isTrue, readConfig, type RepositoryFolders, userFilesOf } from './config.js';
import { foldersOf, followGitFile, isGitFolder } from './git-folder.js';
import type { GitEnvironment } from './git-program.js';

export interface WorkTree extends RepositoryFolders {
  /** The real path of its top folder. */
  readonly top: string;
  /** With these variables, git finds this very work tree from its top. */
  readonly environment: GitEnvironment;
  /** The global excludes file and the repository's own, the weaker first. They need not exist. */
  readonly excludeFiles: readonly string[];
  readonly ignoresCase: boolean;
  /** Git stores names in composed Unicode form, whatever form the file system shows. */
  readonly composesNames: boolean;
  readonly isSparse: boolean;
  readonly indexFile: string;
  /** The length of an object's id, in bytes. */
  readonly hashLength: number;
}

/** What else can stand for a work tree: a bare repository, with itself as the top, or a folder with a `.jj`. */
type StandIn = 'bare' | 'jujutsu';

/** They hold paths from the working directory. */
const PATH_VARIABLES = ['GIT_DIR', 'GIT_WORK_TREE', 'GIT_COMMON_DIR', 'GIT_OBJECT_DIRECTORY'];
/** They describe only the working directory's repository. */
const OWN_VARIABLES = [...PATH_VARIABLES, 'GIT_INDEX_FILE', 'GIT_ALTERNATE_OBJECT_DIRECTORIES'];

/** Finds work trees by their `.git`, and the one that git's variables describe. Paths are real paths. */
export class WorkTreeFinder {
  /** For every repository but the working directory's. */
  readonly #environment: GitEnvironment;
  readonly #standIn: StandIn | undefined;
  /** The search for a work tree does not go up into these. */
  readonly #ceilings: readonly (string | undefined)[];
  /** By the folder that holds its `.git`, which `core.worktree` may part from its top. */
  readonly #known = new Map<string, WorkTree | undefined>();

  constructor(environment: GitEnvironment, cwd: string | undefined, standIn?: StandIn) {
    this.#environment = { ...environment, ...Object.fromEntries(OWN_VARIABLES.map((name) => [name, undefined])) };
    this.#standIn = standIn;
    const ceilings = environment.GIT_CEILING_DIRECTORIES?.split(delimiter) ?? [];
    this.#ceilings = ceilings.filter((path) => isAbsolute(path)).map((path) => realPathOf(fsPath(path)));
    if (cwd !== undefined) this.#addOwnTree(environment, cwd);
  }

  /** The innermost work tree that holds the folder. */
  around(folder: string): WorkTree | undefined {
    for (const outer of this.#upFrom(folder)) {
      const tree = this.#markedAt(outer);
      if (tree && prefixWithin(tree.top, folder) !== undefined) return tree;
    }
    return undefined;
  }

  at(top: string): WorkTree | undefined {
    const tree = this.#markedAt(top);
    return tree?.top === top ? tree : undefined;
  }

  #markedAt(folder: string): WorkTree | undefined {
    if (!this.#known.has(folder)) {
      const gitFolder = this.#gitFolderOf(folder);
      this.#known.set(folder, gitFolder === undefined ? undefined : describe(folder, gitFolder, this.#environment));
    }
    return this.#known.get(folder);
  }

  #addOwnTree(given: GitEnvironment, cwd: string): void {
    const paths = PATH_VARIABLES.map((name) => [name, given[name] ? resolve(cwd, given[name]) : undefined] as const);
    const environment: GitEnvironment = { ...given, ...Object.fromEntries(paths) };
    for (const folder of environment.GIT_DIR ? [cwd] : this.#upFrom(cwd)) {
      const gitFolder = environment.GIT_DIR ? followGitFile(environment.GIT_DIR) : this.#gitFolderOf(folder);
      if (gitFolder === undefined) continue;
      const tree = describe(folder, gitFolder, environment);
      this.#known.set(tree.top, tree);
      return;
    }
  }

  #gitFolderOf(folder: string): string | undefined {
    const gitFolder = followGitFile(join(folder, '.git'));
    if (gitFolder !== undefined) return gitFolder;
    if (this.#standIn === 'bare' && isGitFolder(folder)) return folder;
    const isJujutsu = this.#standIn === 'jujutsu' && existsSync(fsPath(join(folder, '.jj')));
    return isJujutsu ? join(folder, '.jj/repo/store/git') : undefined;
  }

  *#upFrom(start: string): Generator<string> {
    for (let folder = start; ; folder = dirname(folder)) {
      yield folder;
      if (folder === dirname(folder) || this.#ceilings.includes(dirname(folder))) return;
    }
  }
}

/** `folder` is its top, unless a variable or a setting says otherwise. */
function describe(folder: string, gitFolder: string, environment: GitEnvironment): WorkTree {
  const { commonFolder } = foldersOf(gitFolder);
  const config = readConfig({ gitFolder, commonFolder }, environment);
  // A linked work tree shares this setting with the main one, and does not obey it.
  const place = environment.GIT_WORK_TREE ?? (gitFolder === commonFolder ? config.get('core.worktree') : undefined);
  const top = (place && realPathOf(fsPath(resolve(gitFolder, place)))) || folder;
  const { home, excludes } = userFilesOf(environment);
  const global = config.get('core.excludesfile') ?? excludes;
  const own = join(commonFolder, 'info/exclude');
  return {
    top,
    environment: top === folder ? environment : { ...environment, GIT_DIR: gitFolder, GIT_WORK_TREE: top },
    excludeFiles: global ? [resolve(top, expandHome(global, home)), own] : [own],
    ignoresCase: isTrue(config.get('core.ignorecase')),
    composesNames: isTrue(config.get('core.precomposeunicode')),
    isSparse: isTrue(config.get('core.sparsecheckout')) || isTrue(config.get('index.sparse')),
    gitFolder,
    commonFolder,
    indexFile: resolve(top, environment.GIT_INDEX_FILE || join(gitFolder, 'index')),
    hashLength: config.get('extensions.objectformat') === 'sha256' ? 32 : 20,
  };
}
