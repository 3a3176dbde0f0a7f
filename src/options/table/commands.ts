import { type OptionTraits, resets } from '../option.js';
import type { Settings } from '../settings.js';
import { wholeNumber } from '../values.js';
import { flag, option, type UgrepGroup, type UgrepOption } from './declare.js';

export const SHELLS = ['bash', 'zsh', 'fish', 'powershell'] as const;
export const HELP_TOPICS = ['regex', 'globs', 'format', 'fuzzy', 'colors', 'filter'] as const;
// prettier-ignore
export const DIALECT_NAMES = [
  'grep', 'egrep', 'fgrep', 'zgrep', 'zegrep', 'zfgrep', 'bzgrep', 'bzegrep', 'bzfgrep', 'pcregrep', 'filter', 'rg',
] as const;

/** An option that changes no setting: the command looks for it among the arguments, and acts on it. */
function commandOption(usage: string, help: string, traits?: OptionTraits<Settings>): UgrepOption {
  return option(usage, help, resets(), { untrusted: 'never', source: 'command-line', ...traits });
}

function setQuery(settings: Settings, delay: string): void {
  settings.query = true;
  if (delay !== '') settings.delay = wholeNumber(delay);
}

export const CONFIG = commandOption(
  '--config[=FILE]',
  'Read options from FILE first; ---FILE is short for it. FILE is looked for here, then at home, and is .ugrep by default. ug reads .ugrep unless a FILE or --no-config is given.',
  { untrusted: 'allowed', source: undefined, unset: resets() },
);
export const SAVE_CONFIG = commandOption(
  '--save-config[=FILE]',
  'Write the options in force to FILE, and search nothing. FILE is .ugrep by default, and - is standard output. An earlier FILE is kept as FILE.old.',
);
export const TRUST = commandOption(
  '--trust=DIR',
  'Trust a .ugrep in or below DIR as much as your own. It counts only in the config at home.',
  { source: 'config' },
);
export const HELP = commandOption(
  '-? --help[=WHAT]',
  `Show help, or only the options that mention WHAT. These topics have pages of their own: ${HELP_TOPICS.join(', ')}.`,
  { detached: () => true, attached: /^.*/, choices: HELP_TOPICS },
);
export const VERSION = commandOption('-V --version', 'Show the version.');
export const COMPLETIONS = commandOption(
  '--completions=SHELL',
  'Print completions for bash, zsh, fish or PowerShell.',
  { choices: SHELLS },
);
export const DIALECT = commandOption(
  '--dialect=NAME',
  `As the first argument, take the options and habits of another tool. NAME is one of ${DIALECT_NAMES.join(', ')}. A link with that name does the same.`,
  { choices: DIALECT_NAMES },
);
export const GREP = commandOption('--grep', 'As the first argument, act as GNU grep. Short for --dialect=grep.');

export const INTERACTIVE: UgrepGroup = {
  title: 'Interactive search',
  options: [
    option(
      '-Q --query[=DELAY]',
      'Search as you type, on a full screen. Every operand is a FILE, and -e gives a first pattern. F1 shows the keys. DELAY is that of --delay.',
      setQuery,
      { untrusted: 'search-only', attached: /^\d*/, unset: resets('query') },
    ),
    option(
      '--delay=DELAY',
      'Under -Q, search DELAY tenths of a second after a key.',
      (s, n) => (s.delay = wholeNumber(n)),
      { untrusted: 'allowed' },
    ),
    flag('--split', 'split', 'Under -Q, start with the preview open.', { untrusted: 'allowed' }),
    flag('--confirm', 'confirm', 'Under -Q, ask before leaving. This is the default.', { untrusted: 'allowed' }),
    option(
      '--view[=COMMAND]',
      'Under -Q, open files with COMMAND on CTRL-Y or F2. The default is VISUAL, else EDITOR, else PAGER. With a leading +, it is also given +LINE.',
      (s, command) => (s.view = command),
      { untrusted: 'runs-program', unset: (s) => (s.view = false) },
    ),
  ],
};

export const GENERAL: UgrepGroup = {
  title: 'Configs, dialects and help',
  options: [CONFIG, SAVE_CONFIG, TRUST, DIALECT, GREP, HELP, VERSION, COMPLETIONS],
};
