import type { MemberChoice } from '../input/hooks.js';
import { ARCHIVE_NAME } from '../input/unpack/archive-names.js';
import { Glob } from '../glob/glob.js';
import { GlobSet } from '../glob/glob-set.js';
import type { GlobBases, PathBase } from './path-base.js';
import type { GlobRule, WalkSpec } from './spec.js';

export type NameSpec = Pick<WalkSpec, 'globs' | 'hidden' | 'selectsByMagic' | 'opensArchives'>;

interface Rule {
  readonly glob: Glob;
  readonly negated: boolean;
  /** An exclusion that starts with `**`. It must not match the folders above the working directory. */
  readonly excludesAtAnyDepth: boolean;
}

const DOT = 0x2e;
const HIDDEN_NAME = /(^|\/)\.(?!\.?\/)/;

/** Selects files, folders and the members of archives by their names. */
export class NameFilter {
  readonly #spec: NameSpec;
  readonly #showsHidden: boolean;
  readonly #excludedFiles: GlobSet<Rule> | undefined;
  readonly #includedFiles: GlobSet<Rule> | undefined;
  /** A fast path, set when only a file's extension matters, as under -t and -O. */
  readonly #extensions: RegExp | undefined;
  readonly #excludedFolders: GlobSet<Rule> | undefined;
  readonly #includedFolders: readonly Rule[];
  /** If there are any, a file must match one: see `filesInFoldersOf`. */
  readonly #includedFolderFiles: readonly Glob[];
  /** The include globs for files that hold a `/`. */
  readonly #includedFilePaths: readonly Glob[];
  #bases: readonly PathBase[] = [];
  #isInWorkingDirectory = false;

  constructor(spec: NameSpec) {
    const rulesFor = (action: GlobRule['action'], target: GlobRule['target']): Rule[] =>
      spec.globs
        .filter((rule) => rule.action === action && rule.target === target)
        .map(({ glob, caseless, negated }) => ({
          glob: new Glob(glob, caseless),
          negated,
          excludesAtAnyDepth: action === 'exclude' && glob.startsWith('**/'),
        }));
    this.#spec = spec;
    this.#showsHidden = spec.hidden || spec.globs.some(includesHiddenName);
    this.#excludedFiles = this.#setOf(rulesFor('exclude', 'files'));
    const included = rulesFor('include', 'files');
    this.#includedFiles = this.#setOf(included);
    if (!this.#excludedFiles && !spec.opensArchives && !spec.selectsByMagic)
      this.#extensions = extensionRegexOf(included);
    this.#excludedFolders = this.#setOf(rulesFor('exclude', 'directories'));
    this.#includedFolders = rulesFor('include', 'directories');
    this.#includedFolderFiles = filesInFoldersOf(spec.globs);
    this.#includedFilePaths = included
      .filter(({ glob, negated }) => glob.isAnchored && !negated)
      .map(({ glob }) => glob);
  }

  /** From now on, a glob with a `/` is tried against each path as these bases give it too. */
  useBases({ workingDirectory, root }: GlobBases): void {
    this.#bases = [workingDirectory, root].filter((base) => base !== undefined);
    this.#isInWorkingDirectory = workingDirectory !== undefined;
  }

  hides(name: string): boolean {
    return !this.#showsHidden && name.charCodeAt(0) === DOT;
  }

  /** `path` ends in `name`. */
  selectFile(path: string, name: string): MemberChoice {
    if (this.#includedFolderFiles.length > 0 && !this.#isInIncludedFolder(path, name)) return 'no';
    return this.#selectByFileGlobs(path, name);
  }

  selectsFolder(path: string, name: string): boolean {
    if (this.#excludedFolders?.lastMatch(path, name)?.negated === false) return false;
    if (this.#includedFolders.length === 0) return true;
    // An inclusion with a path, such as `src/lib/` or `src/*.c`, also admits the folders that lead to it.
    const leadsTo = (glob: Glob): boolean => this.#pathsFromEachBase(path).some((text) => glob.mayMatchAtOrBelow(text));
    const applies = ({ glob, negated }: Rule): boolean =>
      glob.isAnchored && !negated ? leadsTo(glob) : this.#matches(glob, path, name);
    const rule = this.#includedFolders.findLast(applies);
    return rule ? !rule.negated : this.#includedFilePaths.some(leadsTo);
  }

  /** As in ugrep, globs for folders do not apply inside archives. */
  selectMember(path: string): MemberChoice {
    const name = path.slice(path.lastIndexOf('/') + 1);
    return this.hides(name) ? 'no' : this.#selectByFileGlobs(path, name);
  }

  /** An exclusion outranks an inclusion. */
  #selectByFileGlobs(path: string, name: string): MemberChoice {
    if (this.#extensions !== undefined) return this.#extensions.test(name) ? 'yes' : 'no';
    if (this.#excludedFiles?.lastMatch(path, name)?.negated === false) return 'no';
    if (this.#includedFiles === undefined && !this.#spec.selectsByMagic) return 'yes';
    if (this.#includedFiles?.lastMatch(path, name)?.negated === false) return 'yes';
    if (this.#spec.opensArchives && ARCHIVE_NAME.test(name)) return 'yes';
    return this.#spec.selectsByMagic ? 'if-magic' : 'no';
  }

  /** False for a file in a folder that is walked only because it leads to an included one. */
  #isInIncludedFolder(path: string, name: string): boolean {
    return this.#includedFolderFiles.some((glob) => this.#matches(glob, path, name));
  }

  #matches(glob: Glob, path: string, name: string): boolean {
    if (glob.matches(path, name)) return true;
    return glob.isAnchored && this.#bases.some((base) => glob.matches(base.rebase(path), name));
  }

  #pathsFromEachBase(path: string): string[] {
    return [path, ...this.#bases.map((base) => base.rebase(path))];
  }

  #setOf(rules: readonly Rule[]): GlobSet<Rule> | undefined {
    if (rules.length === 0) return undefined;
    return new GlobSet(rules, ({ glob, excludesAtAnyDepth }, path, name) => {
      if (excludesAtAnyDepth && this.#isInWorkingDirectory) return glob.matches(this.#bases[0].rebase(path), name);
      return glob.isPlain || this.#matches(glob, path, name);
    });
  }
}

/** A glob such as `.env*` could match nothing if hidden files were skipped. */
function includesHiddenName(rule: GlobRule): boolean {
  return rule.action === 'include' && !rule.negated && HIDDEN_NAME.test(rule.glob);
}

function extensionRegexOf(rules: readonly Rule[]): RegExp | undefined {
  const isExtension = ({ glob: { isPlain, nameLiterals }, negated }: Rule): boolean =>
    isPlain && !negated && nameLiterals.length === 2 && nameLiterals[0] === '' && /^\.\w+$/.test(nameLiterals[1]);
  if (rules.length === 0 || !rules.every(isExtension)) return undefined;
  return new RegExp(`\\.(?:${rules.map(({ glob }) => glob.nameLiterals[1].slice(1)).join('|')})$`);
}

/**
 * As in ugrep, if every included folder is given by a path, only the files directly in those folders are searched,
 * and those that an include glob with a path matches. This returns globs for both; otherwise none.
 */
function filesInFoldersOf(globs: readonly GlobRule[]): Glob[] {
  const inclusions = globs.filter(({ action, negated }) => action === 'include' && !negated);
  const folders = inclusions.filter(({ target }) => target === 'directories');
  if (folders.length === 0 || !folders.every(({ glob }) => glob.includes('/'))) return [];
  const withPaths = inclusions.filter(({ glob }) => glob.includes('/'));
  return withPaths.map(({ glob, target, caseless }) => new Glob(target === 'files' ? glob : `${glob}/*`, caseless));
}
