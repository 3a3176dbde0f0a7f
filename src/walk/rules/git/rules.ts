// The rules of one of git's ignore files. The `ignore` package decides each, but is not asked about a path that its glob
// clears, nor where the plain text of a rule such as `*.o` settles the matter.
import type ignorePackage from 'ignore';
import { OptionError } from '../../../base/errors.js';
import { GlobSet } from '../../../glob/glob-set.js';
import { Glob } from '../../../glob/glob.js';
import { asBytes } from '../../../glob/parse.js';
import { loadPackage } from '../../../package-files.js';
import type { Rebase } from '../../folder.js';

/** A root such as `a/.` puts these into a path. Git drops them, and the package does not. */
const DOT_FOLDERS = /(?<=^|\/)\.\//g;
/** Git drops the spaces that end a rule, but none that is escaped. */
const ESCAPE_OR_CLOSING_SPACES = / +$|(\\.| +)/gs;
/** The package caches every answer, so its matcher is replaced after this many. */
const MAX_CACHED_ANSWERS = 4096;
/** The package's regexes backtrack, at a cost that multiplies with each `**`. */
const MAX_GLOBSTARS = 2;

/** One line of an ignore file. */
class Rule {
  readonly glob: Glob;
  readonly negated: boolean;
  readonly isForFolders: boolean;
  /** Without its `!` and its closing slash. */
  readonly #text: string;
  /** Made on first use, since most rules never match. */
  #matcher: ignorePackage.Ignore | undefined;
  #answers = 0;

  /** Throws an `OptionError` for a rule by which git matches nothing. */
  constructor(line: string, caseless: boolean) {
    this.negated = line.startsWith('!');
    const written = line.slice(this.negated ? 1 : 0).replace(ESCAPE_OR_CLOSING_SPACES, '$1');
    this.isForFolders = written.endsWith('/');
    const text = (this.#text = this.isForFolders ? written.slice(0, -1) : written);
    this.glob = new Glob(text.includes('/') ? text.replace(/^\//, '') : `**/${text}`, {
      caseless,
      bytes: true,
      refuses: '[\\',
    });
  }

  /** `path` leads from the folder of the ignore file, and ends in `name`. */
  matches(path: string, name: string): boolean {
    const subject = this.#text.includes('/') ? path.replace(DOT_FOLDERS, '') : name;
    if (!this.glob.matches(subject)) return false;
    if (this.#text.split('**/').length - 1 > MAX_GLOBSTARS) return true;
    if (this.#matcher === undefined || ++this.#answers % MAX_CACHED_ANSWERS === 0) this.#matcher = this.#compile();
    return this.#matcher.ignores(asBytes(subject));
  }

  #compile(): ignorePackage.Ignore {
    const ignore = loadPackage('ignore') as typeof ignorePackage;
    // CR LF protects a CR that ends the rule. `!*/` keeps the package from ignoring a path for its folders, which the
    // walk has already decided on, with the rules of all files.
    const rules = `${asBytes(this.#text).replace(/^[!#]/, '\\$&')}\r\n!*/`;
    return ignore({ ignorecase: this.glob.syntax.caseless === true, allowRelativePaths: true }).add(rules);
  }
}

/** `rebase` gives paths from the folder to which the rules are anchored. */
export function ruleSetOf(lines: readonly string[], rebase: Rebase, caseless: boolean): GlobSet<Rule> {
  const rules = lines.flatMap((line) => {
    try {
      return line === '' || line.startsWith('#') ? [] : new Rule(line, caseless);
    } catch (error) {
      if (!(error instanceof OptionError)) throw error;
      return [];
    }
  });
  return new GlobSet(rules, (rule, path, name) => rule.matches(rebase(path), name));
}
