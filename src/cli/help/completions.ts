// Shell completions, derived from the option table.
import { oppositeName, type Option, summaryOf } from '../../options/option.js';

interface Commands {
  /** Names the shell function. */
  readonly id: string;
  readonly names: readonly string[];
}

/** What completion needs to know about an option. */
interface Entry {
  readonly shorts: readonly string[];
  readonly longs: readonly string[];
  readonly summary: string;
  readonly value?: { readonly name: string; readonly isOptional: boolean; readonly words: readonly string[] | 'files' };
}

function wordsFor<S>({ argument, choices }: Option<S>, types: readonly string[]): readonly string[] | 'files' {
  if (argument === 'TYPES' || argument === 'TYPE') return types;
  return argument === 'FILE' || argument === 'MOUNTS' ? 'files' : (choices ?? []);
}

function entriesOf<S>(option: Option<S>, options: readonly Option<S>[], types: readonly string[]): Entry[] {
  const { longs, argument, isOptional, unset } = option;
  const value = argument === undefined ? undefined : { name: argument, isOptional, words: wordsFor(option, types) };
  // Flags such as -% and -? are special characters in the shells, so only their long names are completed.
  const shorts = option.shorts.filter((letter) => /^\w$/.test(letter));
  const entry = { shorts, longs, summary: summaryOf(option).slice(0, -1), value };
  const opposite = unset && oppositeName(longs[0]);
  const isOwnOption = options.some((other) => other.longs.some((name) => name === opposite));
  return !opposite || isOwnOption ? [entry] : [entry, { shorts: [], longs: [opposite], summary: `Undo --${longs[0]}` }];
}

function flagsOf({ shorts, longs }: Entry): string[] {
  return [...shorts.map((letter) => `-${letter}`), ...longs.map((name) => `--${name}`)];
}

function bash(entries: readonly Entry[], { id, names }: Commands): string {
  const cases = entries.flatMap((entry) => {
    if (entry.value === undefined) return [];
    const { isOptional, words } = entry.value;
    const patterns = [...entry.longs.map((name) => `--${name}=`), ...(isOptional ? [] : flagsOf(entry))];
    return `    ${patterns.join('|')}) ${words === 'files' ? 'return' : `words='${words.join(' ')}'`} ;;`;
  });
  return `_${id}() {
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
complete -o default -o bashdefault -F _${id} ${names.join(' ')}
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

function zsh(entries: readonly Entry[], { id, names }: Commands): string {
  return `#compdef ${names.join(' ')}
_${id}() {
  _arguments -s -S \\
    ${entries.flatMap(zshSpecs).join(' \\\n    ')} \\
    '*:file:_files'
}
# This works both as a file named _${id} in fpath, and when it is sourced.
if [[ $funcstack[1] == _${id} ]]; then _${id} "$@"; else compdef _${id} ${names.join(' ')}; fi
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

function fish(entries: readonly Entry[], { names }: Commands): string {
  return `for command in ${names.join(' ')}\n${entries.map(fishLine).join('\n')}\nend\n`;
}

function powershell(entries: readonly Entry[], { names }: Commands): string {
  const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;
  const result = (flag: string, summary: string): string =>
    `    [Management.Automation.CompletionResult]::new(${flag}, ${flag}, 'ParameterName', ${summary})`;
  const results = entries.flatMap((entry) => flagsOf(entry).map((flag) => result(quoted(flag), quoted(entry.summary))));
  return `Register-ArgumentCompleter -Native -CommandName ${names.map(quoted).join(', ')} -ScriptBlock {
  param($word)
  @(
${results.join('\n')}
  ) | Where-Object { $word -like '-*' -and $_.CompletionText -clike "$word*" }
}
`;
}

const SCRIPT_WRITERS = { bash, zsh, fish, powershell };

export type Shell = keyof typeof SCRIPT_WRITERS;

/** `types` are the values of the options that take file types. */
export function completionsOf<S>(
  shell: Shell,
  commands: Commands,
  options: readonly Option<S>[],
  types: string[],
): string {
  const entries = options.flatMap((option) => (option.source === 'config' ? [] : entriesOf(option, options, types)));
  return SCRIPT_WRITERS[shell](entries, commands);
}
