// The options of GNU grep, and BSD's for compressed files.
import { OptionError } from '../../base/errors.js';
import { option, resets, type Option, type OptionGroup } from '../../options/option.js';
import type { Settings } from '../../options/settings.js';
import { oneOf, when, wholeNumber } from '../../options/values.js';
import type { Syntax } from '../../pattern/spec.js';
import { ugrepOption } from './dialect.js';

export interface GrepSettings extends Settings {
  /** -E, -F, -G or -P has been given. */
  hasMatcher: boolean;
  /** -C. -A and -B override it, whatever their order. */
  context?: number;
  readsCompressed: boolean;
  /** --include, --exclude and similar options, as typed and in order. */
  nameRules: { readonly kind: 'include' | 'exclude' | 'exclude-from' | 'exclude-dir'; readonly text: string }[];
}

type GrepOption = Option<GrepSettings>;

function matcher(usage: string, syntax: Syntax, help: string): GrepOption {
  return option<GrepSettings>(usage, help, (settings) => {
    if (settings.hasMatcher && settings.syntax !== syntax) throw new OptionError('conflicting matchers specified');
    settings.hasMatcher = true;
    settings.syntax = syntax;
  });
}

function nameRule(kind: GrepSettings['nameRules'][number]['kind'], argument: string, help: string): GrepOption {
  return option<GrepSettings>(`--${kind}=${argument}`, help, (s, text) => s.nameRules.push({ kind, text }));
}

/** GNU grep accepts an abbreviated value, as in `-d rec`. */
function oneOfAbbreviated<T extends string>(choices: readonly T[], text: string): T {
  const matching = choices.filter((choice) => choice.startsWith(text));
  return matching.length === 1 ? matching[0] : oneOf(choices, text);
}

const PATTERNS: GrepOption[] = [
  matcher('-G --basic-regexp', 'bre', 'Patterns are basic regular expressions. This is the default of grep.'),
  matcher('-E --extended-regexp', 'ere', 'Patterns are extended regular expressions.'),
  matcher('-F --fixed-strings --fixed-regexp', 'fixed', 'Patterns are plain strings.'),
  matcher('-P --perl-regexp', 'perl', 'Patterns are Perl regular expressions.'),
  ugrepOption('regexp'),
  ugrepOption('file', { help: 'Take patterns from FILE, one a line. An empty line matches everything.' }),
  ugrepOption('ignore-case', { shorts: ['i', 'y'], help: 'Match upper and lower case alike.' }),
  option('--no-ignore-case', 'Undo -i.', resets('caseMode')),
  ...['word-regexp', 'line-regexp', 'invert-match'].map((name) => ugrepOption(name)),
];

const OUTPUT: GrepOption[] = [
  ugrepOption('count', { help: "Count each file's selected lines." }),
  ugrepOption('files-with-matches'),
  ugrepOption('files-without-match', { help: 'List the files in which no line is selected.' }),
  option('-m --max-count=NUM', 'Leave a file after NUM selected lines.', (s: Settings, n) => {
    s.maxCount = /^-0*[1-9]\d*$/.test(n) ? Infinity : wholeNumber(n);
  }),
  ugrepOption('only-matching', { help: 'Show only the matches, one a line.' }),
  ugrepOption('byte-offset', { help: 'Show the offset in bytes of each line, or under -o of each match.' }),
  ...['quiet', 'no-messages', 'with-filename', 'no-filename', 'line-number'].map((name) => ugrepOption(name)),
  ...['initial-tab', 'line-buffered'].map((name) => ugrepOption(name)),
  ugrepOption('label', { help: 'Call standard input LABEL.' }),
  ugrepOption('null', { shorts: ['Z'] }),
  ugrepOption('color', {
    help: 'Colour the output as GREP_COLORS says. WHEN is never, always or auto, which means on a terminal.',
    set: (s, text) => (s.color = when(text.toLowerCase())),
  }),
];

const CONTEXT: GrepOption[] = [
  ugrepOption('after-context'),
  ugrepOption('before-context'),
  option<GrepSettings>('-C -NUM --context=NUM', 'Show NUM lines on both sides, unless -A or -B is given.', (s, n) => {
    s.context = wholeNumber(n);
  }),
  option('--group-separator=SEP', 'Put the line SEP between groups.', (s: Settings, text) => (s.groupSeparator = text)),
  option('--no-group-separator', 'Put nothing between groups.', (s: Settings) => (s.groupSeparator = false)),
];

const FILES: GrepOption[] = [
  ugrepOption('recursive', {
    help: 'Search directories at every depth. Only symbolic links that are named are followed.',
  }),
  ugrepOption('dereference-recursive'),
  ugrepOption('directories', {
    help: 'Say what happens to a directory: read (an error; the default), skip or recurse.',
    set: (s, action) => (s.directories = oneOfAbbreviated(['read', 'skip', 'recurse'], action)),
  }),
  ugrepOption('devices'),
  nameRule(
    'include',
    'GLOB',
    'Search files whose names match GLOB. The last --include or --exclude that matches wins.',
  ),
  nameRule('exclude', 'GLOB', 'Skip files whose names match GLOB.'),
  nameRule('exclude-from', 'FILE', 'Take --exclude globs from FILE, one a line.'),
  nameRule('exclude-dir', 'GLOB', 'Skip directories whose names match GLOB.'),
  ugrepOption('text'),
  ugrepOption('ignore-binary', { longs: [], help: 'Take it that binary files do not match.' }),
  ugrepOption('binary-files', {
    help: 'Say how binary files are treated: binary (only say that one matches; the default), without-match or text.',
    set: (s, type) => (s.binaryFiles = oneOf(['binary', 'without-match', 'text'], type)),
  }),
  ugrepOption('null-data', { shorts: ['z'], help: 'Lines end in a NUL, in input and output.' }),
  option<GrepSettings>('-J --decompress --bz2decompress', 'Search compressed files by their content.', (s) => {
    s.readsCompressed = true;
  }),
  option('-U -u --binary --unix-byte-offsets --mmap', 'Accepted for old scripts, with no effect.', resets()),
];

export const GREP_GROUPS: readonly OptionGroup<GrepSettings>[] = [
  { title: 'Patterns', options: PATTERNS },
  { title: 'Output', options: OUTPUT },
  { title: 'Context', options: CONTEXT },
  { title: 'Files', options: FILES },
];
