import { OptionError } from '../../../../base/errors.js';
import { bytesOf } from '../../../../base/os-string.js';
import { parseColorChange } from '../../../../output/ripgrep/colors.js';
import { parseUrlFormat, URL_ALIASES } from '../../../../output/ripgrep/url-format.js';
import type { RipgrepSettings } from '../settings.js';
import { choice, count, flag, option, sets, unescaped, type RipgrepGroup, type RipgrepOption } from './declare.js';

const SORT_KEYS = { none: undefined, path: 'name', modified: 'changed', accessed: 'used', created: 'created' } as const;
const SORT_CHOICES = Object.keys(SORT_KEYS) as (keyof typeof SORT_KEYS)[];

function contextOption(usage: string, key: 'before' | 'after' | 'context', help: string): RipgrepOption {
  return option(usage, help, (s, n) => Object.assign(s, { [key]: count(n), anyLine: false }));
}

function sortOption(usage: string, reversed: boolean, help: string): RipgrepOption {
  return choice(usage, SORT_CHOICES, help, (s, word) => {
    const key = SORT_KEYS[word];
    s.sort = key && { key, reversed };
  });
}

function setPathSeparator(settings: RipgrepSettings, text: string): void {
  const separator = unescaped(text);
  const { length } = bytesOf(separator);
  if (length > 1) throw new OptionError(`a path separator must be exactly one byte, but ${text} is ${length} bytes`);
  settings.pathSeparator = separator || undefined;
}

function setUrlFormat(settings: RipgrepSettings, format: string): void {
  parseUrlFormat(format, { host: '', wslprefix: '' });
  settings.urlFormat = format;
}

export const OUTPUT: RipgrepGroup = {
  title: 'Output',
  options: [
    contextOption('-A --after-context=NUM', 'after', 'Show NUM lines after each selected line.'),
    contextOption('-B --before-context=NUM', 'before', 'Show NUM lines before each selected line.'),
    contextOption('-C --context=NUM', 'context', 'Show NUM lines on both sides. -A and -B win over it.'),
    sets(
      '--passthru --passthrough',
      { anyLine: true, before: undefined, after: undefined, context: undefined },
      'Show every line.',
    ),
    sets('-H --with-filename', { withFilename: true }, 'Show paths. This is the default unless PATH is one file.'),
    sets('-I --no-filename', { withFilename: false }, 'Show no paths.'),
    flag('--heading', 'heading', "Show a path once, above its file's lines. This is the default on a terminal."),
    sets('-n --line-number', { lineNumber: true }, 'Show line numbers. This is the default on a terminal.'),
    sets('-N --no-line-number', { lineNumber: false }, 'Show no line numbers.'),
    flag('--column', 'column', "Show the column of a line's first match, in bytes from 1. It implies -n."),
    flag('-b --byte-offset', 'byteOffset', 'Show the offset of each line, or under -o of each match.'),
    sets('-o --only-matching', { onlyMatching: true }, 'Show each match alone, on a row of its own.'),
    sets('--vimgrep', { vimgrep: true }, 'Show a line once for each match, with its path, number and column.'),
    option(
      '-r --replace=TEXT',
      'Show TEXT in place of each match. $1, $name and ${name} stand for groups, $0 for the match and $$ for a dollar. No file is changed.',
      (s, text) => (s.template = text),
    ),
    flag('--trim', 'trim', 'Leave out the blanks at the start of each line.'),
    option(
      '-M --max-columns=NUM',
      'Leave out lines above NUM bytes. 0 is no limit.',
      (s, n) => (s.maxColumns = count(n)),
    ),
    flag('--max-columns-preview', 'previewsLongLines', 'Under -M, show the start of a long line.'),
    sets('-0 --null', { nullAfterName: true }, 'End each path with a NUL.'),
    option('--path-separator=BYTE', 'Show BYTE between the folders of a path.', setPathSeparator),
    option(
      '--context-separator=TEXT',
      'Put TEXT between runs of lines, in place of --. Like the other separators, it may hold \\t, \\x7f and the like.',
      (s, text) => (s.groupSeparator = unescaped(text)),
      { unset: (s) => (s.groupSeparator = false) },
    ),
    option('--field-match-separator=TEXT', 'Put TEXT between the fields of a selected line.', (s, text) => {
      s.separator = unescaped(text);
    }),
    option('--field-context-separator=TEXT', 'Put TEXT between the fields of a line of context.', (s, text) => {
      s.contextSeparator = unescaped(text);
    }),
    choice(
      '--color=WHEN',
      ['never', 'auto', 'always', 'ansi'],
      'Use colours and hyperlinks never, always, or on a terminal (auto). ansi is the same as always.',
      (s, when) => (s.color = when === 'ansi' ? 'always' : when),
    ),
    option(
      '--colors=SPEC',
      'Change a colour. SPEC is ROLE:fg:COLOR, ROLE:bg:COLOR, ROLE:style:STYLE or ROLE:none. ROLE is path, line, column, match, or highlight for the rest of a selected line. COLOR is one of the eight names, 0 to 255, or R,G,B. STYLE is bold, intense, underline or italic, with or without a leading no.',
      (s, text) => s.colorChanges.push(parseColorChange(text)),
    ),
    option(
      '--hyperlink-format=FORMAT',
      `Make paths links, where there is colour. FORMAT is a URL with {path}, and perhaps {line}, {column}, {host} and {wslprefix}, or one of ${[...URL_ALIASES.keys()].join(', ')}.`,
      setUrlFormat,
      { choices: [...URL_ALIASES.keys()] },
    ),
    option('--hostname-bin=COMMAND', 'Take {host} from what COMMAND prints.', (s, name) => (s.hostnameProgram = name)),
    sets('-p --pretty', { color: 'always', heading: true, lineNumber: true }, 'Short for --color=always --heading -n.'),
    sets('-q --quiet', { quiet: true }, 'Show no results, and stop at the first.'),
    sortOption('--sort=KEY', false, 'Order files by path, modified, accessed or created. The default is none.'),
    sortOption('--sortr=KEY', true, 'As --sort, in reverse.'),
    sets('--sort-files', { sort: { key: 'name', reversed: false } }, 'An older name for --sort=path.', {
      sort: undefined,
    }),
    flag('--line-buffered', 'lineBuffered', 'Write each result at once. This is the default on a terminal.'),
    sets('--block-buffered', { lineBuffered: false }, 'Write results in blocks.', { lineBuffered: false }),
  ],
};
