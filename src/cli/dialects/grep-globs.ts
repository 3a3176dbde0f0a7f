// GNU's --include and --exclude, in terms of the walker's rules.
import type { ListReader } from '../../options/lists.js';
import { Glob } from '../../walk/globs/glob.js';
import type { GlobRule } from '../../walk/spec.js';
import type { GrepSettings } from './grep-options.js';

function exclusion(glob: string, target: GlobRule['target'], negated = false): GlobRule {
  return { glob, action: 'exclude', target, caseless: false, negated };
}

/** Inside a directory only names are compared, so a glob with a `/` can match nothing but the end of an operand. */
function narrowed(rule: GlobRule, operands: readonly string[]): GlobRule[] {
  if (!rule.glob.includes('/')) return [rule];
  const [whole, ending] = [rule.glob, `**/${rule.glob}`].map((glob) => new Glob(glob, false));
  const matched = operands.filter((operand) => whole.matches(operand, operand) || ending.matches(operand, operand));
  return matched.map((operand) => ({ ...rule, glob: operand.replace(/[*?[\\]/g, '\\$&') }));
}

/**
 * The last rule that matches a file decides, and a file that none matches is skipped only if the first is an --include.
 * That is a list of exclusions, some of which take earlier ones back.
 */
export function grepGlobs({ nameRules, paths }: GrepSettings, lists: ListReader): GlobRule[] {
  const rules = nameRules.flatMap(({ kind, text }) => {
    if (kind === 'exclude-dir') return [exclusion(text.replace(/(?<=[^/])\/+$/, ''), 'directories')];
    const globs = kind === 'exclude-from' ? lists.lines(text).map((line) => line.trimEnd()) : [text];
    return globs.filter((glob) => glob !== '').map((glob) => exclusion(glob, 'files', kind === 'include'));
  });
  const startsWithInclude = rules.find(({ target }) => target === 'files')?.negated;
  return [...(startsWithInclude ? [exclusion('*', 'files')] : []), ...rules.flatMap((rule) => narrowed(rule, paths))];
}
