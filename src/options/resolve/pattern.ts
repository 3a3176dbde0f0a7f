import { OptionError } from '../../base/errors.js';
import { LF } from '../../base/utf8.js';
import { redecoded } from '../../input/text-file.js';
import { guessEncodingOfLines } from '../../input/text/guess.js';
import type { PatternSpec, PatternTerm } from '../../pattern/spec.js';
import type { ListReader } from '../lists.js';
import type { GivenPattern, Settings } from '../settings.js';
import { fuzziness } from '../values.js';
import { detectionOf } from './input.js';

/** A format field that names a group: `%1`, `%[name]#`, `%[2]j` and the like. */
const CAPTURE_FIELD = /%(?:\{[-+]?\d*\})?(?:[1-9gG]|\[[^\]]*\](?:\{[-+]?\d*\})?[#bdegGjoqvxychs1-9])/;
/** A Boolean query that has no term but the empty one. */
const EMPTY_QUERY = /^(?:[\s()|]|"")*$/;

export function terminatorOf(settings: Settings): number {
  return settings.nullData ? 0 : LF;
}

/** The encoding for lines of a pattern file that are not UTF-8: the one that the search uses, if it extends ASCII. */
function legacyEncodingOf(settings: Settings, lines: readonly string[]): string | undefined {
  if (detectionOf(settings) === 'guess') return guessEncodingOfLines(lines).encoding;
  return settings.ascii || /^(UTF|EBCDIC|null)/.test(settings.encoding ?? '') ? undefined : settings.encoding;
}

function termsOfFile(file: string, settings: Settings, lists: ListReader): PatternTerm[] {
  const { searchesPatternLibrary, fixedStringsSkipPatternFiles, matching } = settings.behavior.pattern;
  const lines = lists.lines(
    searchesPatternLibrary ? lists.findPatternFile(file) : file,
    matching.keepsListLinesVerbatim,
  );
  const hasOthers = settings.pattern !== undefined || settings.clauses.some((clause) => clause.length > 0);
  const syntax = fixedStringsSkipPatternFiles && settings.syntax === 'fixed' && hasOthers ? 'ere' : settings.syntax;
  const encoding = legacyEncodingOf(settings, lines);
  return lines.map((line, i) => ({
    text: encoding ? redecoded(line, encoding) : line,
    syntax,
    role: 'match',
    origin: `${file}:${i + 1}`,
  }));
}

function resolveClauses(settings: Settings, lists: ListReader): PatternTerm[][] {
  const { pattern, syntax, patternFiles, negatesNext } = settings;
  const termsOf = (clause: GivenPattern[]): PatternTerm[] => clause.map((given) => ({ ...given, syntax }));
  const [first, ...later] = settings.clauses.map(termsOf);
  if (negatesNext || later.some((clause) => clause.length === 0)) {
    throw new OptionError('--and, --andnot and --not need a pattern after them');
  }
  if (pattern !== undefined) first.unshift({ text: pattern, syntax, role: 'match' });
  // It may be a shell variable that is not set.
  if (settings.edit && first.some(({ text }) => (settings.boolean ? EMPTY_QUERY.test(text) : text === '')))
    throw new OptionError('an empty pattern would replace every line; give --match, or the pattern ^.*$, to do that');
  if (settings.matchAll) first.unshift({ text: '', syntax, role: 'match' });
  const alternatives = first.concat(patternFiles.flatMap((file) => termsOfFile(file, settings, lists)));
  // An empty file of patterns leaves a clause that nothing satisfies; a leading --and leaves none at all.
  const startsWithAnd = alternatives.length === 0 && patternFiles.length === 0 && later.length > 0;
  return startsWithAnd ? later : [alternatives, ...later];
}

export function resolvePattern(settings: Settings, lists: ListReader): PatternSpec {
  const { boolean, scope, caseMode, emptyMatches, dotAll, freeSpace, multiline, fuzzy } = settings;
  const { regions, definitions } = settings;
  if (scope === 'files' && settings.invert) {
    throw new OptionError('-v cannot be combined with --files; negate the query instead');
  }
  const formats = [settings.replace, ...Object.values(settings.format)];
  return {
    clauses: resolveClauses(settings, lists),
    boolean,
    scope,
    behavior: settings.behavior.pattern.matching,
    caseMode,
    extent: settings.wholeLines ? 'line' : settings.wholeWords ? 'word' : 'any',
    unicode: !settings.ascii,
    normalize: settings.normalize,
    ignoreAccents: settings.ignoreAccents,
    within: regions || definitions ? { regions, definitions } : undefined,
    emptyMatches,
    dotAll,
    freeSpace,
    multiline,
    terminator: terminatorOf(settings),
    captures: formats.some((format) => format !== undefined && CAPTURE_FIELD.test(format.replaceAll('%%', ''))),
    fuzzy: fuzzy ?? (settings.bestMatch ? fuzziness('').fuzzy : undefined),
  };
}
