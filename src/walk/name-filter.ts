import { resolve } from 'node:path';
import { baseName, locateFrom, prefixWithin, realPathOf, withSlashes } from '../base/location.js';
import { fsPath } from '../base/os-string.js';
import { GlobSet } from '../glob/glob-set.js';
import { escapeGlob, Glob } from '../glob/glob.js';
import type { MemberChoice } from '../input/hooks.js';
import { ARCHIVE_NAME } from '../input/unpack/archive-names.js';
import { withAbsoluteReading } from './absolute-globs.js';
import { prefixOf, type Rebase, rebasing } from './folder.js';
import type { GlobRule, WalkSpec } from './spec.js';

export type NameSpec = Pick<
  WalkSpec,
  'globs' | 'hidden' | 'selectsByMagic' | 'opensArchives' | 'opensNamedArchives' | 'cwd' | 'roots' | 'trimDot'
>;

interface Rule {
  readonly glob: Glob;
  readonly negated: boolean;
  /** It holds a slash, so it is matched against a whole path. */
  readonly isAnchored: boolean;
  /** An exclusion that starts with `**`. It must not match the folders above the working directory. */
  readonly excludesAtAnyDepth: boolean;
  /** It starts with its base, and is matched against absolute paths. */
  readonly isAbsolute: boolean;
}

/** How anchored globs see the paths below a root. */
interface Bases {
  /** Set if they are for operands that are files, to the prefix of those. */
  readonly folderOfFiles?: string;
  /** As they are shown, from the working directory, and from the root. */
  readonly all: readonly Rebase[];
  /** Set if the root is inside the working directory. */
  readonly workingDirectory?: readonly Rebase[];
  readonly absolute?: readonly Rebase[];
}

const AS_SHOWN: Bases = { all: [rebasing('', '')] };
const HIDDEN_NAME = /(^|\/)\.(?!\.?\/)/;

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
  readonly #hasAnchoredRules: boolean;
  #bases = AS_SHOWN;
  #lastArchive: { readonly path: string; readonly isIncluded: boolean } | undefined;

  constructor(spec: NameSpec) {
    const globs = spec.globs.flatMap((rule) => withAbsoluteReading(rule, spec.cwd));
    const rulesFor = (action: GlobRule['action'], target: GlobRule['target']): Rule[] =>
      globs.filter((rule) => rule.action === action && rule.target === target).map(compile);
    const setOf = (rules: readonly Rule[]): GlobSet<Rule> | undefined =>
      rules.length > 0 ? new GlobSet(rules, this.#matches.bind(this)) : undefined;
    const includedFiles = rulesFor('include', 'files');
    this.#spec = spec;
    this.#hasAnchoredRules = globs.some(({ glob }) => glob.includes('/'));
    this.#showsHidden = spec.hidden || spec.globs.some(includesHiddenName);
    this.#excludedFiles = setOf(rulesFor('exclude', 'files'));
    this.#includedFiles = setOf(includedFiles);
    this.#excludedFolders = setOf(rulesFor('exclude', 'directories'));
    this.#includedFolders = rulesFor('include', 'directories');
    this.#includedFolderFiles = filesInFoldersOf(globs).map(compile);
    this.#includedFilePaths = includedFiles.filter(({ isAnchored, negated }) => isAnchored && !negated);
  }

  /** The paths that come next start with `prefix`. If it is a root's own, a glob with a `/` can start there too. */
  enter(prefix: string, isRoot: boolean): void {
    // Many operands may lie in one folder.
    if (!this.#hasAnchoredRules || (!isRoot && this.#bases.folderOfFiles === prefix)) return;
    const { cwd = '' } = this.#spec;
    const realPathAt = (path: string): string | undefined => realPathOf(locateFrom(this.#spec.cwd)(path));
    const realPath = realPathAt(prefix) ?? resolve(cwd, prefix);
    const fromCwd = prefixWithin(resolve(cwd), resolve(cwd, prefix)) ?? prefixWithin(realPathAt(''), realPath);
    const basesOf = (...starts: (string | undefined)[]): Rebase[] =>
      starts.flatMap((start) => (start === undefined ? [] : rebasing(prefix, withoutIdleNames(start))));
    this.#bases = {
      folderOfFiles: isRoot ? undefined : prefix,
      all: basesOf(...new Set([prefix, fromCwd, isRoot ? '' : undefined])),
      workingDirectory: fromCwd === undefined ? undefined : basesOf(fromCwd),
      absolute: basesOf(`${withSlashes(realPath)}/`),
    };
  }

  hides(name: string): boolean {
    return !this.#showsHidden && name.startsWith('.');
  }

  /** `path` ends in `name`. */
  selectFile(path: string, name: string): MemberChoice {
    if (this.#includedFolderFiles.length > 0 && !this.#isInIncludedFolder(path, name)) return 'no';
    return this.#selectByFileGlobs(path, name);
  }

  /** As `selectFile`, for a file that the user has named. */
  selectOperand(path: string, name: string): MemberChoice {
    const isOpened = this.#spec.opensNamedArchives && ARCHIVE_NAME.test(name);
    return isOpened && !this.#excludes(path, name) ? 'yes' : this.selectFile(path, name);
  }

  excludesFolder(path: string, name: string): boolean {
    return this.#excludedFolders?.lastMatch(path, name)?.negated === false;
  }

  selectsFolder(path: string, name: string): boolean {
    if (this.excludesFolder(path, name)) return false;
    if (this.#includedFolders.length === 0) return true;
    // An inclusion with a path, such as `src/lib/` or `src/*.c`, also admits the folders that lead to it.
    const leadsTo = (rule: Rule): boolean =>
      this.#basesFor(rule)
        .map((rebase) => rebase(`${path}/`))
        .some((prefix) => prefix === '' || rule.glob.mayMatchAtOrBelow(prefix));
    const applies = (rule: Rule): boolean =>
      rule.isAnchored && !rule.negated ? leadsTo(rule) : this.#matches(rule, path, name);
    const rule = this.#includedFolders.findLast(applies);
    return rule ? !rule.negated : this.#includedFilePaths.some(leadsTo);
  }

  /**
   * `archives` are the path of the file and the names of the members that hold this one. An inclusion that names one of
   * them selects all within it. As in ugrep, globs for folders do not apply inside archives.
   */
  selectMember(path: string, [file, ...outerMembers]: readonly string[] = []): MemberChoice {
    const name = baseName(path);
    if (this.hides(name)) return 'no';
    const isInIncluded =
      (file !== undefined && this.#includesArchive(file)) ||
      outerMembers.some((outer) => this.#includes(outer, baseName(outer)));
    return this.#selectByFileGlobs(withoutIdleNames(path), name, isInIncluded);
  }

  #includesArchive(path: string): boolean {
    if (this.#lastArchive?.path !== path) {
      const prefixes = this.#hasAnchoredRules ? this.#spec.roots.map((root) => prefixOf(root, this.#spec)) : [];
      const prefix = prefixes.find((start) => path.startsWith(start));
      this.enter(prefix ?? path.slice(0, -baseName(path).length), prefix !== undefined);
      this.#lastArchive = { path, isIncluded: this.#includes(path, baseName(path)) };
      this.#bases = AS_SHOWN;
    }
    return this.#lastArchive.isIncluded;
  }

  #includes(path: string, name: string): boolean {
    return this.#includedFiles?.lastMatch(path, name)?.negated === false;
  }

  #excludes(path: string, name: string): boolean {
    return this.#excludedFiles?.lastMatch(path, name)?.negated === false;
  }

  /** An exclusion outranks an inclusion. */
  #selectByFileGlobs(path: string, name: string, isIncluded = false): MemberChoice {
    if (this.#excludes(path, name)) return 'no';
    if (this.#includedFiles === undefined && !this.#spec.selectsByMagic) return 'yes';
    if (isIncluded || this.#includes(path, name)) return 'yes';
    if (this.#spec.opensArchives && ARCHIVE_NAME.test(name)) return 'yes';
    return this.#spec.selectsByMagic ? 'if-magic' : 'no';
  }

  /** False for a file in a folder that is walked only because it leads to an included one. */
  #isInIncludedFolder(path: string, name: string): boolean {
    return this.#includedFolderFiles.some((rule) => this.#matches(rule, path, name));
  }

  #matches(rule: Rule, path: string, name: string): boolean {
    if (!rule.isAnchored) return rule.glob.matches(name);
    return this.#basesFor(rule).some((rebase) => {
      const text = rebase(path);
      // The root itself comes out as a prefix.
      return text !== '' && rule.glob.matches(text.endsWith('/') ? text.slice(0, -1) : text);
    });
  }

  #basesFor({ isAbsolute, excludesAtAnyDepth }: Rule): readonly Rebase[] {
    const { all, workingDirectory, absolute } = this.#bases;
    return (isAbsolute ? absolute : excludesAtAnyDepth ? workingDirectory : undefined) ?? all;
  }
}

function compile({ glob, action, caseless, negated, base }: GlobRule): Rule {
  const isAnchored = glob.includes('/');
  const isAbsolute = isAnchored && base !== undefined;
  const start = isAbsolute ? withoutIdleNames(`${withSlashes(realPathOf(fsPath(base)) ?? base)}/`) : '';
  const text = isAnchored ? escapeGlob(start) + glob.replace(/^\.?\/+/, '') : `**/${glob}`;
  const excludesAtAnyDepth = action === 'exclude' && glob.startsWith('**/');
  return { glob: new Glob(text, { caseless }), negated, isAnchored, excludesAtAnyDepth, isAbsolute };
}

/** Globs see neither `.` nor empty names. */
function withoutIdleNames(path: string): string {
  return path.replace(/(?<=^|\/)\.?\//g, '');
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
