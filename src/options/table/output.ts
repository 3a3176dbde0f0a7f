import type { FormatStrings } from '../../output/spec.js';
import { UGREP_BEHAVIOR } from '../behaviors/ugrep.js';
import { resets, type Option } from '../option.js';
import { oneOf, WHEN, when, wholeNumber } from '../values.js';
import { flag, mode, option, type UgrepGroup, type UgrepOption } from './declare.js';

const TAB_SIZES = ['1', '2', '4', '8'];
const CSV_KINDS = ['safe', 'raw'];

function checksFormat(name: string): Option['check'] {
  return async (format) => (await import('../../output/format/parse.js')).parseFormat(format, name);
}

async function checkColors(option: string): Promise<void> {
  (await import('../../output/colors.js')).colorsOf({ option }, UGREP_BEHAVIOR.output.printing.colors);
}

function formatOption(usage: string, place: keyof FormatStrings, help: string): UgrepOption {
  return option(usage, help, (s, text) => (s.format = { ...s.format, [place]: text }), {
    untrusted: 'allowed',
    check: checksFormat(usage.split('=')[0]),
    unset: (s) => (s.format = { ...s.format, [place]: undefined }),
  });
}

export const FIELDS: UgrepGroup = {
  title: 'Names and positions',
  options: [
    flag(
      '-H --with-filename',
      'withFilename',
      "Show the file's name with each result. This is the default unless one file is searched.",
      { untrusted: 'allowed' },
    ),
    mode('-h --no-filename', ['withFilename', false], "Leave out the file's name.", { untrusted: 'allowed' }),
    flag('-n --line-number', 'lineNumber', 'Show line numbers, from 1.', { untrusted: 'allowed' }),
    flag('-k --column-number', 'columnNumber', 'Show the column of the match, from 1. Tabs count as --tabs says.', {
      untrusted: 'allowed',
    }),
    flag(
      '-b --byte-offset',
      'byteOffset',
      'Show the offset of the match in bytes, from 0. In a file that was decoded, it counts bytes of UTF-8.',
      { untrusted: 'allowed' },
    ),
    flag(
      '--place',
      'place',
      'Show where each match is in a document that ug+ reads. That is page 3, slide 2, or Costs!7 for a sheet and its row.',
      { untrusted: 'allowed' },
    ),
    flag('-T --initial-tab', 'initialTab', 'Pad the numbers and put a tab before the text, so that lines align.', {
      untrusted: 'allowed',
    }),
    flag('-0 --null', 'nullAfterName', 'End file names with a NUL, for xargs -0.', { untrusted: 'allowed' }),
    option(
      '--separator[=SEP]',
      'Put SEP instead of a colon after the name and the numbers.',
      (s, separator) => (s.separator = separator || undefined),
      { untrusted: 'search-only', unset: resets('separator') },
    ),
    option(
      '--path-separator=SEP',
      "Print SEP between the names in a path, in place of the system's separator.",
      (s, separator) => (s.pathSeparator = separator || undefined),
      { untrusted: 'search-only', unset: resets('pathSeparator') },
    ),
    option(
      '--tabs[=NUM]',
      'Set tab stops every NUM columns, for -k. NUM is 1, 2, 4 or 8, the default.',
      (s, n) => (s.tabs = Number(oneOf(TAB_SIZES, n || '8'))),
      { untrusted: 'allowed', choices: TAB_SIZES, unset: resets('tabs') },
    ),
  ],
};

export const DISPLAY: UgrepGroup = {
  title: 'Layout and colour',
  options: [
    option(
      '--pretty[=WHEN]',
      'Turn on --color, --heading, --tree, --sort, -n and -T, where they are not turned off. WHEN is never, always or auto, which means on a terminal. ug has --pretty=auto.',
      (s, text) => (s.pretty = when(text)),
      { untrusted: 'allowed', choices: WHEN, unset: resets('pretty') },
    ),
    flag('-+ --heading', 'heading', "Show a file's name once, above its lines. It implies --break.", {
      untrusted: 'allowed',
    }),
    flag('--break', 'breaks', 'Put an empty line between files.', { untrusted: 'allowed' }),
    flag('-^ --tree', 'tree', 'Draw the results of -l, -L and -c as a tree of directories.', { untrusted: 'allowed' }),
    option(
      '--color --colour[=WHEN]',
      'Colour the output. WHEN is never, always or auto, the default, which means on a terminal unless NO_COLOR is set.',
      (s, text) => (s.color = when(text)),
      { untrusted: 'allowed', choices: WHEN, unset: (s) => (s.color = 'never') },
    ),
    option(
      '--colors --colours=COLORS',
      'Change the colours, as in mt=hr:fn=m. It outranks GREP_COLORS. See --help colors.',
      (s, colors) => (s.colors = [s.colors, colors].filter(Boolean).join(':') || undefined),
      { untrusted: 'allowed', check: checkColors, unset: resets('colors') },
    ),
    option(
      '--tag[=TAG[,END]]',
      'Mark matches with text instead of colour. TAG comes before, and END or TAG after. The default is ___.',
      (s, tag) => (s.tag = tag || '___'),
      { untrusted: 'allowed', unset: resets('tag') },
    ),
    option(
      '--hyperlink[=[PREFIX][+]]',
      'Make file names links, when colour is on. PREFIX is the scheme instead of file, and a + adds the line and column.',
      (s, link) => (s.hyperlink = link),
      { untrusted: 'allowed', unset: resets('hyperlink') },
    ),
    option(
      '--width[=NUM]',
      "Cut lines to NUM columns, or to the terminal's width. A long line is shown from near its first match. In a config, --width without NUM applies only on a terminal.",
      (s, n) => (s.width = n === '' ? 'terminal' : wholeNumber(n)),
      { untrusted: 'allowed', unset: resets('width') },
    ),
    option(
      '--pager[=COMMAND]',
      'On a terminal, show the output through COMMAND. The default is PAGER, else less -R. It implies --heading.',
      (s, command) => (s.pager = command),
      { untrusted: 'runs-program', unset: resets('pager') },
    ),
    flag('--line-buffered', 'lineBuffered', 'Write results as they are found, even to a file or pipe.', {
      untrusted: 'allowed',
    }),
  ],
};

export const FORMATS: UgrepGroup = {
  title: 'Output for programs',
  options: [
    mode(
      '--json',
      ['style', 'json'],
      'Write one JSON array of files and their matches. -H, -n, -k and -b add fields, and so does context.',
      { untrusted: 'allowed' },
    ),
    mode('--jsonl', ['style', 'jsonl'], "Write one JSON event a line, in the schema of ripgrep's --json.", {
      untrusted: 'allowed',
    }),
    mode('--xml', ['style', 'xml'], 'Write XML. -H, -n, -k and -b add attributes.', { untrusted: 'allowed' }),
    option(
      '--csv[=KIND]',
      "Write CSV. -H, -n, -k and -b add columns. A cell that a spreadsheet would take for a formula gets a leading ', unless KIND is raw instead of safe.",
      (s, kind) => (s.style = oneOf(CSV_KINDS, kind || 'safe') === 'raw' ? 'raw-csv' : 'csv'),
      {
        untrusted: 'allowed',
        choices: CSV_KINDS,
        unset: (s) => (s.style = s.style.endsWith('csv') ? 'text' : s.style),
      },
    ),
    mode('--cpp', ['style', 'cpp'], 'Write the matches as a C++ array.', { untrusted: 'allowed' }),
    formatOption(
      '--format=FORMAT',
      'match',
      "Write FORMAT for each matching line, or under -o or -u for each match. An example is '%f:%n:%O%~'. Context is not shown. See --help format.",
    ),
    formatOption('--format-begin=FORMAT', 'begin', 'Write FORMAT before the search.'),
    formatOption('--format-open=FORMAT', 'open', "Write FORMAT before a file's matches."),
    formatOption('--format-close=FORMAT', 'close', "Write FORMAT after a file's matches."),
    formatOption('--format-end=FORMAT', 'end', 'Write FORMAT after the search.'),
  ],
};

export const REPLACING: UgrepGroup = {
  title: 'Replacing',
  options: [
    option(
      '--replace=FORMAT',
      'Show FORMAT in place of each match. It takes the fields of --format, such as %1 for a capture. Files change only under --write.',
      (s, format) => Object.assign(s, { replace: format, replaceIsLiteral: false }),
      { untrusted: 'search-only', check: checksFormat('--replace'), unset: resets('replace', 'replaceIsLiteral') },
    ),
    option(
      '--replace-text=TEXT',
      'Like --replace, but take TEXT as it stands. A % in it is a percent sign. The later of the two options wins.',
      (s, text) => Object.assign(s, { replace: text.replaceAll('%', '%%'), replaceIsLiteral: true }),
      { untrusted: 'search-only', unset: resets('replace', 'replaceIsLiteral') },
    ),
    mode('--diff', ['edit', 'diff'], 'Print what --replace would change, as a patch for git apply.', {
      untrusted: 'never',
      source: 'command-line',
    }),
    mode(
      '--write',
      ['edit', 'write'],
      'Make the changes of --replace in the files. Each file ends up wholly old or wholly new.',
      { untrusted: 'never', source: 'command-line' },
    ),
  ],
};
