import type { MemberChoice } from '../input/hooks.js';
import { ARCHIVE_NAME } from '../input/unpack/archive-names.js';
import { Glob } from './globs/glob.js';
import { GlobSet } from './globs/glob-set.js';
import type { PathBase } from './path-base.js';
import type { GlobRule, WalkSpec } from './spec.js';

export type NameSpec = Pick<WalkSpec, 'globs' | 'hidden' | 'selectsByMagic' | 'opensArchives'>;

interface Rule {
  readonly glob: Glob;
  readonly negated: boolean;
}

const DOT = 0x2e;
const SPELLS_HIDDEN_NAME = /(^|\/)\.(?!\.?\/)/;

/** Selects files, folders and the members of archives by their names. */
export class NameFilter {
  readonly #spec: NameSpec;
  readonly #showsHidden: boolean;
  readonly #excludedFiles: GlobSet<Rule> | undefined;
  readonly #includedFiles: GlobSet<Rule> | undefined;
  /** Set when a file's ending is all that matters, as under -t and -O. */
  readonly #endings: RegExp | undefined;
  readonly #excludedFolders: GlobSet<Rule> | undefined;
  readonly #includedFolders: readonly Rule[];
  readonly #includedFolderFiles: readonly Glob[];
  /** The inclusions of files that hold a path. */
  readonly #includedFilePaths: readonly Glob[];
  #bases: readonly PathBase[] = [];

  constructor(spec: NameSpec) {
    const rulesFor = (action: GlobRule['action'], target: GlobRule['target']): Rule[] =>
      spec.globs
        .filter((rule) => rule.action === action && rule.target === target)
        .map(({ glob, caseless, negated }) => ({ glob: new Glob(glob, caseless), negated }));
    this.#spec = spec;
    this.#showsHidden = spec.hidden || spec.globs.some(asksForHidden);
    this.#excludedFiles = this.#setOf(rulesFor('exclude', 'files'));
    const included = rulesFor('include', 'files');
    this.#includedFiles = this.#setOf(included);
    if (!this.#excludedFiles && !spec.opensArchives && !spec.selectsByMagic) this.#endings = endingsOf(included);
    this.#excludedFolders = this.#setOf(rulesFor('exclude', 'directories'));
    this.#includedFolders = rulesFor('include', 'directories');
    this.#includedFolderFiles = filesInFoldersOf(spec.globs);
    this.#includedFilePaths = included
      .filter(({ glob, negated }) => glob.isAnchored && !negated)
      .map(({ glob }) => glob);
  }

  /** From now on, a glob with a `/` is tried against each path as these bases give it too. */
  useBases(bases: readonly PathBase[]): void {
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
    const leadsTo = (glob: Glob): boolean => this.#spellingsOf(path).some((text) => glob.mayMatchAtOrBelow(text));
    const applies = ({ glob, negated }: Rule): boolean =>
      glob.isAnchored && !negated ? leadsTo(glob) : this.#matches(glob, path, name);
    const rule = this.#includedFolders.findLast(applies);
    return rule ? !rule.negated : this.#includedFilePaths.some(leadsTo);
  }

  /** As in ugrep, globs for folders do not reach into archives. */
  selectMember(path: string): MemberChoice {
    const name = path.slice(path.lastIndexOf('/') + 1);
    return this.hides(name) ? 'no' : this.#selectByFileGlobs(path, name);
  }

  /** An exclusion outranks an inclusion. */
  #selectByFileGlobs(path: string, name: string): MemberChoice {
    if (this.#endings !== undefined) return this.#endings.test(name) ? 'yes' : 'no';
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

  #spellingsOf(path: string): string[] {
    return [path, ...this.#bases.map((base) => base.rebase(path))];
  }

  #setOf(rules: readonly Rule[]): GlobSet<Rule> | undefined {
    if (rules.length === 0) return undefined;
    return new GlobSet(rules, ({ glob }, path, name) => glob.isPlain || this.#matches(glob, path, name));
  }
}

function asksForHidden(rule: GlobRule): boolean {
  return rule.action === 'include' && !rule.negated && SPELLS_HIDDEN_NAME.test(rule.glob);
}

function endingsOf(rules: readonly Rule[]): RegExp | undefined {
  const isEnding = ({ glob: { isPlain, nameTexts }, negated }: Rule): boolean =>
    isPlain && !negated && nameTexts.length === 2 && nameTexts[0] === '' && /^\.\w+$/.test(nameTexts[1]);
  if (rules.length === 0 || !rules.every(isEnding)) return undefined;
  return new RegExp(`\\.(?:${rules.map(({ glob }) => glob.nameTexts[1].slice(1)).join('|')})$`);
}

/**
 * Globs for the files that the included folders admit. As in ugrep, there are none, and so no restriction, unless every
 * included folder is given by a path.
 */
function filesInFoldersOf(globs: readonly GlobRule[]): Glob[] {
  const inclusions = globs.filter(({ action, negated }) => action === 'include' && !negated);
  const folders = inclusions.filter(({ target }) => target === 'directories');
  if (folders.length === 0 || !folders.every(({ glob }) => glob.includes('/'))) return [];
  const withPaths = inclusions.filter(({ glob }) => glob.includes('/'));
  return withPaths.map(({ glob, target, caseless }) => new Glob(target === 'files' ? glob : `${glob}/*`, caseless));
}
