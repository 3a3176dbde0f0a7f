import { locateFrom, realPathOf, withSlashes } from '../../../base/location.js';
import { IS_WINDOWS } from '../../../base/system.js';
import { PathBase } from '../../path-base.js';
import type { Override } from '../../spec.js';
import { parseRule, type Rule, type RuleSet, ruleSetOf } from './rules.js';

/** Gives the paths below `prefix` from the working directory, if they start with that or with `./`. */
export function baseOfWorkingDirectory(prefix: string, cwd: string | undefined): PathBase {
  const top = cwd && withSlashes(cwd).replace(/\/?$/, '/');
  const fold = (path: string): string => (IS_WINDOWS ? path.toLowerCase() : path);
  return new PathBase(
    prefix,
    top && fold(prefix).startsWith(fold(top)) ? prefix.slice(top.length) : prefix.replace(/^\.\//, ''),
  );
}

/** The globs of ripgrep's -g and --pre-glob. */
export class Overrides {
  /** A file that no glob matches is left out. */
  readonly excludesOtherFiles: boolean;
  readonly #rules: readonly Rule[];
  readonly #cwd: string | undefined;
  #lastUsed: { readonly prefix: string; readonly rules: RuleSet | undefined } | undefined;

  /** Throws an `OptionError` for a bad glob. */
  constructor(overrides: readonly Override[], cwd: string | undefined) {
    this.#rules = overrides.flatMap(
      ({ glob, caseless }) => parseRule(withSlashes(glob), { caseless: caseless || IS_WINDOWS }) ?? [],
    );
    this.#cwd = realPathOf(locateFrom(cwd)(''));
    this.excludesOtherFiles = this.#rules.some((rule) => !rule.negated);
  }

  /** The rules for the paths that start with `prefix`. Undefined if there are none. */
  below(prefix: string): RuleSet | undefined {
    if (this.#rules.length > 0 && this.#lastUsed?.prefix !== prefix) {
      this.#lastUsed = { prefix, rules: ruleSetOf(this.#rules, baseOfWorkingDirectory(prefix, this.#cwd)) };
    }
    return this.#lastUsed?.rules;
  }

  selectsFile(path: string): boolean {
    const nameStart = path.lastIndexOf('/') + 1;
    const rule = this.below(path.slice(0, nameStart))?.lastMatch(path, path.slice(nameStart));
    return rule ? !rule.negated : !this.excludesOtherFiles;
  }
}
