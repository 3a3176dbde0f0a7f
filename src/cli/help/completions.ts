// Shell completions, derived from the option table.
import { oppositeName, summaryOf, type Option } from '../../options/option.js';
import { UGREP_GRAMMAR } from '../../options/table.js';
import type { SHELLS } from '../../options/table/commands.js';
import { FILE_TYPES } from '../../walk/file-types.js';

const COMMANDS = ['ug', 'ugrep', 'ug+', 'ugrep+'];

/** What completion needs to know about an option. */
interface Entry {
  readonly shorts: readonly string[];
  readonly longs: readonly string[];
  readonly summary: string;
  readonly value?: { readonly name: string; readonly isOptional: boolean; readonly words: readonly string[] | 'files' };
}

function wordsFor({ argument, choices }: Option): readonly string[] | 'files' {
  if (argument === 'TYPES') return ['list', ...FILE_TYPES.map(({ name }) => name)];
  return argument === 'FILE' || argument === 'MOUNTS' ? 'files' : (choices ?? []);
}

function entriesOf(option: Option): Entry[] {
  const { longs, argument, isOptional, unset } = option;
  const value = argument === undefined ? undefined : { name: argument, isOptional, words: wordsFor(option) };
  // Flags such as -% and -? are special characters in the shells, so only their long names are completed.
  const shorts = option.shorts.filter((letter) => /^\w$/.test(letter));
  const entry = { shorts, longs, summary: summaryOf(option).slice(0, -1), value };
  const opposite = unset && oppositeName(longs[0]);
  const isOwnOption = UGREP_GRAMMAR.options.some((other) => other.longs.some((name) => name === opposite));
  return !opposite || isOwnOption ? [entry] : [entry, { shorts: [], longs: [opposite], summary: `Undo --${longs[0]}` }];
}

function flagsOf({ shorts, longs }: Entry): string[] {
  return [...shorts.map((letter) => `-${letter}`), ...longs.map((name) => `--${name}`)];
}

function bash(entries: readonly Entry[]): string {
  const cases = entries.flatMap((entry) => {
    if (entry.value === undefined) return [];
    const { isOptional, words } = entry.value;
    const patterns = [...entry.longs.map((name) => `--${name}=`), ...(isOptional ? [] : flagsOf(entry))];
    return `    ${patterns.join('|')}) ${words === 'files' ? 'return' : `words='${words.join(' ')}'`} ;;`;
  });
  return `_ugrep() {
  local word=\${COMP_WORDS[COMP_CWORD]} option=\${COMP_WORDS[COMP_CWORD-1]} words head=
  # Bash makes three words of --option=value.
  if [[ $word == = ]]; then option+== word=; elif [[ $option == = ]]; then option=\${COMP_WORDS[COMP_CWORD-2]}=; fi
  if [[ $word == -t* ]]; then option=-t head=-t word=\${word#-t}; fi
  if [[ $word == *,* ]]; then head+=\${word%,*}, word=\${word##*,}; fi
  COMPREPLY=()
  case $option in
${cases.join('\n')}
    *) [[ $word == -* ]] || return; words='${entries.flatMap(flagsOf).join(' ')}' ;;
  esac
  COMPREPLY=($(compgen -P "$head" -W "$words" -- "$word"))
}
complete -o default -o bashdefault -F _ugrep ${COMMANDS.join(' ')}
`;
}

function zshSpecs({ shorts, longs, summary, value }: Entry): string[] {
  const escaped = (text: string): string => text.replace(/[[\]:\\]/g, '\\$&');
  const words = value?.words ?? [];
  const action = words === 'files' ? '_files' : words.length > 0 ? `(${words.join(' ')})` : ' ';
  const tail = `[${escaped(summary)}]${value ? `:${value.isOptional ? ':' : ''}${escaped(value.name)}:${action}` : ''}`;
  const [afterShort, afterLong] = !value ? ['', ''] : value.isOptional ? ['-', '=-'] : ['+', '='];
  const flags = [...shorts.map((letter) => `-${letter}${afterShort}`), ...longs.map((name) => `--${name}${afterLong}`)];
  return flags.map((flag) => `'*${(flag + tail).replaceAll("'", "'\\''")}'`);
}

function zsh(entries: readonly Entry[]): string {
  return `#compdef ${COMMANDS.join(' ')}
_ugrep() {
  _arguments -s -S \\
    ${entries.flatMap(zshSpecs).join(' \\\n    ')} \\
    '*:file:_files'
}
# This works both as a file named _ugrep in fpath, and when it is sourced.
if [[ $funcstack[1] == _ugrep ]]; then _ugrep "$@"; else compdef _ugrep ${COMMANDS.join(' ')}; fi
`;
}

function fishLine({ shorts, longs, summary, value }: Entry): string {
  const quoted = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;
  const words = value?.words ?? [];
  return [
    '    complete -c $command',
    ...shorts.map((letter) => `-s ${letter}`),
    ...longs.map((name) => `-l ${name}`),
    ...(value && !value.isOptional ? [words === 'files' ? '-r' : '-x'] : []),
    ...(words !== 'files' && words.length > 0 ? [`-a ${quoted(words.join(' '))}`] : []),
    `-d ${quoted(summary)}`,
  ].join(' ');
}

function fish(entries: readonly Entry[]): string {
  return `for command in ${COMMANDS.join(' ')}\n${entries.map(fishLine).join('\n')}\nend\n`;
}

export function completions(shell: (typeof SHELLS)[number]): string {
  const entries = UGREP_GRAMMAR.options.filter(({ source }) => source !== 'config').flatMap(entriesOf);
  return { bash, zsh, fish }[shell](entries);
}
