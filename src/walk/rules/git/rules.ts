import { GlobSet } from '../../../glob/glob-set.js';
import { Glob } from '../../../glob/glob.js';
import type { PathBase } from '../../path-base.js';
import { compileIgnorePattern, type IgnorePattern } from './pattern.js';

/** A root such as `a/.` puts these into a path. Git drops them, and the `ignore` package does not. */
const DOT_FOLDERS = /(?<=^|\/)\.\//g;

/** One line of an ignore file. */
class Rule {
  /** Only a prefilter: it gives the plain text that a match must hold, in lower case if case is ignored. */
  readonly glob: Glob;
  readonly negated: boolean;
  readonly isForFolders: boolean;
  readonly #text: string;
  readonly #ignoresCase: boolean;
  /** Compiled on first use, since most rules never meet a name that passes the prefilter. */
  #pattern: IgnorePattern | undefined;

  constructor(line: string, ignoresCase: boolean) {
    this.negated = line.startsWith('!');
    const text = withoutClosingSpaces(line.slice(this.negated ? 1 : 0));
    this.isForFolders = text.endsWith('/');
    this.#text = this.isForFolders ? text.slice(0, -1) : text;
    this.#ignoresCase = ignoresCase;
    this.glob = new Glob(ignoresCase ? asciiLowerCase(this.#text) : this.#text);
  }

  matches(path: string): boolean {
    if (!this.glob.mayMatch(this.#ignoresCase ? asciiLowerCase(path) : path)) return false;
    this.#pattern ??= compileIgnorePattern(this.#text, this.#ignoresCase);
    const isAnchored = this.#text.includes('/');
    return this.#pattern.matches(isAnchored ? path.replace(DOT_FOLDERS, '') : path.slice(path.lastIndexOf('/') + 1));
  }
}

/** The rules of one ignore file. The `ignore` package decides each, but is not asked about names that cannot match. */
export class RuleList {
  readonly #forFiles: GlobSet<Rule>;
  readonly #forFolders: GlobSet<Rule>;
  readonly #ignoresCase: boolean;

  /** `base` gives paths from the folder to which the rules are anchored. */
  constructor(lines: readonly string[], base: PathBase, ignoresCase: boolean) {
    const rules = lines
      .filter((line) => line !== '' && !line.startsWith('#'))
      .map((line) => new Rule(line, ignoresCase));
    const fileRules = rules.filter((rule) => !rule.isForFolders);
    const confirm = (rule: Rule, path: string): boolean => rule.matches(base.rebase(path));
    this.#forFolders = new GlobSet(rules, confirm);
    this.#forFiles = fileRules.length === rules.length ? this.#forFolders : new GlobSet(fileRules, confirm);
    this.#ignoresCase = ignoresCase;
  }

  /** Undefined if no rule matches the path. */
  ignores(path: string, name: string, isFolder: boolean): boolean | undefined {
    const rules = isFolder ? this.#forFolders : this.#forFiles;
    const rule = rules.lastMatch(path, this.#ignoresCase ? asciiLowerCase(name) : name);
    return rule && !rule.negated;
  }
}

const UPPER_CASE = /[A-Z]+/g;

function asciiLowerCase(text: string): string {
  return text.toLowerCase() === text ? text : text.replace(UPPER_CASE, (letters) => letters.toLowerCase());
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
