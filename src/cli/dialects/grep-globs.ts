// GNU grep's --include and --exclude. They see only the name of a file in a directory, but more of an operand.
import { statSync } from 'node:fs';
import type { ListReader } from '../../options/lists.js';
import { Glob } from '../../glob/glob.js';
import { baseName, ignoringSystemErrors, locateFrom, looksLikeGlob, withSlashes } from '../../base/location.js';
import type { GlobRule, WalkSpec } from '../../walk/spec.js';
import type { GrepSettings } from './grep-options.js';

function exclusion(glob: string, target: GlobRule['target'], negated = false): GlobRule {
  return { glob: withSlashes(glob), action: 'exclude', target, caseless: false, negated };
}

/**
 * In GNU grep the last rule that matches a file decides, and a file that none matches is skipped only if the first
 * rule is an --include. That is the same as a list of exclusions in which each --include is negated.
 */
export function grepGlobs({ nameRules }: GrepSettings, lists: ListReader): GlobRule[] {
  const rules = nameRules.flatMap(({ kind, text }) => {
    if (kind === 'exclude-dir') return [exclusion(withSlashes(text).replace(/(?<=[^/])\/+$/, ''), 'directories')];
    const globs = kind === 'exclude-from' ? lists.lines(text).map((line) => line.trimEnd()) : [text];
    return globs.filter((glob) => glob !== '').map((glob) => exclusion(glob, 'files', kind === 'include'));
  });
  const startsWithInclude = rules.find(({ target }) => target === 'files')?.negated;
  return startsWithInclude ? [exclusion('*', 'files'), ...rules] : rules;
}

/** Drops the operands that the rules exclude, and then the rules with a `/`, which no name in a directory can match. */
export function applyGlobsToOperands(walk: WalkSpec): WalkSpec {
  if (walk.globs.length === 0) return walk;
  const locate = locateFrom(walk.cwd);
  const rules = walk.globs.map((rule) => ({
    ...rule,
    matcher: new Glob(rule.glob, { caseless: rule.caseless, crossesSlashes: true }),
  }));
  const isExcluded = (operand: string): boolean => {
    const stats = operand === '' || operand === '-' ? undefined : ignoringSystemErrors(() => statSync(locate(operand)));
    if (stats === undefined) return false;
    const target = stats.isDirectory() ? 'directories' : 'files';
    const texts = suffixesOf(operand);
    const rule = rules.findLast((rule) => rule.target === target && texts.some((text) => rule.matcher.matches(text)));
    return rule?.negated === false;
  };
  const roots = walk.roots.filter((root) => !isExcluded(root));
  // What the walk expands has not been filtered here.
  const behavior = { ...walk.behavior, filtersRoots: walk.expandGlobs && roots.some(looksLikeGlob) };
  return { ...walk, roots, behavior, globs: walk.globs.filter(({ glob }) => !glob.includes('/')) };
}

/** The operand, and each part of it that follows a slash or a drive. One closing slash stays, so `src` does not match `src/`. */
function suffixesOf(operand: string): string[] {
  const path = operand.replace(/(?<=[^/]\/)\/+$/, '');
  return [path, baseName(path) || path, ...[...path.matchAll(/\/(?!\/)/g)].map(({ index }) => path.slice(index + 1))];
}
