import type { Section } from './document.js';

export const REGEX: Section = {
  title: 'Regular expressions',
  blocks: [
    'Patterns are POSIX extended regular expressions over Unicode. Of the matches that start leftmost, the longest wins.',
    [
      ['.', 'any character but a newline'],
      ['[a-f] [^a-f]', 'a character in the set, or outside it; the second never matches a newline'],
      [
        '[[:alpha:]]',
        'a named class: alnum, alpha, ascii, blank, cntrl, digit, graph, lower, print, punct, space, upper, word or xdigit',
      ],
      ['\\p{Greek} \\P{Lu}', 'a character with a Unicode property or in a block (IsBasicLatin), or not'],
      [
        '\\d \\w \\s \\h',
        'a digit, a word character, white space but no newline, a space or tab; a capital means the opposite',
      ],
      ['\\t \\r \\f \\v \\cZ', 'a tab, CR, form feed, vertical tab, control character'],
      ['\\xe9 \\x{1f350} \\0351', 'a character by its number, in hex or octal'],
      ['\\. \\Q...\\E', 'one character, or a run of them, taken literally'],
      ['\\n \\R \\X', 'a newline, any line break, any character at all; with these a match can span lines'],
      ['a|b (ab)', 'either one; a group'],
      ['a* a+ a?', 'any number, at least one, at most one'],
      ['a{3} a{3,} a{3,7}', 'a counted repeat'],
      ['a*? a+? a{3,7}?', 'a lazy repeat, which takes as few as it can'],
      ['^ $', 'the start and the end of a line, which may end in CR LF'],
      ['\\A \\Z', 'the start and the end of the file'],
      ['\\b \\B \\< \\>', 'the edge of a word, anywhere else, its start, its end'],
      ['(?i) (?#...)', 'ignore case from here; a comment'],
      ['(?^...)', 'a negative pattern, as -N gives'],
    ],
    'Under -G, the operators | + ? ( ) { } need a backslash. -P adds the rest of Perl, and prefers the first alternative to the longest:',
    [
      ['(...) (?<name>...)', 'a capture, for %1 or %[name]# in a format'],
      ['\\1 \\g{name}', 'the text of a capture, again'],
      ['(?=...) (?!...)', 'look ahead'],
      ['(?<=...) (?<!...)', 'look behind'],
      ['(?>...) a*+', 'match, and never give back'],
      ['\\K', 'leave what came before out of the match'],
    ],
    'Under -%, patterns combine into queries about a line; under -%%, about a file:',
    [
      ['a b', 'both; also a AND b'],
      ['a|b', 'either, which binds tighter; also a OR b'],
      ['-a', 'not; also NOT a'],
      ['"a b" (a b)|c', 'literal text; a group'],
    ],
  ],
};

export const FUZZY: Section = {
  title: 'Fuzzy search',
  blocks: [
    '-Z finds text that is a few characters away from a match. It works with regular expressions as well as words.',
    [
      ['-Z', 'one extra, missing or changed character'],
      ['-Z3', 'up to three'],
      ['-Z+2 -Z-2 -Z~2', 'up to two that are extra; missing; changed'],
      ['-Z+-2', 'up to two that are extra or missing'],
      ['-Zbest2', "only each file's closest matches, within two"],
      ['--sort=best', 'the files with the closest matches first'],
      ['%Z', 'in a format, the number of errors in the match'],
    ],
    'The first character of the pattern must be there exactly. To let it vary, write . or .? in its place.',
  ],
};

export const GLOBS: Section = {
  title: 'Globs',
  blocks: [
    'Globs choose files for -g, --include, --exclude and their kin. Quote them, or the shell expands them first.',
    [
      ['* ?', 'any characters, and one character, but never a /'],
      ['[a-f] [!a-f]', 'a character in the set, or outside it'],
      ['{a,b} {1..9}', 'any one of these; braces may nest'],
      ['**/ /**', 'any number of directories; everything below'],
      ['\\*', 'the character after the backslash'],
      ['name', 'with no /, it is matched against the name alone, at any depth'],
      ['dir/name', 'with a /, it is matched against the path'],
      ['/name ./name', 'only in the working directory'],
      ['name/', 'directories instead of files'],
      ['!name ^name', 'in -g, skip what it matches'],
    ],
    "An exclusion outranks an inclusion. So -g '*.js,^*.min.js,^dist/' searches JavaScript files, but no minified ones and none in a dist directory.",
    "A FILE operand that names no file is expanded as a glob: 'src/**/*.{ts,tsx}'.",
  ],
};
