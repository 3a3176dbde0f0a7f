// The pcregrep dialect, which follows version 8.39: it turns that tool's options into a search plan.
import { OptionError } from '../../base/errors.js';
import { CR } from '../../base/utf8.js';
import { PCREGREP_BEHAVIOR } from '../../options/behaviors/pcregrep.js';
import { ListReader } from '../../options/lists.js';
import { resolvePlan } from '../../options/resolve.js';
import { defaultSettings } from '../../options/settings.js';
import type { Environment } from '../../options/surroundings.js';
import type { OutputSpec, PcregrepRows } from '../../output/spec.js';
import type { Newline, PatternSpec, PatternTerm, Syntax } from '../../pattern/spec.js';
import type { Plan } from '../../schedule/plan.js';
import type { NameRegexes, WalkSpec } from '../../walk/spec.js';
import { EXIT_NOT_FOUND, type Invocation } from '../invocation.js';
import { search } from '../search.js';
import { runDialect } from './dialect.js';
import { PCREGREP_GROUPS, type PcregrepSettings } from './pcregrep-options.js';

/** What separates the strings of a -F pattern under each -N. */
const STRING_SEPARATORS: Record<Newline, RegExp> = {
  lf: /\n/,
  cr: /\r/,
  nul: /\0/,
  crlf: /\r\n/,
  anycrlf: /\r\n|[\r\n]/,
  any: /\r\n|[\n-\r\x85\u2028\u2029]/,
};
const LATIN_1_LOCALE = /\.(iso[-_]?8859[-_]?1|latin-?1)(@|$)/i;

// prettier-ignore
function startingSettings(): PcregrepSettings {
  return {
    ...defaultSettings(),
    behavior: PCREGREP_BEHAVIOR,
    syntax: 'perl', ascii: true, emptyMatches: true, directories: 'skip', hidden: true,
    follow: 'all', color: 'never',
    newline: 'lf', shownGroups: [], groupJoiner: '', fileOffsets: false, lineOffsets: false, fileLists: [],
    nameRules: [],
  };
}

/** The lines of a file that are not blank, without the blanks at their ends, each with its `FILE:LINE`. */
function termsOf(file: string, syntax: Syntax, lists: ListReader): PatternTerm[] {
  return lists.lines(file, true).flatMap((line, index) => {
    const text = line.replace(/(?<![\t-\r ])[\t-\r ]+$/, '');
    return text === '' ? [] : { text, syntax, role: 'match', origin: `${file}:${index + 1}` };
  });
}

function rowsOf({ shownGroups, groupJoiner, fileOffsets, lineOffsets }: PcregrepSettings): PcregrepRows | undefined {
  const asked: PcregrepRows[] = [];
  if (shownGroups.length > 0) asked.push({ kind: 'groups', groups: shownGroups, separator: groupJoiner });
  if (fileOffsets) asked.push({ kind: 'file-offsets' });
  if (lineOffsets) asked.push({ kind: 'line-offsets' });
  if (asked.length > 1) throw new OptionError('only one of -o, --file-offsets and --line-offsets can be given');
  return asked.at(0);
}

/** Wraps a pattern in `before` and `after`. Leading settings such as `(*UTF8)` stay in front. */
function enclosed(term: PatternTerm, before: string, after: string): PatternTerm {
  const regex = term.syntax === 'fixed' ? term.text.replace(/[^\w\x80-\uffff]/g, '\\$&') : term.text;
  const text = regex.replace(/^(?:\(\*[\w=]+\))*/, (settings) => settings + before) + after;
  return { ...term, text, syntax: 'perl' };
}

/** The text that -x and -w put around a pattern, in the cases where `PatternSpec.extent` would match differently. */
function enclosureOf({ wholeLines, wholeWords, multiline, newline, syntax }: PcregrepSettings): string[] {
  if (wholeLines) return multiline && newline !== 'lf' ? ['^(?:', '\\E)$'] : [];
  // pcregrep adds no group, so `-w 'a|b'` is `\ba|b\b`.
  return wholeWords && syntax === 'perl' ? ['\\b', '\\E\\b'] : [];
}

function patternOf(given: PatternSpec, settings: PcregrepSettings, lists: ListReader, env: Environment): PatternSpec {
  const { newline, syntax, ascii, locale = env.LC_ALL || env.LC_CTYPE || '' } = settings;
  const listed = settings.patternFiles.flatMap((file) => termsOf(file, syntax, lists));
  const split = (term: PatternTerm): PatternTerm[] =>
    term.syntax === 'fixed' ? term.text.split(STRING_SEPARATORS[newline]).map((text) => ({ ...term, text })) : [term];
  const terms = [...given.clauses[0], ...listed].flatMap(split);
  const [opening = '', closing = ''] = enclosureOf(settings);
  const before = (ascii && LATIN_1_LOCALE.test(locale) ? '(*UCP)' : '') + opening;
  return {
    ...given,
    clauses: [before === '' ? terms : terms.map((term) => enclosed(term, before, closing))],
    extent: opening === '' ? given.extent : 'any',
    terminator: newline === 'cr' ? CR : given.terminator,
    newline,
    captures: settings.shownGroups.some((group) => group > 0),
  };
}

function nameRegexesOf(
  given: PatternSpec,
  { nameRules }: PcregrepSettings,
  lists: ListReader,
): WalkSpec['nameRegexes'] {
  if (nameRules.length === 0) return undefined;
  const regexes: { -readonly [Kind in keyof NameRegexes]: PatternSpec } = {};
  for (const { kind, text, isFile } of nameRules) {
    const terms: PatternTerm[] = isFile ? termsOf(text, 'perl', lists) : [{ text, syntax: 'perl', role: 'match' }];
    const clause = [...(regexes[kind]?.clauses[0] ?? []), ...terms];
    if (clause.length > 0) regexes[kind] = { ...given, clauses: [clause], extent: 'any', multiline: false };
  }
  return regexes;
}

function outputOf(given: OutputSpec, settings: PcregrepSettings, env: Environment): OutputSpec {
  const countsListed = settings.count && given.report === 'files-with-matches';
  return {
    ...given,
    report: countsListed ? 'count' : given.report,
    rows: rowsOf(settings),
    wholeMatches: settings.multiline,
    colors: given.colors && { matchVariable: env.PCREGREP_COLOUR ?? env.PCREGREP_COLOR },
  };
}

async function planOf(settings: PcregrepSettings, lists: ListReader, { surroundings }: Invocation): Promise<Plan> {
  const { environment } = surroundings;
  const showsLines = rowsOf(settings) === undefined;
  const context = showsLines ? {} : { before: undefined, after: undefined };
  const plan = await resolvePlan({ ...settings, ...context, patternFiles: [] }, surroundings, lists);
  const output = outputOf(plan.output, settings, environment);
  return {
    ...plan,
    pattern: patternOf(plan.pattern, settings, lists, environment),
    walk: { ...plan.walk, nameRegexes: nameRegexesOf(plan.pattern, settings, lists) },
    input: {
      ...plan.input,
      decompress: 'suffix',
      binaryRule: plan.input.binaryRule === 'never' ? 'never' : 'early-nul',
    },
    select: {
      ...plan.select,
      minCount: settings.list && output.report === 'count' ? 1 : 0,
      splitsAdjoiningContext: true,
      resumesAfterFirstLine: output.report === 'count' && !plan.select.invert,
      resumesAfterLastLine: showsLines || output.report !== 'lines',
    },
    output,
    // Under -q too, a missing file decides the exit status.
    maxFiles: Infinity,
  };
}

async function run(settings: PcregrepSettings, invocation: Invocation): Promise<number> {
  const lists = new ListReader(invocation.surroundings);
  const listed = settings.fileLists.flatMap((file) => termsOf(file, 'fixed', lists).map(({ text }) => text));
  const paths = [...listed, ...settings.paths];
  if (settings.fileLists.length > 0) settings.withFilename ??= true;
  else if (paths.length === 0) paths.push('-');
  if (paths.length === 0) return EXIT_NOT_FOUND;
  return search(await planOf({ ...settings, paths }, lists, invocation), { ...settings, quiet: false }, invocation);
}

export function runPcregrep(invocation: Invocation): Promise<number> {
  return runDialect(invocation, {
    original: 'pcregrep 8.39',
    usage: '[OPTIONS] PATTERN [FILE...]',
    missingPattern: 'no PATTERN was given',
    groups: PCREGREP_GROUPS,
    stopsAtOperand: true,
    settings: startingSettings(),
    run,
  });
}
