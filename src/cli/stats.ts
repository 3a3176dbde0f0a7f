// The report of --stats.
import type { IndexStats } from '../index/query/consult.js';
import type { PatternSpec, PatternTerm } from '../pattern/spec.js';
import type { SearchResult } from '../schedule/hooks.js';
import type { Plan } from '../schedule/plan.js';
import type { GlobRule } from '../walk/spec.js';
import { formatCount, formatSize } from '../output/amounts.js';
import { describeLeftOut } from '../output/left-out.js';
import type { Invocation } from './invocation.js';
import { printResult, escapeControls, writeError } from './messages.js';

const MAX_TERMS_SHOWN = 10;
const ROLE_WORDS: Record<PatternTerm['role'], string> = { match: '', not: 'not ', negative: 'passing over ' };

function describeWork({ select }: Plan, result: SearchResult, milliseconds: number): string[] {
  const { totals, threads, index, stoppedEarly } = result;
  const leftOut = describeLeftOut(result.leftOut);
  const { sourcesSearched, sourcesSelected, directories, count, bytes } = totals;
  const where = directories > 0 ? ` in ${formatCount(directories, 'directory', 'directories')}` : '';
  const share = sourcesSearched > 0 ? Number(((100 * sourcesSelected) / sourcesSearched).toFixed(2)) : 0;
  const selected = select.unit === 'lines' ? formatCount(count, 'line') : formatCount(count, 'match', 'matches');
  const searched = `${formatCount(sourcesSearched, 'file')}${where} in ${milliseconds / 1000} seconds`;
  return [
    `Searched ${searched} with ${formatCount(threads, 'thread')}: ${sourcesSelected} matching (${share}%)`,
    `Read ${formatSize(bytes)} and selected ${selected}`,
    ...(leftOut ? [`The search ${leftOut}`] : []),
    ...(stoppedEarly ? ['The search stopped at its limit'] : []),
    ...(index ? describeIndex(index) : []),
  ];
}

function describeIndex({ skipped, falseHits, watcherFailure }: IndexStats): string[] {
  return [
    `The index skipped ${formatCount(skipped, 'file')} and gave ${formatCount(falseHits, 'false hit')}`,
    watcherFailure === undefined ? 'The watcher answered' : `The watcher did not answer: ${watcherFailure}`,
  ];
}

function describeGlob({ action, target, glob, negated, caseless }: GlobRule): string {
  const rule = `--${action}${target === 'directories' ? '-dir' : ''}="${negated ? '!' : ''}${glob}"`;
  return caseless ? `${rule} in either case` : rule;
}

function describeFiles({ walk, input }: Plan): string[] {
  const rules = [
    walk.maxDepth === Infinity ? '--recursive' : `--max-depth=${walk.maxDepth}`,
    walk.minDepth > 1 && `--min-depth=${walk.minDepth}`,
    walk.hidden ? '--hidden' : '--no-hidden',
    walk.minSize > 0 && `--min-size=${walk.minSize}`,
    walk.maxSize < Infinity && `--max-size=${walk.maxSize}`,
    ...walk.ignoreFiles.map((name) => `--ignore-files="${name}"`),
    ...walk.globs.map(describeGlob),
    ...input.magic.include.map((magic) => `--file-magic="${magic}"`),
    ...input.magic.exclude.map((magic) => `--file-magic="!${magic}"`),
    ...walk.includeFileSystems.map((mount) => `--include-fs="${mount}"`),
    ...walk.excludeFileSystems.map((mount) => `--exclude-fs="${mount}"`),
  ];
  return ['Files were chosen by:', ...rules.filter(Boolean).map((rule) => `  ${rule}`)];
}

function describeClause(terms: readonly PatternTerm[]): string {
  const shown = terms.slice(0, MAX_TERMS_SHOWN).map(({ role, text }) => `${ROLE_WORDS[role]}"${text}"`);
  if (terms.length > shown.length) shown.push(`${terms.length - shown.length} more`);
  return shown.join(' or ') || 'nothing';
}

function describePatterns({ clauses, scope, boolean }: PatternSpec): string[] {
  return [
    `${scope === 'files' ? 'Files' : 'Lines'} had to match${boolean ? ' the query' : ''}:`,
    ...clauses.map((terms, i) => `  ${i > 0 ? 'and ' : ''}${describeClause(terms)}`),
  ];
}

/** With a format other than text, the report goes to standard error, so that the output still parses. */
export function printStats(plan: Plan, result: SearchResult, milliseconds: number, invocation: Invocation): void {
  const lines = [
    ...describeWork(plan, result, milliseconds),
    ...describeFiles(plan),
    ...describePatterns(plan.pattern),
  ];
  const text = `\n${lines.map(escapeControls).join('\n')}\n`;
  if (plan.output.style.kind === 'text') printResult(invocation, text);
  else writeError(invocation, text);
}
