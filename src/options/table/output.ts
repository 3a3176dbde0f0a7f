import type { FormatStrings } from '../../output/spec.js';
import { flag, mode, option, resets, type Option, type OptionGroup } from '../option.js';
import { oneOf, WHEN, when, wholeNumber } from '../values.js';

const TAB_SIZES = ['1', '2', '4', '8'];
const CSV_KINDS = ['safe', 'raw'];

function checksFormat(name: string): Option['check'] {
  return async (format) => (await import('../../output/format/parse.js')).parseFormat(format, name);
}

async function checkColors(option: string): Promise<void> {
  (await import('../../output/colors.js')).parseColors({ option }, 'ugrep');
}

function formatOption(spelling: string, part: keyof FormatStrings, help: string): Option {
  return option(spelling, help, (s, text) => (s.format = { ...s.format, [part]: text }), {
    check: checksFormat(spelling.split('=')[0]),
    unset: (s) => (s.format = { ...s.format, [part]: undefined }),
  });
}

export const FIELDS: OptionGroup = {
  title: 'Names and positions',
  options: [
    flag(
      '-H --with-filename',
      'withFilename',
      "Show the file's name with each result. This is the default unless one file is searched.",
    ),
    mode('-h --no-filename', ['withFilename', false], "Leave out the file's name."),
    flag('-n --line-number', 'lineNumber', 'Show line numbers, from 1.'),
    flag('-k --column-number', 'columnNumber', 'Show the column of the match, from 1. Tabs count as --tabs says.'),
    flag(
      '-b --byte-offset',
      'byteOffset',
      'Show the offset of the match in bytes, from 0. In a file that was decoded, it counts bytes of UTF-8.',
    ),
    flag('-T --initial-tab', 'initialTab', 'Pad the numbers and put a tab before the text, so that lines align.'),
    flag('-0 --null', 'nullAfterName', 'End file names with a NUL, for xargs -0.'),
    option(
      '--separator[=SEP]',
      'Put SEP instead of a colon after the name and the numbers.',
      (s, separator) => (s.separator = separator || undefined),
      { unset: resets('separator') },
    ),
    option(
      '--tabs[=NUM]',
      'Set tab stops every NUM columns, for -k. NUM is 1, 2, 4 or 8, the default.',
      (s, n) => (s.tabs = Number(oneOf(TAB_SIZES, n || '8'))),
      { choices: TAB_SIZES, unset: resets('tabs') },
    ),
  ],
};

export const DISPLAY: OptionGroup = {
  title: 'Layout and colour',
  options: [
    option(
      '--pretty[=WHEN]',
      'Turn on --color, --heading, --tree, --sort, -n and -T, where they are not turned off. WHEN is never, always or auto, which means on a terminal. ug has --pretty=auto.',
      (s, text) => (s.pretty = when(text)),
      { choices: WHEN, unset: resets('pretty') },
    ),
    flag('-+ --heading', 'heading', "Show a file's name once, above its lines. It implies --break."),
    flag('--break', 'breaks', 'Put an empty line between files.'),
    flag('-^ --tree', 'tree', 'Draw the results of -l, -L and -c as a tree of directories.'),
    option(
      '--color --colour[=WHEN]',
      'Colour the output. WHEN is never, always or auto, the default, which means on a terminal unless NO_COLOR is set.',
      (s, text) => (s.color = when(text)),
      { choices: WHEN, unset: (s) => (s.color = 'never') },
    ),
    option(
      '--colors --colours=COLORS',
      'Change the colours, as in mt=hr:fn=m. It outranks GREP_COLORS. See --help colors.',
      (s, colors) => (s.colors = [s.colors, colors].filter(Boolean).join(':') || undefined),
      { check: checkColors, unset: resets('colors') },
    ),
    option(
      '--tag[=TAG[,END]]',
      'Mark matches with text instead of colour. TAG comes before, and END or TAG after. The default is ___.',
      (s, tag) => (s.tag = tag || '___'),
      { unset: resets('tag') },
    ),
    option(
      '--hyperlink[=[PREFIX][+]]',
      'Make file names links, when colour is on. PREFIX is the scheme instead of file, and a + adds the line and column.',
      (s, link) => (s.hyperlink = link),
      { unset: resets('hyperlink') },
    ),
    option(
      '--width[=NUM]',
      "Cut lines to NUM columns, or to the terminal's width.",
      (s, n) => (s.width = n === '' ? 'terminal' : wholeNumber(n)),
      { unset: resets('width') },
    ),
    option(
      '--pager[=COMMAND]',
      'On a terminal, show the output through COMMAND. The default is PAGER, else less -R. It implies --heading.',
      (s, command) => (s.pager = command),
      { source: 'trusted', unset: resets('pager') },
    ),
    flag('--line-buffered', 'lineBuffered', 'Write results as they are found, even to a file or pipe.'),
  ],
};

export const FORMATS: OptionGroup = {
  title: 'Output for programs',
  options: [
    mode('--json', ['style', 'json'], 'Write one JSON array of files and their matches. -H, -n, -k and -b add fields.'),
    mode('--jsonl', ['style', 'jsonl'], "Write one JSON event a line, in the schema of ripgrep's --json."),
    mode('--xml', ['style', 'xml'], 'Write XML. -H, -n, -k and -b add attributes.'),
    option(
      '--csv[=KIND]',
      "Write CSV. -H, -n, -k and -b add columns. A cell that a spreadsheet would take for a formula gets a leading ', unless KIND is raw instead of safe.",
      (s, kind) => (s.style = oneOf(CSV_KINDS, kind || 'safe') === 'raw' ? 'raw-csv' : 'csv'),
      { choices: CSV_KINDS, unset: (s) => (s.style = s.style.endsWith('csv') ? 'text' : s.style) },
    ),
    mode('--cpp', ['style', 'cpp'], 'Write the matches as a C++ array.'),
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

export const REPLACING: OptionGroup = {
  title: 'Replacing',
  options: [
    option(
      '--replace=FORMAT',
      'Show FORMAT in place of each match. It takes the fields of --format, such as %1 for a capture. Files change only under --write.',
      (s, format) => Object.assign(s, { replace: format, replaceIsLiteral: false }),
      { check: checksFormat('--replace'), unset: resets('replace', 'replaceIsLiteral') },
    ),
    option(
      '--replace-text=TEXT',
      'Like --replace, but take TEXT as it stands. A % in it is a percent sign. The later of the two options wins.',
      (s, text) => Object.assign(s, { replace: text.replaceAll('%', '%%'), replaceIsLiteral: true }),
      { unset: resets('replace', 'replaceIsLiteral') },
    ),
    mode('--diff', ['edit', 'diff'], 'Print what --replace would change, as a patch for git apply.', {
      source: 'command-line',
    }),
    mode(
      '--write',
      ['edit', 'write'],
      'Make the changes of --replace in the files. Each file ends up wholly old or wholly new.',
      { source: 'command-line' },
    ),
  ],
};
