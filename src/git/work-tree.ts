// This folder reads git's own files, and never runs git. This module finds a work tree and its settings, with the help
// of `GitConfig`. `TrackedPaths` looks paths up in the work tree's index, which `index-file.ts` parses.
import { existsSync, statSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join, resolve } from 'node:path';
import { fsPath } from '../base/os-string.js';
import { realPathOf, ignoringSystemErrors } from '../base/location.js';
import { GitConfig, type GitEnvironment, type RepositoryFolders } from './config.js';
import { readLines } from './lines.js';

export interface WorkTree extends RepositoryFolders {
  /** The real path of its top folder. */
  readonly top: string;
  /** The global excludes file and the repository's own, the weaker first. They need not exist. */
  readonly excludeFiles: readonly string[];
  readonly ignoresCase: boolean;
  /** Git stores names in composed Unicode form, whatever form the file system shows. */
  readonly composesNames: boolean;
  /** GIT_DIR or GIT_WORK_TREE describes it. */
  readonly isFromEnvironment?: boolean;
  readonly indexFile: string;
  /** The length of an object's id, in bytes. */
  readonly hashLength: number;
}

/** Finds work trees by their `.git`, and the one that GIT_DIR or GIT_WORK_TREE describes. Paths are real paths. */
export class WorkTreeFinder {
  readonly #environment: GitEnvironment;
  /** The search for a work tree does not go up into these. */
  readonly #ceilings: readonly (string | undefined)[];
  readonly #bare = new Map<string, WorkTree | undefined>();
  readonly #known = new Map<string, WorkTree | undefined>();

  constructor(environment: GitEnvironment, cwd: string | undefined) {
    this.#environment = environment;
    const ceilings = environment.GIT_CEILING_DIRECTORIES?.split(delimiter) ?? [];
    this.#ceilings = ceilings.filter((path) => isAbsolute(path)).map((path) => realPathOf(fsPath(path)));
    const tree = cwd === undefined ? undefined : this.#fromEnvironment(cwd);
    if (tree) this.#known.set(tree.top, tree);
  }

  /** The innermost work tree that holds the folder. A bare repository can stand for one, with itself as the top. */
  around(folder: string, acceptsBare = false): WorkTree | undefined {
    for (let top = folder; ; top = dirname(top)) {
      const tree = this.at(top) ?? (acceptsBare ? this.#bareAt(top) : undefined);
      if (tree !== undefined || top === dirname(top) || this.#ceilings.includes(dirname(top))) return tree;
    }
  }

  at(top: string): WorkTree | undefined {
    if (!this.#known.has(top)) {
      const gitFolder = gitFolderAt(top);
      const folders = gitFolder === undefined ? undefined : foldersOf(gitFolder);
      this.#known.set(top, folders && describe(top, folders, new GitConfig(folders, this.#environment)));
    }
    return this.#known.get(top);
  }

  #bareAt(top: string): WorkTree | undefined {
    if (!this.#bare.has(top)) {
      const folders = isGitFolder(top) ? foldersOf(top) : undefined;
      this.#bare.set(top, folders && describe(top, folders, new GitConfig(folders, this.#environment)));
    }
    return this.#bare.get(top);
  }

  #fromEnvironment(cwd: string): WorkTree | undefined {
    const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE } = this.#environment;
    if (!GIT_DIR && !GIT_WORK_TREE) return undefined;
    const gitFolder = GIT_DIR ? followGitFile(resolve(cwd, GIT_DIR)) : this.around(cwd)?.gitFolder;
    if (gitFolder === undefined) return undefined;
    const folders = foldersOf(gitFolder);
    const config = new GitConfig(folders, this.#environment);
    const configured = config.text('core.worktree');
    const place = GIT_WORK_TREE ? resolve(cwd, GIT_WORK_TREE) : configured ? resolve(gitFolder, configured) : cwd;
    const top = realPathOf(fsPath(place));
    if (top === undefined) return undefined;
    const tree = { ...describe(top, folders, config), isFromEnvironment: true };
    return GIT_INDEX_FILE ? { ...tree, indexFile: resolve(top, GIT_INDEX_FILE) } : tree;
  }
}

/** Whether git would take the folder for a repository. */
export function isGitFolder(folder: string): boolean {
  const head = readLines(join(folder, 'HEAD')).at(0) ?? '';
  if (!/^(?:ref:\s*refs\/|[\da-f]{40})/i.test(head)) return false;
  const { commonFolder } = foldersOf(folder);
  return ['objects', 'refs'].every((name) => existsSync(fsPath(join(commonFolder, name))));
}

function gitFolderAt(top: string): string | undefined {
  return followGitFile(join(top, '.git'));
}

/** In a linked work tree or a submodule, `.git` is a file that holds the path of the folder. */
function followGitFile(path: string): string | undefined {
  const stats = ignoringSystemErrors(() => statSync(fsPath(path), { throwIfNoEntry: false }));
  if (stats === undefined) return undefined;
  if (stats.isDirectory()) return path;
  const target = /^gitdir: (.+)/.exec(readLines(path)[0] ?? '')?.[1];
  return target === undefined ? undefined : resolve(dirname(path), target);
}

function foldersOf(gitFolder: string): RepositoryFolders {
  return { gitFolder, commonFolder: resolve(gitFolder, readLines(join(gitFolder, 'commondir'))[0] ?? '') };
}

function describe(top: string, { gitFolder, commonFolder }: RepositoryFolders, config: GitConfig): WorkTree {
  const global = config.path('core.excludesfile') ?? (config.userFolder && join(config.userFolder, 'ignore'));
  const own = join(commonFolder, 'info/exclude');
  return {
    top,
    excludeFiles: global ? [resolve(top, global), own] : [own],
    ignoresCase: config.flag('core.ignorecase'),
    composesNames: config.flag('core.precomposeunicode'),
    gitFolder,
    commonFolder,
    indexFile: join(gitFolder, 'index'),
    hashLength: config.text('extensions.objectformat') === 'sha256' ? 32 : 20,
  };
}
