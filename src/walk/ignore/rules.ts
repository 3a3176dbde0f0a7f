import ignore, { type Ignore } from 'ignore';
import { Glob } from '../globs/glob.js';
import { GlobSet } from '../globs/glob-set.js';

/** The package keeps every answer that it has given, so it is started anew after this many. */
const MOST_ANSWERS = 4096;
/** The package's regexes backtrack, at a cost that multiplies with each `*`. */
const MOST_STARS = 3;
/** A root may bring these into a path. Git drops them, and the package does not. */
const DOT_FOLDERS = /(?<=^|\/)\.\//g;

/** One line of an ignore file. */
class Rule {
  readonly glob: Glob;
  readonly negated: boolean;
  readonly isForFolders: boolean;
  readonly #pattern: string;
  readonly #isCostly: boolean;
  #judge: Ignore | undefined;
  #answers = 0;

  constructor(line: string) {
    this.negated = line.startsWith('!');
    const pattern = withoutClosingSpaces(line.slice(this.negated ? 1 : 0));
    this.isForFolders = pattern.endsWith('/');
    this.#pattern = (this.isForFolders ? pattern.slice(0, -1) : pattern).replace(/^[!#]/, '\\$&');
    this.#isCostly = pattern.split(/\*+/).length - 1 > MOST_STARS;
    this.glob = new Glob(this.#pattern);
  }

  matches(path: string, name: string): boolean {
    if (!this.glob.mayMatch(path)) return false;
    if (this.#isCostly) return this.glob.matches(path, name);
    if (this.#judge === undefined || ++this.#answers % MOST_ANSWERS === 0) {
      // The walk has let the path's folders in already, maybe by another file's rule: `!*/` stops a second verdict.
      this.#judge = ignore({ ignorecase: false, allowRelativePaths: true }).add([this.#pattern, '!*/']);
    }
    return this.#judge.ignores(this.#pattern.includes('/') ? path.replace(DOT_FOLDERS, '') : name);
  }
}

/** The rules of one ignore file. The `ignore` package decides, but sees only the names that a sieve cannot clear. */
export class RuleList {
  readonly #forFiles: GlobSet<Rule>;
  readonly #forFolders: GlobSet<Rule>;

  /** `start` is where, in the paths that it will be asked about, the part below `lead` begins. */
  constructor(lines: readonly string[], lead: string, start: number) {
    const rules = lines.filter((line) => line !== '' && !line.startsWith('#')).map((line) => new Rule(line));
    const fileRules = rules.filter((rule) => !rule.isForFolders);
    const confirm = (rule: Rule, path: string, name: string): boolean => rule.matches(lead + path.slice(start), name);
    this.#forFolders = new GlobSet(rules, confirm);
    this.#forFiles = fileRules.length === rules.length ? this.#forFolders : new GlobSet(fileRules, confirm);
  }

  /** Undefined if no rule speaks of the path. */
  ignores(path: string, name: string, isFolder: boolean): boolean | undefined {
    const rule = (isFolder ? this.#forFolders : this.#forFiles).lastMatch(path, name);
    return rule && !rule.negated;
  }
}

function withoutClosingSpaces(pattern: string): string {
  if (!pattern.endsWith(' ')) return pattern;
  let end = 0;
  for (let at = 0; at < pattern.length; at++) {
    if (pattern[at] === '\\') end = ++at + 1;
    else if (pattern[at] !== ' ') end = at + 1;
  }
  return pattern.slice(0, end);
}
