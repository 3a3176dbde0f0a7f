// The options of pcregrep 8.39.
import { option, resets, type Option, type OptionGroup } from '../../options/option.js';
import type { Settings } from '../../options/settings.js';
import { expected, oneOf, wholeNumber } from '../../options/values.js';
import type { Newline } from '../../pattern/spec.js';
import type { NameRegexes } from '../../walk/spec.js';
import { ugrepOption } from './dialect.js';

export interface PcregrepSettings extends Settings {
  newline: Newline;
  locale?: string;
  /** The groups that -o shows, in order; 0 is the whole match. */
  shownGroups: number[];
  groupJoiner: string;
  fileOffsets: boolean;
  lineOffsets: boolean;
  fileLists: string[];
  /** --include and its kin. With `isFile`, `text` names a file of regexes. */
  nameRules: { readonly kind: keyof NameRegexes; readonly text: string; readonly isFile: boolean }[];
}

type PcregrepOption = Option<PcregrepSettings>;
const declare = option<PcregrepSettings>;

const NEWLINES = ['cr', 'lf', 'crlf', 'anycrlf', 'any'] as const;

function nameRule(usage: string, kind: keyof NameRegexes, help: string): PcregrepOption {
  return declare(usage, help, (s, text) => s.nameRules.push({ kind, text, isFile: usage.endsWith('=FILE') }));
}

/** A number that may end in K or M. */
function amount(text: string): number {
  const [, digits, unit] = /^(\d+)([km]?)$/i.exec(text) ?? [];
  if (digits === undefined) throw expected('a number', text);
  return wholeNumber(digits) * 1024 ** ['', 'k', 'm'].indexOf(unit.toLowerCase());
}

/** To pcregrep, -H, -h, -l and -L are one choice, and the last one given holds. */
function showsNames(withFilename: boolean): (settings: PcregrepSettings) => void {
  return (settings) => Object.assign(settings, { withFilename, list: undefined });
}

const PATTERNS: PcregrepOption[] = [
  ugrepOption('regexp', {
    longs: ['regexp', 'regex'],
    help: 'Search for PATTERN. Several are tried in the order given.',
  }),
  ugrepOption('file', {
    help: 'Take patterns from FILE, one a line, without trailing blanks. They come after those of -e.',
  }),
  ugrepOption('fixed-strings', { help: 'Each pattern is a list of plain strings, one a line.' }),
  ugrepOption('ignore-case', { help: 'Match upper and lower case alike.' }),
  ugrepOption('word-regexp', { longs: ['word-regexp', 'word-regex'], help: 'Put \\b before and after each pattern.' }),
  ugrepOption('line-regexp', { longs: ['line-regexp', 'line-regex'] }),
  ugrepOption('invert-match'),
  declare('-M --multiline', 'Let a match span lines.', (s) => (s.multiline = true)),
  declare('-N --newline=KIND', 'Say what ends a line: LF (the default), CR, CRLF, ANYCRLF or ANY.', (s, kind) => {
    s.newline = oneOf(NEWLINES, kind.toLowerCase());
  }),
  declare('-u --utf-8', 'Match UTF-8 characters instead of bytes.', (s) => (s.ascii = false)),
  declare('--locale=NAME', 'Take letters and their cases from this locale.', (s, name) => (s.locale = name)),
];

const OUTPUT: PcregrepOption[] = [
  ugrepOption('count', { help: "Count each file's selected lines. With -l, leave out the files that have none." }),
  ugrepOption('files-with-matches'),
  ugrepOption('files-without-match', { help: 'List the files in which no line is selected.' }),
  declare(
    '-o --only-matching[=GROUP]',
    'Show only each match, or this group of it. Give it again to show more groups.',
    (s, group) => s.shownGroups.push(wholeNumber(group || '0')),
    { attached: /^\d+/ },
  ),
  declare('--om-separator=TEXT', 'Put TEXT between the groups that -o shows.', (s, text) => (s.groupJoiner = text)),
  declare('--file-offsets', 'Show each match as its offset in the file and its length.', (s) => (s.fileOffsets = true)),
  declare('--line-offsets', 'Show each match as its line number, its offset in the line and its length.', (s) => {
    s.lineOffsets = s.lineNumber = true;
  }),
  declare('-A --after-context=NUM', 'Show NUM lines after each selected one.', (s, n) => (s.after = amount(n))),
  declare('-B --before-context=NUM', 'Show NUM lines before each selected one.', (s, n) => (s.before = amount(n))),
  declare('-C --context=NUM', 'Show NUM lines on both sides.', (s, n) => (s.before = s.after = amount(n))),
  ...['quiet', 'no-messages', 'line-number'].map((name) => ugrepOption(name)),
  declare('-H --with-filename', 'Show the name of the file on each line. Cancels -l and -L.', showsNames(true)),
  declare('-h --no-filename', 'Show no names of files. Cancels -l and -L.', showsNames(false)),
  ugrepOption('line-buffered'),
  ugrepOption('label', { help: 'Call standard input LABEL.' }),
  ugrepOption('color', {
    help: 'Colour matches as PCREGREP_COLOUR says. WHEN is never, always or auto: on a terminal.',
  }),
];

const FILES: PcregrepOption[] = [
  ugrepOption('recursive', { help: 'Search directories at every depth, following symbolic links.' }),
  declare('-d --directories=ACTION', 'With recurse, act as -r. With read or skip, pass over a directory.', (s, how) => {
    s.directories = oneOf(['read', 'skip', 'recurse'], how) === 'recurse' ? 'recurse' : 'skip';
  }),
  ugrepOption('devices'),
  nameRule('--include=REGEX', 'include', 'Search only files whose names match one such REGEX.'),
  nameRule('--exclude=REGEX', 'exclude', 'Skip files whose names match REGEX, even if they are included.'),
  nameRule('--include-dir --include_dir=REGEX', 'include-dir', 'As --include, for directories.'),
  nameRule('--exclude-dir --exclude_dir=REGEX', 'exclude-dir', 'As --exclude, for directories.'),
  nameRule('--include-from=FILE', 'include', 'Take --include regexes from FILE, one a line.'),
  nameRule('--exclude-from=FILE', 'exclude', 'Take --exclude regexes from FILE, one a line.'),
  declare('--file-list=FILE', 'First search the paths in FILE, one a line.', (s, file) => s.fileLists.push(file)),
  ugrepOption('text'),
  ugrepOption('ignore-binary', { longs: [], help: 'Skip binary files.' }),
  declare('--binary-files=TYPE', 'Treat binary files as binary (the default), without-match or text.', (s, type) => {
    s.binaryFiles = oneOf(['binary', 'without-match', 'text'], type);
  }),
  declare('--buffer-size --match-limit --recursion-limit=NUM', 'Accepted, with no effect.', (_, n) => amount(n)),
  declare('--no-jit', 'Accepted, with no effect.', resets()),
];

export const PCREGREP_GROUPS: readonly OptionGroup<PcregrepSettings>[] = [
  { title: 'Patterns', options: PATTERNS },
  { title: 'Output', options: OUTPUT },
  { title: 'Files', options: FILES },
];
