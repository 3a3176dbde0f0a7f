import { withSlashes } from '../base/location.js';
import { expandBraces } from '../glob/braces.js';
import type { GlobRule } from '../walk/spec.js';

export { splitGlobList } from '../glob/braces.js';

/** The rule for a glob as it was typed, where a final `/` means directories. */
export function globRule(typed: string, action: GlobRule['action']): GlobRule {
  const text = withSlashes(typed);
  let end = text.length;
  while (end > 1 && text[end - 1] === '/') end--;
  const target = end < text.length ? 'directories' : 'files';
  return { glob: text.slice(0, end), action, target, caseless: false, negated: false };
}

/** A rule for each glob that the rule's braces stand for. The rule itself stays, for names that hold braces. */
export function withBracesExpanded(rule: GlobRule): GlobRule[] {
  if (!rule.glob.includes('{')) return [rule];
  const expansions = expandBraces(rule.glob).filter((text) => text !== rule.glob && text !== '');
  const ruleFor = (text: string): GlobRule => {
    const { glob, target } = globRule(rule.target === 'directories' ? `${text}/` : text, rule.action);
    return { ...rule, glob, target };
  };
  return [rule, ...expansions.map(ruleFor)];
}

/** The rules in the lines of a file of globs. As in an ignore file, an exclusion applies to directories too. */
export function globRulesOfList(lines: readonly string[], action: GlobRule['action']): GlobRule[] {
  return lines.flatMap((line) => {
    const text = withSlashes(line.trimEnd()).endsWith('\\') ? line.trimStart() : line.trim();
    if (text === '' || text.startsWith('#')) return [];
    const negated = text.startsWith('!');
    const rule = { ...globRule(negated ? text.slice(1) : text, action), negated };
    return action === 'exclude' && rule.target === 'files' ? [rule, { ...rule, target: 'directories' }] : [rule];
  });
}
