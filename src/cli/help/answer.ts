// Answers --help, --version and --completions. Help is plain data (`document.ts`), made from the option table,
// `overview.ts` and `topics.ts`. `terminal.ts` lays it out for a terminal, and `manual.ts` as the man page and
// docs/options.md.
import { OptionError } from '../../base/errors.js';
import { type Occurrence, oppositeName, type Option, type OptionGroup } from '../../options/option.js';
import { suggestions } from '../../options/suggest.js';
import { OPTION_GROUPS, UGREP_GRAMMAR } from '../../options/table.js';
import { COMPLETIONS, HELP_TOPICS, SHELLS, VERSION } from '../../options/table/commands.js';
import { allFileTypes } from '../../walk/file-types.js';
import type { Invocation } from '../invocation.js';
import { completionsOf } from './completions.js';
import { type Section, sectionOf, usageOf } from './document.js';
import { COMMANDS, CONFIGS, CONVENTIONS, ENVIRONMENT, examples, EXIT_STATUS, usage } from './overview.js';
import { layOut } from './terminal.js';
import { TOPICS } from './topics.js';
import { versionText } from './version.js';

/** The text that --help, --version or --completions asks for. */
export function answerTo({ option, value }: Occurrence, { program, surroundings }: Invocation): string {
  if (option === VERSION) return versionText(program);
  if (option !== COMPLETIONS) return layOut(value ? helpAbout(value) : fullHelp(program), surroundings);
  const shell = SHELLS.find((name) => name === value);
  if (shell === undefined) throw new OptionError(`--completions: expected one of ${SHELLS.join(', ')}, not '${value}'`);
  const types = ['list', ...allFileTypes().map(({ name }) => name)];
  return completionsOf(shell, { id: 'ugrep', names: ['ug', 'ugrep', 'ug+', 'ugrep+'] }, UGREP_GRAMMAR.options, types);
}

function fullHelp(program: string): Section[] {
  const closing = [CONVENTIONS, COMMANDS, CONFIGS, ENVIRONMENT, EXIT_STATUS];
  return [usage(program), examples(program), ...OPTION_GROUPS.map(sectionOf), ...closing];
}

function sectionsWith(isWanted: (option: Option, group: OptionGroup) => boolean): Section[] {
  return OPTION_GROUPS.flatMap((group) => {
    const options = group.options.filter((option) => isWanted(option, group));
    return options.length > 0 ? sectionOf({ ...group, options }) : [];
  });
}

/** Whether `what` is exactly one of the option's names. A short name may lack its dash. */
function isSpelled({ shorts, longs, unset }: Option, what: string): boolean {
  const names = unset === undefined ? longs : [...longs, ...longs.map(oppositeName)];
  return names.some((name) => what.split('=')[0] === `--${name}`) || shorts.some((s) => what === s || what === `-${s}`);
}

/** Lets `colour` and `color` find each other. */
function comparable(text: string): string {
  return text.toLowerCase().replaceAll('colour', 'color');
}

/** What `--help WHAT` shows: one option, or else those that mention the word, and then the topic of that name. */
function helpAbout(what: string): Section[] {
  const spelled = sectionsWith((option) => isSpelled(option, what));
  if (spelled.length > 0) return spelled;
  const word = comparable(what.replace(/^-+/, ''));
  const topic = HELP_TOPICS.find((name) => [word, `${word}s`, word.slice(0, -1)].includes(name));
  if (topic !== undefined) {
    const stem = topic.replace(/s$/, '');
    return [...sectionsWith(({ longs }) => longs.some((name) => name.includes(stem))), TOPICS[topic]];
  }
  const found = sectionsWith((option, { title }) =>
    comparable(`${title} ${usageOf(option)} ${option.help}`).includes(word),
  );
  if (found.length > 0) return found;
  const guesses = suggestions(word, [...HELP_TOPICS, ...UGREP_GRAMMAR.options.flatMap(({ longs }) => longs)]);
  throw new OptionError(`no option mentions '${what}'${guesses.length > 0 ? `; try --help ${guesses[0]}` : ''}`);
}
