import type { MemberChoice } from '../input/hooks.js';
import { Glob } from './globs/glob.js';
import { GlobSieve } from './globs/sieve.js';
import type { GlobRule, WalkSpec } from './spec.js';

export type NameSpec = Pick<WalkSpec, 'globs' | 'hidden' | 'selectsByMagic' | 'opensArchives'>;

interface Rule {
  readonly glob: Glob;
  readonly negated: boolean;
}

const DOT = 0x2e;
const SPELLS_HIDDEN_NAME = /(^|\/)\.(?!\.?\/)/;
const ARCHIVE_NAME =
  /\.(7z|zipx?|t(az|gz|pz|b2|bz2?|z2|lz|xz|zst)|(tar|pax|cpio)(\.(gz|z|bz[23]?|bzip2|lzma|xz|lz4|zstd?|br))?)$/i;

/** Selects files, folders and the members of archives by their names. */
export class NameFilter {
  readonly #spec: NameSpec;
  readonly #showsHidden: boolean;
  readonly #excludedFiles: GlobSieve<Rule> | undefined;
  readonly #includedFiles: GlobSieve<Rule> | undefined;
  /** Set when a file's ending is all that matters, as under -t and -O. */
  readonly #endings: RegExp | undefined;
  readonly #excludedFolders: GlobSieve<Rule> | undefined;
  readonly #includedFolders: readonly Rule[];

  constructor(spec: NameSpec) {
    const rulesFor = (action: GlobRule['action'], target: GlobRule['target']): Rule[] =>
      spec.globs
        .filter((rule) => rule.action === action && rule.target === target)
        .map(({ glob, caseless, negated }) => ({ glob: new Glob(glob, caseless), negated }));
    this.#spec = spec;
    this.#showsHidden = spec.hidden || spec.globs.some(asksForHidden);
    this.#excludedFiles = sieveOf(rulesFor('exclude', 'files'));
    const included = rulesFor('include', 'files');
    this.#includedFiles = sieveOf(included);
    if (!this.#excludedFiles && !spec.opensArchives && !spec.selectsByMagic) this.#endings = endingsOf(included);
    this.#excludedFolders = sieveOf(rulesFor('exclude', 'directories'));
    this.#includedFolders = rulesFor('include', 'directories');
  }

  hides(name: string): boolean {
    return !this.#showsHidden && name.charCodeAt(0) === DOT;
  }

  /** `path` ends in `name`. An exclusion outranks an inclusion. */
  selectFile(path: string, name: string): MemberChoice {
    if (this.#endings !== undefined) return this.#endings.test(name) ? 'yes' : 'no';
    if (this.#excludedFiles?.lastMatch(path, name)?.negated === false) return 'no';
    if (this.#includedFiles === undefined && !this.#spec.selectsByMagic) return 'yes';
    if (this.#includedFiles?.lastMatch(path, name)?.negated === false) return 'yes';
    if (this.#spec.opensArchives && ARCHIVE_NAME.test(name)) return 'yes';
    return this.#spec.selectsByMagic ? 'if-magic' : 'no';
  }

  selectsFolder(path: string, name: string): boolean {
    if (this.#excludedFolders?.lastMatch(path, name)?.negated === false) return false;
    if (this.#includedFolders.length === 0) return true;
    // A glob such as `src/lib` also lets in the way to that folder, and all below it.
    const applies = ({ glob, negated }: Rule): boolean =>
      glob.isAnchored && !negated ? glob.touches(path) : glob.matches(path, name);
    return this.#includedFolders.findLast(applies)?.negated === false;
  }

  /** As in ugrep, globs for folders do not reach into archives. */
  selectMember(path: string): MemberChoice {
    const name = path.slice(path.lastIndexOf('/') + 1);
    return this.hides(name) ? 'no' : this.selectFile(path, name);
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

function sieveOf(rules: readonly Rule[]): GlobSieve<Rule> | undefined {
  if (rules.length === 0) return undefined;
  return new GlobSieve(rules, ({ glob }, path, name) => glob.isPlain || glob.matches(path, name));
}
