import { GlobSet } from '../glob/glob-set.js';
import { Glob } from '../glob/glob.js';
import type { MemberChoice } from '../input/hooks.js';
import { ARCHIVE_NAME } from '../input/unpack/archive-names.js';
import type { GlobBases, PathBase } from './path-base.js';
import type { GlobRule, WalkSpec } from './spec.js';

export type NameSpec = Pick<WalkSpec, 'globs' | 'hidden' | 'selectsByMagic' | 'opensArchives'>;

interface Rule {
  readonly glob: Glob;
  readonly negated: boolean;
  /** It holds a slash, so it is matched against a whole path. */
  readonly isAnchored: boolean;
  /** An exclusion that starts with `**`. It must not match the folders above the working directory. */
  readonly excludesAtAnyDepth: boolean;
}

const DOT = 0x2e;
const HIDDEN_NAME = /(^|\/)\.(?!\.?\/)/;
/** Empty names and `.`, which globs do not see. */
const IDLE_NAMES = /(?<=^|\/)\.?(?:\/|$)/g;

/** Selects files, folders and the members of archives by their names. */
export class NameFilter {
  readonly #spec: NameSpec;
  readonly #showsHidden: boolean;
  readonly #excludedFiles: GlobSet<Rule> | undefined;
  readonly #includedFiles: GlobSet<Rule> | undefined;
  readonly #excludedFolders: GlobSet<Rule> | undefined;
  readonly #includedFolders: readonly Rule[];
  /** If there are any, a file must match one: see `filesInFoldersOf`. */
  readonly #includedFolderFiles: readonly Rule[];
  /** The include globs for files that hold a `/`. */
  readonly #includedFilePaths: readonly Rule[];
  #bases: GlobBases = {};

  constructor(spec: NameSpec) {
    const rulesFor = (action: GlobRule['action'], target: GlobRule['target']): Rule[] =>
      spec.globs.filter((rule) => rule.action === action && rule.target === target).map(compile);
    const includedFiles = rulesFor('include', 'files');
    this.#spec = spec;
    this.#showsHidden = spec.hidden || spec.globs.some(includesHiddenName);
    this.#excludedFiles = this.#setOf(rulesFor('exclude', 'files'));
    this.#includedFiles = this.#setOf(includedFiles);
    this.#excludedFolders = this.#setOf(rulesFor('exclude', 'directories'));
    this.#includedFolders = rulesFor('include', 'directories');
    this.#includedFolderFiles = filesInFoldersOf(spec.globs).map(compile);
    this.#includedFilePaths = includedFiles.filter(({ isAnchored, negated }) => isAnchored && !negated);
  }

  /** From now on, a glob with a `/` is tried against each path as these bases give it too. */
  useBases(bases: GlobBases): void {
    this.#bases = bases;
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
    const leadsTo = (rule: Rule): boolean =>
      this.#pathsFor(rule, path).some((text) => text === '' || rule.glob.mayMatchAtOrBelow(text));
    const applies = (rule: Rule): boolean =>
      rule.isAnchored && !rule.negated ? leadsTo(rule) : this.#matches(rule, path, name);
    const rule = this.#includedFolders.findLast(applies);
    return rule ? !rule.negated : this.#includedFilePaths.some(leadsTo);
  }

  /** As in ugrep, globs for folders do not apply inside archives. */
  selectMember(path: string): MemberChoice {
    const name = nameOf(path);
    return this.hides(name) ? 'no' : this.#selectByFileGlobs(path, name);
  }

  /** An exclusion outranks an inclusion. */
  #selectByFileGlobs(path: string, name: string): MemberChoice {
    if (this.#excludedFiles?.lastMatch(path, name)?.negated === false) return 'no';
    if (this.#includedFiles === undefined && !this.#spec.selectsByMagic) return 'yes';
    if (this.#includedFiles?.lastMatch(path, name)?.negated === false) return 'yes';
    if (this.#spec.opensArchives && ARCHIVE_NAME.test(name)) return 'yes';
    return this.#spec.selectsByMagic ? 'if-magic' : 'no';
  }

  /** False for a file in a folder that is walked only because it leads to an included one. */
  #isInIncludedFolder(path: string, name: string): boolean {
    return this.#includedFolderFiles.some((rule) => this.#matches(rule, path, name));
  }

  #matches(rule: Rule, path: string, name: string): boolean {
    return rule.isAnchored
      ? this.#pathsFor(rule, path).some((text) => rule.glob.matches(text))
      : rule.glob.matches(name);
  }

  /** The forms of a path that an anchored rule is tried against. */
  #pathsFor(rule: Rule, path: string): string[] {
    const { workingDirectory, root } = this.#bases;
    const from = (base: PathBase | undefined): string[] => (base ? [base.rebase(path)] : []);
    const paths =
      rule.excludesAtAnyDepth && workingDirectory
        ? from(workingDirectory)
        : [path, ...from(workingDirectory), ...from(root)];
    return paths.map((text) => text.replace(IDLE_NAMES, ''));
  }

  #setOf(rules: readonly Rule[]): GlobSet<Rule> | undefined {
    return rules.length > 0 ? new GlobSet(rules, (rule, path, name) => this.#matches(rule, path, name)) : undefined;
  }
}

function compile({ glob, action, caseless, negated }: GlobRule): Rule {
  const isAnchored = glob.includes('/');
  return {
    glob: new Glob(isAnchored ? glob.replace(/^\.?\/+/, '') : `**/${glob}`, { caseless }),
    negated,
    isAnchored,
    excludesAtAnyDepth: action === 'exclude' && glob.startsWith('**/'),
  };
}

function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** A glob such as `.env*` could match nothing if hidden files were skipped. */
function includesHiddenName(rule: GlobRule): boolean {
  return rule.action === 'include' && !rule.negated && HIDDEN_NAME.test(rule.glob);
}

/**
 * As in ugrep, if every included folder is given by a path, only the files directly in those folders are searched,
 * and those that an include glob with a path matches. This returns rules for both; otherwise none.
 */
function filesInFoldersOf(globs: readonly GlobRule[]): GlobRule[] {
  const inclusions = globs.filter(({ action, negated }) => action === 'include' && !negated);
  const folders = inclusions.filter(({ target }) => target === 'directories');
  if (folders.length === 0 || !folders.every(({ glob }) => glob.includes('/'))) return [];
  const withPaths = inclusions.filter(({ glob }) => glob.includes('/'));
  return withPaths.map((rule) => (rule.target === 'files' ? rule : { ...rule, glob: `${rule.glob}/*` }));
}
