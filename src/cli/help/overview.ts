// What the help and the man page say around the options.
import type { Section } from './document.js';

export const TAGLINE = 'search files, directories and archives for text that matches a pattern';

export function usage(program: string): Section {
  return {
    title: 'Usage',
    blocks: [
      `${program} [OPTIONS] PATTERN [FILE...]`,
      'With no FILE, the working directory is searched at every depth, unless standard input is a pipe or a file. A FILE of - is standard input.',
    ],
  };
}

export function examples(program: string): Section {
  return {
    title: 'Examples',
    blocks: [
      [
        [`${program} TODO`, 'search everything below here'],
        [`${program} -r TODO src/`, 'search one directory tree'],
        [`${program} -tjs,ts -l TODO`, 'list the JavaScript and TypeScript files that match'],
        [`${program} -iw -C2 error app.log`, 'find a word in either case, with two lines around it'],
        [`${program} --ignore-files TODO`, 'skip what git ignores'],
        [`${program} -% 'open -close'`, 'find lines that have one word and lack another'],
        [`${program} -z TODO src.zip`, 'search inside an archive'],
        [`${program} -Q`, 'search as you type'],
        [`${program} --help context`, 'show only the options that mention a word'],
      ],
    ],
  };
}

export const CONVENTIONS: Section = {
  title: 'Writing options',
  blocks: [
    'Options may come anywhere before a --, and short ones can be bundled, as in -rnC2. A long option takes its value after = or a space; an optional value needs the =. Most long options have a --no- form that undoes them.',
  ],
};

export const COMMANDS: Section = {
  title: 'Commands',
  blocks: [
    [
      ['ugrep', 'For scripts. It reads no config, and reports files in no set order.'],
      ['ug', 'For people. It is ugrep --config --pretty --sort.'],
      ['ug+, ugrep+', 'The same two, which also read the text of documents, e-books, PDFs and image metadata.'],
      ['ugrep-indexer', 'Builds the index that --index uses.'],
    ],
  ],
};

export const CONFIGS: Section = {
  title: 'Configs',
  blocks: [
    'ug reads the nearest .ugrep from the working directory up to the top of its repository, or else the one at home. Each line is a long option without its dashes, such as ignore-files or exclude-dir=node_modules; # starts a comment, and config=FILE includes another file. The command line outranks a config.',
    'The .ugrep of a project may have come from someone else. Unless it is named with --config=FILE or the config at home has trust=DIR, it runs no program, leads no search outside its folder, and has no say in what --write replaces.',
  ],
};

export const ENVIRONMENT: Section = {
  title: 'Environment',
  blocks: [
    [
      ['GREP_COLORS', 'Colours, written as for --colors.'],
      ['GREP_COLOR', 'The colour of matches alone.'],
      ['NO_COLOR', 'Turns colour off, unless --color=always is given.'],
      ['GREP_PATH', 'Folders in which -f looks for its FILE.'],
      ['PAGER, VISUAL, EDITOR', 'The programs for --pager and --view.'],
    ],
  ],
};

export const EXIT_STATUS: Section = {
  title: 'Exit status',
  blocks: [
    [
      ['0', 'Something was selected. Under -q, that outranks an error.'],
      ['1', 'Nothing was selected.'],
      ['2', 'Something went wrong, such as a bad pattern or a file that could not be read.'],
    ],
  ],
};
