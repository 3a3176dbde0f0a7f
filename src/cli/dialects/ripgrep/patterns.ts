// From ripgrep's patterns and its choice of engine to a `PatternSpec`.
import { describeError, OptionError, PatternError, SearchError } from '../../../base/errors.js';
import { stringOf } from '../../../base/os-string.js';
import { readWholeFile } from '../../../input/text-file.js';
import { locate } from '../../../options/lists.js';
import type { Surroundings } from '../../../options/surroundings.js';
import { usesGroups } from '../../../output/ripgrep/replacement.js';
import { parsePattern } from '../../../pattern/parse.js';
import type { PatternSpec, Syntax } from '../../../pattern/spec.js';
import { describePerlError, describeRustError, withErrorNumber } from './messages.js';
import type { RipgrepSettings } from './settings.js';

/** An error whose message takes several lines. */
export class RegexError extends SearchError {
  readonly lines: readonly string[];

  constructor(lines: readonly string[]) {
    super(lines[0]);
    this.lines = lines;
  }
}

function checked(pattern: string, origin = ''): string {
  if (pattern.isWellFormed()) return pattern;
  throw new OptionError(`${origin}found invalid UTF-8 in pattern; write such a byte as (?-u:\\xFF)`);
}

function readPatternFile(file: string, surroundings: Surroundings, input: Buffer | undefined): string[] {
  let lines: string[];
  try {
    lines = stringOf(file === '-' && input ? input : readWholeFile(locate(surroundings, file))).split(/\r?\n/);
  } catch (error) {
    throw new OptionError(`${file}: ${withErrorNumber(describeError(error))}`);
  }
  if (lines.at(-1) === '') lines.pop();
  return lines.map((line, i) => checked(line, `${file === '-' ? '<stdin>' : file}:${i + 1}: `));
}

export function readsPatternsFromInput({ patternSources }: RipgrepSettings): boolean {
  return patternSources.some(({ text, isFile }) => isFile && text === '-');
}

/** The distinct patterns of -e and -f, in order. */
export function readPatterns(
  { patternSources }: RipgrepSettings,
  surroundings: Surroundings,
  input?: Buffer,
): string[] {
  if (patternSources.filter(({ text, isFile }) => isFile && text === '-').length > 1) {
    throw new OptionError('error reading -f/--file from stdin: stdin has already been consumed');
  }
  const patterns = patternSources.flatMap(({ text, isFile }) =>
    isFile ? readPatternFile(text, surroundings, input) : checked(text),
  );
  return [...new Set(patterns)];
}

function specOf(
  base: PatternSpec,
  settings: RipgrepSettings,
  patterns: readonly string[],
  asPerl: boolean,
): PatternSpec {
  const { fixedStrings, template, crlf, multiline, binary, nullData } = settings;
  const syntax: Syntax = asPerl ? 'perl' : fixedStrings ? 'fixed' : 'rust';
  const textOf = (pattern: string): string =>
    asPerl && fixedStrings ? pattern.replace(/[!-/:-@[-^`{-~]/g, '\\$&') : pattern;
  return {
    ...base,
    clauses: [patterns.map((pattern) => ({ text: textOf(pattern), syntax, role: 'match' }))],
    dotAll: base.dotAll && multiline,
    crlf,
    bansNul: binary !== 'text' && !nullData,
    captures: template !== undefined && usesGroups(template),
  };
}

export function isPerl({ clauses }: PatternSpec): boolean {
  return clauses[0][0]?.syntax === 'perl';
}

/** Waits for work that parses the pattern, and turns a mistake in it into a `RegexError` in ripgrep's form. */
export async function withRipgrepErrors<T>(spec: PatternSpec, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    throw new RegexError(isPerl(spec) ? describePerlError(error) : describeRustError(error));
  }
}

/** The lines of the message if the pattern is refused. */
async function refusalOf(spec: PatternSpec): Promise<readonly string[] | undefined> {
  try {
    await withRipgrepErrors(spec, parsePattern(spec));
    return undefined;
  } catch (error) {
    if (error instanceof RegexError) return error.lines;
    throw error;
  }
}

/** `base` has the options that mean the same as ugrep's. */
export async function resolvePatterns(
  base: PatternSpec,
  settings: RipgrepSettings,
  patterns: readonly string[],
): Promise<PatternSpec> {
  const first = specOf(base, settings, patterns, settings.engine === 'pcre2');
  const rustRefusal = settings.engine === 'auto' && (await refusalOf(first));
  if (!rustRefusal) return first;
  const second = specOf(base, settings, patterns, true);
  const perlRefusal = await refusalOf(second);
  if (perlRefusal === undefined) return second;
  throw new RegexError([
    'regex could not be compiled with either the default regex engine or with PCRE2.',
    ...['', 'default regex engine error:', ...rustRefusal],
    ...['', 'PCRE2 regex engine error:', ...perlRefusal],
  ]);
}
