import { GENERATED_KINDS } from '../settings.js';
import { choice, flag, option, sets, type RipgrepGroup } from './declare.js';

export const MODES: RipgrepGroup = {
  title: 'In place of lines (the last one given wins)',
  options: [
    sets('-c --count', { mode: 'count' }, 'Count the selected lines of each file. With -o or -U, count matches.'),
    sets('--count-matches', { mode: 'count-matches' }, 'Count the matches of each file.'),
    flag('--include-zero', 'includesZero', 'Show counts of 0 too.'),
    sets('-l --files-with-matches', { mode: 'files-with-matches' }, 'List the files that have a selected line.'),
    sets('--files-without-match', { mode: 'files-without-match' }, 'List the files that have none.'),
    option('--json', 'Print JSON Lines: begin, match, context, end and summary events.', (s) => (s.mode = 'json'), {
      unset: (s) => (s.mode = s.mode === 'json' ? 'lines' : s.mode),
    }),
    sets('--files', { mode: 'files' }, 'List the files that would be searched. Every operand is a PATH.'),
    sets('--type-list', { mode: 'type-list' }, 'List the file types and their globs.'),
    choice(
      '--generate=KIND',
      GENERATED_KINDS,
      `Print the man page or a shell's completions. KIND is one of ${GENERATED_KINDS.join(', ')}.`,
      (s, kind) => (s.mode = kind),
    ),
  ],
};

export const GENERAL: RipgrepGroup = {
  title: 'Messages and help',
  options: [
    flag('--stats', 'stats', 'End with the numbers of matches, lines, files and bytes.'),
    sets('--no-messages', { noMessages: true }, 'Do not report files that cannot be read.', { noMessages: false }),
    flag('--no-ignore-messages', 'reportsIgnoreErrors', 'Do not report mistakes in ignore files.'),
    sets('--debug', { debug: true }, 'Show on standard error the rules that choose the files.'),
    sets('--trace', { debug: true }, 'The same as --debug.'),
    sets('--no-config', { readsConfig: false }, 'Do not read the file that RIPGREP_CONFIG_PATH names.'),
    sets('-h', { question: 'short-help' }, 'Show a line for each option.'),
    sets('--help', { question: 'long-help' }, 'Show the full help.'),
    sets('-V', { question: 'short-version' }, 'Show the version.'),
    sets('--version', { question: 'long-version' }, 'Show the version and the features.'),
    sets('--pcre2-version', { question: 'pcre2-version' }, 'Show which version of PCRE2 -P follows.'),
  ],
};
