import type { Syntax } from '../../pattern/spec.js';
import type { Region } from '../../syntax/regions.js';
import { resets, type OptionTraits } from '../option.js';
import type { Settings } from '../settings.js';
import { fuzziness, oneOf } from '../values.js';
import { flag, mode, option, type UgrepGroup } from './declare.js';

const SYNTAXES = {
  bre: 'bre',
  ere: 'ere',
  fixed: 'fixed',
  pcre: 'perl',
  glob: 'glob',
  multilog: 'multilog',
  loki: 'loki',
} as const satisfies Record<string, Syntax>;
const SYNTAX_NAMES = Object.keys(SYNTAXES) as (keyof typeof SYNTAXES)[];

const REGIONS: readonly Region[] = ['code', 'comments', 'strings'];

const BOOLEAN_OPERATOR: OptionTraits<Settings> = { givesPattern: true, detached: (next) => !next.startsWith('-') };

function addPattern(settings: Settings, text: string): void {
  settings.clauses.at(-1)?.push({ text, role: settings.negatesNext ? 'not' : 'match' });
  settings.negatesNext = false;
}

/** --and, --not and --andnot, whose pattern comes with them or in the next -e. */
function booleanOperator(kind: { and: boolean; not: boolean }): (settings: Settings, text: string) => void {
  return (settings, text) => {
    if (kind.and) settings.clauses.push([]);
    if (kind.not) settings.negatesNext = !settings.negatesNext;
    if (text !== '') addPattern(settings, text);
  };
}

function addRegions(settings: Settings, list: string): void {
  settings.regions = [...(settings.regions ?? []), ...list.split(',').map((name) => oneOf(REGIONS, name.trim()))];
}

function setFuzzy(settings: Settings, text: string): void {
  const { fuzzy, best } = fuzziness(text);
  settings.fuzzy = fuzzy;
  settings.bestMatch ||= best;
}

export const PATTERNS: UgrepGroup = {
  title: 'Giving patterns',
  options: [
    option(
      '-e --regexp=PATTERN',
      'Search for PATTERN. Repeat it to give alternatives. Every operand is then a FILE, and PATTERN may start with a dash.',
      addPattern,
      { untrusted: 'search-only', givesPattern: true },
    ),
    option(
      '-f --file=FILE',
      'Take patterns from FILE, one a line. Empty lines are passed over, and - is standard input. FILE is looked for here, then in the folders of GREP_PATH, then in the shipped library (try -f js/comments).',
      (s, file) => s.patternFiles.push(file),
      { untrusted: 'search-only', reads: 'patterns', givesPattern: true },
    ),
    option(
      '-N --neg-regexp=PATTERN',
      'Pass over the text that PATTERN matches. With -e "[0-9]+" -N "0+", numbers match unless they are zero.',
      (s, text) => s.clauses.at(-1)?.push({ text, role: 'negative' }),
      { untrusted: 'search-only', givesPattern: true },
    ),
    flag('--match', 'matchAll', 'Match every line, as the empty pattern does.', {
      untrusted: 'search-only',
      givesPattern: true,
    }),
    option(
      '--and[=PATTERN]',
      'Require PATTERN too. It may also be the next argument, or come in the next -e. Alternatives bind tighter: -e A -e B --and C wants C, with A or B.',
      booleanOperator({ and: true, not: false }),
      { untrusted: 'search-only', ...BOOLEAN_OPERATOR },
    ),
    option(
      '--andnot[=PATTERN]',
      'Require that PATTERN is absent. Short for --and --not.',
      booleanOperator({ and: true, not: true }),
      { untrusted: 'search-only', ...BOOLEAN_OPERATOR },
    ),
    option(
      '--not[=PATTERN]',
      'Add the absence of PATTERN as an alternative. So -e A --not B selects lines that have A or lack B.',
      booleanOperator({ and: false, not: true }),
      { untrusted: 'search-only', ...BOOLEAN_OPERATOR },
    ),
    flag(
      '-% --bool',
      'boolean',
      'Read patterns as Boolean queries. A space or AND joins conditions, | or OR gives alternatives, a leading - or NOT negates, parentheses group, and "quotes" make text literal. Patterns from -f are not read this way.',
      { untrusted: 'search-only' },
    ),
    option(
      '-%% --bool-files',
      'Read patterns as Boolean queries about whole files. Short for --bool --files.',
      (s) => {
        s.boolean = true;
        s.scope = 'files';
      },
      { untrusted: 'search-only' },
    ),
    mode('--files', ['scope', 'files'], 'Let the conditions of a query be met anywhere in a file.', {
      untrusted: 'search-only',
    }),
    option('--lines', 'Have the conditions of a query met within one line. This is the default.', resets('scope'), {
      untrusted: 'allowed',
    }),
  ],
};

export const MATCHING: UgrepGroup = {
  title: 'How patterns match',
  options: [
    option(
      '-E --extended-regexp',
      'Patterns are extended regular expressions. This is the default; see --help regex.',
      (s) => (s.syntax = 'ere'),
      { untrusted: 'allowed' },
    ),
    mode('-F --fixed-strings', ['syntax', 'fixed'], 'Patterns are plain strings, one a line.', {
      untrusted: 'search-only',
    }),
    mode('-G --basic-regexp', ['syntax', 'bre'], 'Patterns are basic regular expressions.', {
      untrusted: 'search-only',
    }),
    mode(
      '-P --perl-regexp',
      ['syntax', 'perl'],
      'Patterns are Perl regular expressions. They add captures, lookaround and recursion.',
      { untrusted: 'search-only' },
    ),
    option(
      '--syntax=LANGUAGE',
      `Name the language of the patterns. It is one of ${SYNTAX_NAMES.join(', ')}.`,
      (s, name) => (s.syntax = SYNTAXES[oneOf(SYNTAX_NAMES, name)]),
      { untrusted: 'search-only', choices: SYNTAX_NAMES },
    ),
    mode('-i --ignore-case', ['caseMode', 'insensitive'], 'Match upper and lower case alike, in every script.', {
      untrusted: 'search-only',
      unset: resets('caseMode'),
    }),
    mode('-j --smart-case', ['caseMode', 'smart'], 'Ignore case unless a pattern holds a capital letter.', {
      untrusted: 'search-only',
    }),
    flag(
      '-w --word-regexp',
      'wholeWords',
      'Match whole words only. No letter, digit or underscore may touch a match.',
      { untrusted: 'search-only' },
    ),
    flag('-x --line-regexp', 'wholeLines', 'Match whole lines only. It outranks -w.', { untrusted: 'search-only' }),
    flag('-v --invert-match', 'invert', 'Select the lines that do not match.', { untrusted: 'search-only' }),
    flag(
      '-U --ascii --binary',
      'ascii',
      'Match bytes instead of Unicode characters. Then \\xe9 is one byte, and only a NUL makes a file binary.',
      { untrusted: 'search-only' },
    ),
    flag('-Y --empty', 'emptyMatches', 'Count a match of no characters. Then x* selects every line.', {
      untrusted: 'search-only',
    }),
    flag('--normalize', 'normalize', 'Match composed and decomposed text alike.', { untrusted: 'search-only' }),
    flag('--ignore-accents', 'ignoreAccents', 'Let a letter match with any accents or none.', {
      untrusted: 'search-only',
    }),
    flag(
      '--keep-case',
      'keepCase',
      'Find an identifier in each spelling, such as userId, UserId, USER_ID, user_id and user-id. It may be whole words within a longer one. --replace then writes its identifier in the spelling of each match.',
      { untrusted: 'search-only' },
    ),
    option(
      '--in=REGIONS',
      'Keep the matches that start in code, comments or strings. REGIONS is one of those words, or a list with commas. Files in a language that is not known are passed over.',
      addRegions,
      { untrusted: 'search-only', choices: REGIONS, unset: resets('regions') },
    ),
    flag(
      '--definitions',
      'definitions',
      'Keep the matches in the name of a function, method, class, type or top-level constant, where it is defined.',
      { untrusted: 'search-only' },
    ),
    flag('--dotall', 'dotAll', 'Let a dot match a newline too.', { untrusted: 'search-only' }),
    flag('--free-space', 'freeSpace', 'Ignore blanks in regular expressions, so that they can be laid out.', {
      untrusted: 'search-only',
    }),
    option(
      '-Z --fuzzy[=[best][+-~][MAX]]',
      'Match approximately, with up to MAX errors. MAX is 1 if left out. The signs allow only extra (+), missing (-) or changed (~) characters. No space may follow -Z. See --help fuzzy.',
      setFuzzy,
      { untrusted: 'search-only', attached: /^(?:best)?[-+~]*\d*/, unset: resets('fuzzy', 'bestMatch') },
    ),
    flag('--best-match', 'bestMatch', "Keep only each file's closest fuzzy matches. The same as -Zbest.", {
      untrusted: 'search-only',
    }),
  ],
};
