import { OptionError } from '../../../base/errors.js';
import { stringOf } from '../../../base/os-string.js';
import { IS_WINDOWS } from '../../../base/system.js';
import { GlobSet } from '../../../glob/glob-set.js';
import { Glob } from '../../../glob/glob.js';
import type { GlobSyntax } from '../../../glob/parse.js';
import type { PathBase } from '../../path-base.js';
import type { RipgrepRules } from '../../spec.js';

export interface Rule {
  readonly glob: Glob;
  readonly negated: boolean;
  readonly isForFolders?: boolean;
}

export type RuleSet = GlobSet<Rule>;

export interface IgnoreFile {
  readonly rules: readonly Rule[];
  /** One for each bad line, which is left out. */
  readonly faults: readonly string[];
}

const SYNTAX: GlobSyntax = { bytes: true, braces: true, ripgrepRules: true, refuses: '[\\' };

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
  return { glob: new Glob(glob, { ...SYNTAX, ...syntax }, written), negated, isForFolders };
}

/** As in ripgrep, the file ends at the first line that is not UTF-8. */
export function parseIgnoreFile(bytes: Buffer, caseless: boolean): IgnoreFile {
  const rules: Rule[] = [];
  const faults: string[] = [];
  const lines = stringOf(bytes)
    .replace(/^\ufeff/, '')
    .split(/\r?\n/);
  for (let at = 0; at < lines.length; at++) {
    if (!lines[at].isWellFormed()) {
      faults.push(`line ${at + 1}: stream did not contain valid UTF-8`);
      break;
    }
    try {
      const rule = parseRule(lines[at], { caseless, refuses: '\\' });
      if (rule) rules.push(rule);
    } catch (error) {
      if (!(error instanceof OptionError)) throw error;
      faults.push(`line ${at + 1}: ${error.message}`);
    }
  }
  return { rules, faults };
}

/** `base` gives paths from the folder to which the rules are anchored. */
export function ruleSetOf(rules: readonly Rule[], base: PathBase): RuleSet {
  return new GlobSet(rules, ({ glob }, path) => glob.matches(base.rebase(path)));
}

/** They see only names. The rule of an excluded type is negated. */
export function ruleSetOfTypes(types: RipgrepRules['types']): RuleSet {
  const rules = types.map(({ glob, action }) => ({
    // A name has no folders, so this changes no result, and lets the text of `*.c` alone decide.
    glob: new Glob(`**/${glob}`, { ...SYNTAX, caseless: IS_WINDOWS }, glob),
    negated: action === 'exclude',
  }));
  return new GlobSet(rules, ({ glob }, _, name) => glob.matches(name));
}
