// The pages of `--help regex` and the like.
import type { HELP_TOPICS } from '../../options/table/commands.js';
import type { Section } from './document.js';

const REGEX: Section = {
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

const FUZZY: Section = {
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

const GLOBS: Section = {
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

const FORMAT: Section = {
  title: 'Format fields',
  blocks: [
    '--format, its -begin, -open, -close and -end forms, and --replace take text with these fields in it.',
    [
      ['%f %a %p', "the file's path, its name, its directory"],
      ['%h %i', 'the path in quotes, and as XML'],
      ['%z', 'the path inside an archive'],
      ['%n %k %b', 'the line number, the column, the byte offset'],
      ['%l %L', "the match's last line number, and how many lines it has"],
      ['%e %d %w %A', 'where the match ends, its size in bytes, its width in characters, its range of bytes in hex'],
      ['%F %H %I', 'under -H: %f, %h or %i, then the separator'],
      ['%N %K %B', 'under -n, -k, -b: %n, %k or %b, then the separator'],
      ['%E', 'under --show-function: the line that names the enclosing function, then the separator'],
      ['%P', "under --place: the line's place in its document, then the separator"],
      ['%[TEXT]N', 'the same with TEXT in front; also for F, H, I, P, K, B, T and S'],
      ['%o %O', 'the match, and its line; below, too, the capital means the line'],
      ['%q %c %j %v', 'the match in quotes: plain, for C, for JSON, for CSV'],
      ['%x %y', 'the match as XML, and in hex'],
      ['%1 %[12]# %[name]#', 'a capture, by number or name'],
      ['%[1|name]#', 'the first of these captures that took part'],
      ['%[1]b %[1]j', "a capture's offset, and its text for JSON; also e, d, q, v, x and y"],
      ['%g %G', 'the number or name of the first capture that took part, and of all'],
      ['%[A|B]g %[A|B]G', 'the same, with A for the first capture and B for the second'],
      ['%m %M', 'how many matches, and matching lines, so far; in --format-end, how many files'],
      ['%Z', 'the errors in a fuzzy match'],
      ['%{6}n', 'a number, padded to six columns'],
      ['%{20}O %{-20}O', 'the first, and the last, 20 characters of the line'],
      ['%{20}o %{-20}o %{+20}o', 'the match cut to 20 characters; the 20 before it; the 20 after it'],
      ['%s %[SEP]$', 'the separator; make it SEP from here on'],
      ['%[TEXT]< %[TEXT]>', 'TEXT for the first match only, and for all the others'],
      ['%, %: %; %| %S', 'that sign, or the separator, for all matches but the first'],
      ['%+ %R %T', "under --heading the file's name; under --break a newline; under -T a tab"],
      ['%[ms]= %=', 'start a colour of --colors, and end it'],
      ['%u', 'write a line once however many matches it has, unless -u is given'],
      ['%~ %t %% %[e9]U', 'a newline, a tab, a percent sign, a character by its hex number'],
    ],
    "For example, --format='%f:%n:%k: %o%~' suits an editor, and -P '(\\w+)=(\\w+)' --replace='%2=%1' swaps two words.",
  ],
};

const COLORS: Section = {
  title: 'Colours',
  blocks: [
    '--colors and GREP_COLORS take PART=STYLE items with colons between them, as in mt=hyB:fn=+m. The parts are:',
    [
      ['mt ms mc', 'matches: all, in selected lines, in context lines'],
      ['sl cx', 'the rest of selected lines, and of context lines'],
      ['fn ln cn bn', 'file names, line numbers, columns, byte offsets'],
      ['se', 'separators'],
      ['qp qe qr qm ql qb', 'under -Q: the prompt, errors, the pattern, its operators, its sets, its brackets'],
      ['rv', 'with no style: swap sl and cx under -v'],
      ['hl', 'with no style: make file names links'],
    ],
    'A style is ANSI numbers with semicolons between them, such as 1;31, or these letters, or a mix:',
    [
      ['k r g y b m c w', 'black, red, green, yellow, blue, magenta, cyan or white text'],
      ['K R G Y B M C W', 'the same as a background'],
      ['+r +R', 'the bright form of a colour; + before a number makes it bold'],
      ['h f u i n', 'bold, faint, underlined, inverted, normal'],
      ['H U I', 'bold, underline or inversion off'],
    ],
  ],
};

const FILTER: Section = {
  title: 'Filters',
  blocks: [
    'A filter is a program that turns a file into text, which is then searched in its place. It is started without a shell. A % among its words becomes the path; with no %, the file is its standard input.',
    [
      ["--filter='pdf:pdftotext % -'", 'search the text of PDFs'],
      ["--filter='pem,crt:openssl x509 -text'", 'one program for two extensions'],
      ["--filter='pdf:pdftotext % -,doc:antiword %'", 'two filters; the option can also be repeated'],
      ["--filter='*:strings'", 'filter every file'],
      ["--filter-magic-label='pdf:%PDF-'", 'take files with no extension for PDFs if they start so'],
      ['--label=in.pdf', 'give standard input an extension'],
    ],
    'Extensions match in either case, and quotes keep a blank or comma inside a word. ug+ and ugrep+ read the common kinds of document with no --filter.',
  ],
};

export const TOPICS: Record<(typeof HELP_TOPICS)[number], Section> = {
  regex: REGEX,
  globs: GLOBS,
  format: FORMAT,
  fuzzy: FUZZY,
  colors: COLORS,
  filter: FILTER,
};
