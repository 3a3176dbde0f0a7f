import { resets } from '../option.js';
import type { Settings } from '../settings.js';
import { range, wholeNumber } from '../values.js';
import { flag, mode, option, type UgrepGroup } from './declare.js';

function setCounts(settings: Settings, text: string): void {
  const { min = settings.minCount, max = settings.maxCount } = range(text);
  settings.minCount = min;
  settings.maxCount = max;
}

function setLines(settings: Settings, text: string): void {
  const { min = settings.firstLine, max = settings.lastLine } = range(text, 1);
  settings.firstLine = min;
  settings.lastLine = max;
}

export const REPORTING: UgrepGroup = {
  title: 'What to report',
  options: [
    mode('-l --files-with-matches', ['list', 'files-with-matches'], 'List the files that match.', {
      untrusted: 'allowed',
    }),
    mode(
      '-L --files-without-match',
      ['list', 'files-without-match'],
      'List the files that do not match, as -lv does.',
      { untrusted: 'search-only' },
    ),
    flag(
      '-c --count',
      'count',
      "Count each file's selected lines. With -o or -u, count its matches. Add -m1, to leave out the zeros.",
      { untrusted: 'allowed' },
    ),
    flag(
      '-o --only-matching',
      'onlyMatching',
      'Show only the matches, one a line. -A, -B and -C then count columns instead of lines.',
      { untrusted: 'allowed' },
    ),
    flag('-u --ungroup', 'ungroup', 'Show a line once for each match in it.', { untrusted: 'allowed' }),
    flag('--only-line-number', 'onlyLineNumber', 'Show where the matching lines are, without their text.', {
      untrusted: 'allowed',
    }),
    flag('-q --quiet --silent', 'quiet', 'Print nothing, and stop at the first match. The exit status tells.', {
      untrusted: 'search-only',
    }),
    flag('-s --no-messages', 'noMessages', 'Say nothing about files that are missing or cannot be read.', {
      untrusted: 'allowed',
    }),
    option(
      '-m=[MIN,][MAX]',
      'Set --min-count and --max-count. -m1 stops at the first line, and -m5, wants at least five.',
      setCounts,
      { untrusted: 'search-only' },
    ),
    option(
      '--min-count=MIN',
      'Pass over files with fewer than MIN selected lines. Under -u, matches are counted.',
      (s, n) => (s.minCount = wholeNumber(n)),
      { untrusted: ({ value = '' }) => (Number(value) > 1 ? 'search-only' : 'allowed'), unset: resets('minCount') },
    ),
    option(
      '--max-count=MAX',
      'Leave a file after MAX selected lines. Under -u, matches are counted.',
      (s, n) => (s.maxCount = wholeNumber(n)),
      { untrusted: 'search-only', unset: resets('maxCount') },
    ),
    option('--max-files=NUM', 'Stop after NUM files that match.', (s, n) => (s.maxFiles = wholeNumber(n, 1)), {
      untrusted: 'search-only',
      unset: resets('maxFiles'),
    }),
    option(
      '--max-total=NUM',
      'Stop the whole search after NUM matching lines, counted as -m counts them.',
      (s, n) => (s.maxTotal = wholeNumber(n, 1)),
      { untrusted: 'search-only', unset: resets('maxTotal') },
    ),
    option('-K --range=[MIN,][MAX]', 'Search only lines MIN to MAX of each file.', setLines, {
      untrusted: 'search-only',
      unset: resets('firstLine', 'lastLine'),
    }),
    option('--min-line=MIN', 'Start at line MIN of each file.', (s, n) => (s.firstLine = wholeNumber(n, 1)), {
      untrusted: 'search-only',
    }),
    option('--max-line=MAX', 'Stop after line MAX of each file.', (s, n) => (s.lastLine = wholeNumber(n, 1)), {
      untrusted: 'search-only',
    }),
    option('--stats[=KIND]', 'End with what was searched, and how. KIND has no effect.', (s) => (s.stats = true), {
      untrusted: 'allowed',
      unset: resets('stats'),
    }),
  ],
};

export const CONTEXT: UgrepGroup = {
  title: 'Context',
  options: [
    option('-A --after-context=NUM', 'Show NUM lines after each match.', (s, n) => (s.after = wholeNumber(n)), {
      untrusted: 'allowed',
      unset: resets('after'),
    }),
    option('-B --before-context=NUM', 'Show NUM lines before each match.', (s, n) => (s.before = wholeNumber(n)), {
      untrusted: 'allowed',
      unset: resets('before'),
    }),
    option(
      '-C --context=NUM',
      'Show NUM lines on both sides of each match.',
      (s, n) => (s.before = s.after = wholeNumber(n)),
      { untrusted: 'allowed', unset: resets('before', 'after') },
    ),
    flag('-y --any-line --passthru', 'anyLine', 'Show every line, those that do not match as context.', {
      untrusted: 'allowed',
    }),
    flag(
      '--show-function',
      'showFunction',
      'Show the line that names the function, class or Markdown section around each match, with = as its separator.',
      { untrusted: 'allowed' },
    ),
    flag(
      '--function-context',
      'functionContext',
      'Show the whole function, class or Markdown section around each match.',
      { untrusted: 'allowed' },
    ),
    option(
      '--group-separator[=SEP]',
      'Put the line SEP between groups of context. It is -- by default, and --no-group-separator leaves it out.',
      (s, separator) => (s.groupSeparator = separator || '--'),
      { untrusted: 'allowed', unset: (s) => (s.groupSeparator = false) },
    ),
    option(
      '--context-separator=SEP',
      'Put SEP instead of - after the fields of a context line.',
      (s, separator) => (s.contextSeparator = separator),
      { untrusted: 'allowed', unset: resets('contextSeparator') },
    ),
  ],
};
