import { OptionError } from '../../../../base/errors.js';
import { encodingOfLabel } from '../../../../input/text/encodings.js';
import type { RipgrepSettings } from '../settings.js';
import { choice, count, flag, option, sets, size, type RipgrepGroup } from './declare.js';

function setPreprocessor(settings: RipgrepSettings, command: string): void {
  settings.preprocessor = command || undefined;
  if (command) settings.decompress = false;
}

function setEncoding(settings: RipgrepSettings, label: string): void {
  settings.encoding = label === 'auto' ? undefined : label === 'none' ? label : encodingOfLabel(label);
  if (label !== 'auto' && settings.encoding === undefined) throw new OptionError(`unknown encoding: ${label}`);
}

export const INPUT: RipgrepGroup = {
  title: 'Input',
  options: [
    option(
      '-e --regexp=PATTERN',
      'Search for PATTERN. It may be repeated, and makes every operand a PATH.',
      (s, text) => s.patternSources.push({ text, isFile: false }),
    ),
    option(
      '-f --file=FILE',
      'Search for each line of FILE. An empty line matches everything, and - is standard input. Every operand is then a PATH.',
      (s, text) => s.patternSources.push({ text, isFile: true }),
    ),
    option(
      '--pre=COMMAND',
      'Search what COMMAND PATH prints, in place of each file. It overrides -z.',
      setPreprocessor,
      {
        unset: (s) => setPreprocessor(s, ''),
      },
    ),
    option('--pre-glob=GLOB', 'Run --pre only on the files that GLOB selects. A leading ! excludes.', (s, glob) =>
      s.preprocessorGlobs.push(glob),
    ),
    sets(
      '-z --search-zip',
      { decompress: true, preprocessor: undefined },
      'Search the content of compressed files. They are known by their suffix, and archives stay closed. It overrides --pre.',
      { decompress: false },
    ),
  ],
};

export const SEARCH: RipgrepGroup = {
  title: 'Search',
  options: [
    sets('-s --case-sensitive', { caseMode: 'sensitive' }, 'Tell upper from lower case. This is the default.'),
    sets('-i --ignore-case', { caseMode: 'insensitive' }, "Ignore case, by Unicode's simple folding."),
    sets('-S --smart-case', { caseMode: 'smart' }, 'Ignore case unless the pattern spells out a capital letter.'),
    flag('-F --fixed-strings', 'fixedStrings', 'Take patterns as plain text.'),
    sets(
      '-w --word-regexp',
      { wholeWords: true, wholeLines: false },
      'Match only between characters that are not of words.',
    ),
    sets('-x --line-regexp', { wholeLines: true, wholeWords: false }, 'Match only whole lines.'),
    flag('-v --invert-match', 'invert', 'Select the lines that do not match.'),
    option('-m --max-count=NUM', 'Stop after NUM selected lines in each file.', (s, n) => (s.maxCount = count(n))),
    sets(
      '--stop-on-nonmatch',
      { stopsAtNonmatch: true, multiline: false },
      'Leave a file at the first line without a match that follows a match. It overrides -U.',
    ),
    sets(
      '-U --multiline',
      { multiline: true, stopsAtNonmatch: false },
      'Let a match span lines. A dot still matches no newline, unless (?s) or --multiline-dotall says so.',
      { multiline: false },
    ),
    flag('--multiline-dotall', 'dotAll', 'Under -U, let a dot match a newline too.'),
    sets('--crlf', { crlf: true, nullData: false }, 'Take CR LF for a line end, so that $ matches before it.', {
      crlf: false,
    }),
    sets('--null-data', { nullData: true, crlf: false }, 'End lines at NUL instead of newline. It implies -a.'),
    sets('--no-unicode', { ascii: true }, 'Match bytes, with ASCII classes and case.', { ascii: false }),
    option(
      '-E --encoding=ENCODING',
      'Decode files from ENCODING. It is a WHATWG label, auto to obey only a byte order mark, or none for raw bytes.',
      setEncoding,
      { unset: (s) => setEncoding(s, 'auto') },
    ),
    sets('-a --text', { binary: 'text' }, 'Search and print binary files as text.', { binary: 'auto' }),
    choice(
      '--engine=ENGINE',
      ['default', 'pcre2', 'auto'],
      "Choose the syntax of patterns. default is Rust's, pcre2 is Perl's, and auto takes Perl's only where Rust's fails.",
      (s, engine) => (s.engine = engine),
    ),
    sets('-P --pcre2', { engine: 'pcre2' }, "Use Perl's syntax, which has look-around and back-references.", {
      engine: 'default',
    }),
    sets('--auto-hybrid-regex', { engine: 'auto' }, 'An older name for --engine=auto.', { engine: 'default' }),
    sets('--no-pcre2-unicode', { ascii: true }, 'An older name for --no-unicode.', { ascii: false }),
    option('-j --threads=NUM', 'Search with NUM threads. The default, 0, chooses.', (s, n) => (s.jobs = count(n))),
    flag('--mmap', 'mmap', 'Find binary data as ripgrep does in a file that it maps into memory. Nothing is mapped.'),
    option('--dfa-size-limit=SIZE', 'Accepted, and without effect.', (_, text) => size(text)),
    option('--regex-size-limit=SIZE', 'Accepted, and without effect.', (_, text) => size(text)),
  ],
};
