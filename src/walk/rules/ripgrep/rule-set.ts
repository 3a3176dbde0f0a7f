import { GlobSet } from '../../../glob/glob-set.js';
import { longestOf } from '../../../glob/glob.js';
import type { PathBase } from '../../path-base.js';
import { isPlain, matchesGlob, nameLiteralsOf, splitAtLastChoice } from '../../../glob/glob-match.js';
import { asBytes, type GlobSyntax, parseGlob, type Token } from '../../../glob/glob-syntax.js';

export interface Rule {
  readonly tokens: readonly Token[];
  readonly caseless: boolean;
  readonly negated: boolean;
  readonly isForFolders: boolean;
}

/** A rule, or one branch of its braces. */
interface Branch {
  readonly rule: Rule;
  readonly glob: { readonly nameLiterals: readonly string[] };
  readonly tokens: readonly Token[];
  readonly longestLiteral: string;
  readonly isPlain: boolean;
}

/** One line of an ignore file; undefined for a comment or a blank line. Throws an `OptionError` for a bad glob. */
export function parseRule(line: string, syntax: GlobSyntax): Rule | undefined {
  const written = line.endsWith('\\ ') ? line : line.trimEnd();
  if (written === '' || written.startsWith('#')) return undefined;
  const negated = written.startsWith('!');
  let glob = written.slice(negated ? 1 : 0);
  const isFromTop = glob.startsWith('/');
  if (isFromTop) glob = glob.slice(1);
  const isForFolders = glob.endsWith('/');
  if (isForFolders) glob = glob.replace(/\\?\/$/, '');
  if (!isFromTop && !glob.includes('/') && glob !== '**') glob = `**/${glob}`;
  // A closing `**` stands for what is inside a folder, not for the folder.
  if (glob.endsWith('/**')) glob += '/*';
  return { tokens: parseGlob(glob, syntax, written), caseless: syntax.caseless, negated, isForFolders };
}

/** Finds the last of a list of rules that matches a path. */
export class RuleSet {
  readonly #forFiles: GlobSet<Branch>;
  readonly #forFolders: GlobSet<Branch>;
  /** Some rule ignores case, so all are looked up by names in lower case. */
  readonly #foldsNames: boolean;

  /** `base` gives paths from the folder to which the rules are anchored. Without it, only a path's last name counts. */
  constructor(rules: readonly Rule[], base?: PathBase) {
    this.#foldsNames = rules.some((rule) => rule.caseless);
    const branches = rules.flatMap((rule) =>
      splitAtLastChoice(rule.tokens).map((tokens) => this.#branchOf(rule, tokens)),
    );
    const confirm = (branch: Branch, path: string): boolean =>
      branch.isPlain || matches(branch, base ? base.rebase(path) : path.slice(path.lastIndexOf('/') + 1));
    const forFiles = branches.filter(({ rule }) => !rule.isForFolders);
    this.#forFolders = new GlobSet(branches, confirm);
    this.#forFiles = forFiles.length === branches.length ? this.#forFolders : new GlobSet(forFiles, confirm);
  }

  /** `name` is the last name in `path`, as `asBytes` gives it. */
  lastMatch(path: string, name: string, isFolder: boolean): Rule | undefined {
    const branches = isFolder ? this.#forFolders : this.#forFiles;
    return branches.lastMatch(path, this.#foldsNames ? name.toLowerCase() : name)?.rule;
  }

  #branchOf(rule: Rule, tokens: readonly Token[]): Branch {
    const literals = nameLiteralsOf(tokens);
    return {
      rule,
      glob: { nameLiterals: this.#foldsNames ? literals.map((text) => text.toLowerCase()) : literals },
      tokens,
      longestLiteral: longestOf(['', ...tokens.map((token) => (token.kind === 'text' ? token.text : ''))]),
      isPlain: rule.caseless === this.#foldsNames && isPlain(tokens),
    };
  }
}

function matches({ rule, tokens, longestLiteral }: Branch, path: string): boolean {
  const text = rule.caseless ? asBytes(path).toLowerCase() : asBytes(path);
  return text.includes(longestLiteral) && matchesGlob(tokens, text);
}
