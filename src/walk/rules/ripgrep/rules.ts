import { OptionError } from '../../../base/errors.js';
import { baseName, foldCase, locateFrom, realPathOf, withSlashes } from '../../../base/location.js';
import { stringOf } from '../../../base/os-string.js';
import { IS_WINDOWS } from '../../../base/system.js';
import { GlobSet } from '../../../glob/glob-set.js';
import { Glob } from '../../../glob/glob.js';
import type { GlobSyntax } from '../../../glob/parse.js';
import type { Rebase } from '../../folder.js';
import type { Override, RipgrepRules } from '../../spec.js';

export interface Rule {
  readonly glob: Glob;
  readonly negated: boolean;
  readonly isForFolders?: boolean;
}

/** True to exclude a path, false to include it, and undefined if it has no say. */
export type Filter = (path: string, name: string, isFolder: boolean) => boolean | undefined;

const SYNTAX: GlobSyntax = { bytes: true, braces: true, ripgrepRules: true, refuses: '[\\' };

/** One line of an ignore file; undefined for a comment or a blank line. Throws an `OptionError` for a bad glob. */
function parseRule(line: string, syntax: GlobSyntax): Rule | undefined {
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

/** A bad line is left out, and has a fault. As in ripgrep, the file ends at the first line that is not UTF-8. */
export function parseIgnoreFile(bytes: Buffer, caseless: boolean): { rules: Rule[]; faults: string[] } {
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

/** `rebase` gives paths from the folder to which the rules are anchored. */
export function ruleSetOf(rules: readonly Rule[], rebase: Rebase): GlobSet<Rule> {
  return new GlobSet(rules, ({ glob }, path) => glob.matches(rebase(path)));
}

/** It changes only the paths that start with the working directory, or with `./`. */
export function fromWorkingDirectory(cwd: string | undefined): Rebase {
  const top = cwd && withSlashes(cwd).replace(/\/?$/, '/');
  return (path) =>
    top && foldCase(path).startsWith(foldCase(top)) ? path.slice(top.length) : path.replace(/^\.\//, '');
}

/** The globs of -g and --pre-glob. Throws an `OptionError` for a bad one. */
export function filterOfOverrides(overrides: readonly Override[], cwd: string | undefined): Filter | undefined {
  const rules = overrides.flatMap(
    ({ glob, caseless }) => parseRule(withSlashes(glob), { caseless: caseless || IS_WINDOWS }) ?? [],
  );
  return rules.length > 0 ? filterOf(rules, fromWorkingDirectory(realPathOf(locateFrom(cwd)('')))) : undefined;
}

export function filterOfTypes(types: RipgrepRules['types']): Filter | undefined {
  const rules = types.map(({ glob, action }) => ({
    // A name has no folders, so this changes no result, and lets the text of `*.c` alone decide.
    glob: new Glob(`**/${glob}`, { ...SYNTAX, caseless: IS_WINDOWS }, glob),
    negated: action === 'exclude',
  }));
  return rules.length > 0 ? filterOf(rules, baseName) : undefined;
}

/** A negated rule excludes. If any rule includes, a file that none matches is excluded too. */
function filterOf(rules: readonly Rule[], rebase: Rebase): Filter {
  const set = ruleSetOf(rules, rebase);
  const forOtherFiles = rules.some((rule) => !rule.negated) || undefined;
  return (path, name, isFolder) =>
    set.lastMatch(path, name, isFolder)?.negated ?? (isFolder ? undefined : forOtherFiles);
}
