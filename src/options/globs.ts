import type { GlobRule } from '../walk/spec.js';

/** The rule for a glob as it was typed, where a final `/` means directories. */
export function globRule(text: string, action: GlobRule['action']): GlobRule {
  let end = text.length;
  while (end > 1 && text[end - 1] === '/') end--;
  const target = end < text.length ? 'directories' : 'files';
  return { glob: text.slice(0, end), action, target, caseless: false, negated: false };
}

/** The rules in the lines of a file of globs. As in an ignore file, an exclusion is also one of directories. */
export function globRulesOfList(lines: readonly string[], action: GlobRule['action']): GlobRule[] {
  return lines.flatMap((line) => {
    const text = line.trimEnd().endsWith('\\') ? line.trimStart() : line.trim();
    if (text === '' || text.startsWith('#')) return [];
    const negated = text.startsWith('!');
    const rule = { ...globRule(negated ? text.slice(1) : text, action), negated };
    return action === 'exclude' && rule.target === 'files' ? [rule, { ...rule, target: 'directories' }] : [rule];
  });
}
