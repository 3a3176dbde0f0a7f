import { OptionError } from '../../base/errors.js';
import { oppositeName, type Option, type OptionGroup } from '../../options/option.js';
import { suggestions } from '../../options/suggest.js';
import { OPTION_GROUPS, UGREP_GRAMMAR } from '../../options/table.js';
import { HELP_TOPICS } from '../../options/table/commands.js';
import { sectionOf, usageOf, type Section } from './document.js';
import { COLORS, FILTER, FORMAT } from './output-topics.js';
import { COMMANDS, CONFIGS, CONVENTIONS, ENVIRONMENT, examples, EXIT_STATUS, usage } from './overview.js';
import { FUZZY, GLOBS, REGEX } from './pattern-topics.js';

export const TOPICS: Record<(typeof HELP_TOPICS)[number], Section> = {
  regex: REGEX,
  globs: GLOBS,
  format: FORMAT,
  fuzzy: FUZZY,
  colors: COLORS,
  filter: FILTER,
};

export function fullHelp(program: string): Section[] {
  const closing = [CONVENTIONS, COMMANDS, CONFIGS, ENVIRONMENT, EXIT_STATUS];
  return [usage(program), examples(program), ...OPTION_GROUPS.map(sectionOf), ...closing];
}

function sectionsWith(isWanted: (option: Option, group: OptionGroup) => boolean): Section[] {
  return OPTION_GROUPS.map((group) => ({
    ...group,
    options: group.options.filter((option) => isWanted(option, group)),
  }))
    .filter(({ options }) => options.length > 0)
    .map(sectionOf);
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
export function helpAbout(what: string): Section[] {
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
