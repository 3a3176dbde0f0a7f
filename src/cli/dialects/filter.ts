// `filter`: standard input alone is read, and every operand is a pattern.
import { LF } from '../../base/utf8.js';
import { GNU_BEHAVIOR } from '../../options/behaviors/gnu.js';
import { UGREP_BEHAVIOR } from '../../options/behaviors/ugrep.js';
import { option, type OptionGroup } from '../../options/option.js';
import { resolvePlan } from '../../options/resolve.js';
import { defaultSettings, type Settings } from '../../options/settings.js';
import { wholeNumber } from '../../options/values.js';
import type { FilterRows, OutputSpec } from '../../output/spec.js';
import type { Invocation } from '../invocation.js';
import { search } from '../search.js';
import { runDialect, ugrepOption } from './dialect.js';

interface FilterSettings extends Settings {
  prefix?: string;
  nullOutput?: boolean;
  rows?: FilterRows['kind'];
}

const declare = option<FilterSettings>;

const GROUPS: readonly OptionGroup<FilterSettings>[] = [
  {
    title: 'Matching',
    options: [
      ...['syntax', 'ignore-case', 'word-regexp', 'line-regexp', 'invert-match'].map((name) => ugrepOption(name)),
      declare('-m --max-count=NUM', 'Stop after NUM selected lines.', (s, n) => (s.maxCount = wholeNumber(n))),
      declare('-0 --null-input', 'Lines of input end in a NUL.', (s) => (s.nullData = true)),
    ],
  },
  {
    title: 'Output',
    options: [
      ugrepOption('count', { help: 'Show only the number of selected lines.' }),
      ugrepOption('quiet', { help: 'Show nothing but the prefix, if there is one and a line is selected.' }),
      ugrepOption('line-number'),
      declare('-N --all-lines', 'Show every line with its number, behind + if it is selected and - if not.', (s) => {
        s.rows ??= 'signs';
      }),
      declare('--report', 'Show every line with its number and offset, and a # row for each match.', (s) => {
        s.rows = 'report';
      }),
      declare('-p --prefix=PREFIX', 'Start each line with PREFIX and a colon.', (s, text) => (s.prefix = text)),
      declare('-z --null-output', 'Lines of output end in a NUL.', (s) => (s.nullOutput = true)),
      ugrepOption('line-buffered'),
    ],
  },
];

function outputOf(given: OutputSpec, settings: FilterSettings, patterns: readonly string[]): OutputSpec {
  const { prefix, rows, syntax } = settings;
  return {
    ...given,
    // The prefix is printed as the input's name. Under -z, counts and names must end in a NUL, as they do in ugrep.
    behavior: UGREP_BEHAVIOR.output.printing,
    report: given.report === 'quiet' && prefix ? 'files-with-matches' : given.report,
    withFilename: prefix !== undefined,
    lineNumber: given.lineNumber || rows !== undefined,
    byteOffset: rows === 'report',
    rows:
      rows === 'report'
        ? { kind: rows, syntax: syntax === 'perl' ? 'pcre' : syntax, patterns }
        : rows && { kind: rows },
    contextSeparator: ':',
    terminator: settings.nullOutput ? 0 : LF,
  };
}

async function run(settings: FilterSettings, invocation: Invocation): Promise<number> {
  // As in grep, each line of an operand is a pattern.
  const patterns = settings.paths.flatMap((operand) => operand.split('\n'));
  const clauses = [patterns.map((text) => ({ text, role: 'match' }) as const)];
  const label = settings.prefix ?? settings.label;
  const plan = await resolvePlan({ ...settings, clauses, paths: ['-'], label }, invocation.surroundings);
  const pattern = { ...plan.pattern, captures: settings.rows === 'report' };
  const select = { ...plan.select, stopsAtMaxCount: true };
  const output = outputOf(plan.output, settings, patterns);
  return search({ ...plan, pattern, select, output }, { ...settings, quiet: false }, invocation);
}

export function runFilter(invocation: Invocation): Promise<number> {
  return runDialect(invocation, {
    original: 'a line filter',
    usage: '[OPTIONS] [PATTERN...]',
    groups: GROUPS,
    settings: { ...defaultSettings(), behavior: GNU_BEHAVIOR, emptyMatches: true, binaryFiles: 'text', color: 'never' },
    run,
  });
}
