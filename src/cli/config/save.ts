// --save-config.
import { copyFileSync, lstatSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { describeError, OptionError } from '../../base/errors.js';
import { bytesOf } from '../../base/os-string.js';
import { locate } from '../../options/lists.js';
import { apply, nameOf, oppositeName, summaryOf, type Occurrence } from '../../options/option.js';
import { defaultSettings, type Settings } from '../../options/settings.js';
import { parseLong } from '../../options/arguments.js';
import { UGREP_GRAMMAR } from '../../options/table.js';
import { CONFIG, SAVE_CONFIG } from '../../options/table/commands.js';
import { range } from '../../options/values.js';
import { EXIT_FOUND, type Invocation } from '../invocation.js';
import { answer, complain } from '../messages.js';
import { DEFAULT_CONFIG, withHome } from './find.js';
import { spellValue } from './parse.js';

const HEADER = `# Options for ug, one a line: a long option without its dashes, and =VALUE if it takes one.
# ug --help lists them all.
`;

function settingsOf(occurrences: readonly Occurrence[]): Settings {
  const settings = defaultSettings();
  for (const occurrence of occurrences) apply(settings, occurrence);
  return settings;
}

/** -m has no long name of its own. */
function withLongNames(occurrence: Occurrence): Occurrence[] {
  if (occurrence.option.longs.length > 0) return [occurrence];
  const bounds = Object.entries(range(occurrence.value ?? '')).filter(([, bound]) => bound !== undefined);
  return bounds.map(([side, bound]) => parseLong(UGREP_GRAMMAR, `${side}-count=${bound}`));
}

/** Leaves out each option that a later use of it repeats or overrules, so that saving twice changes nothing. */
function withoutOverruled(occurrences: readonly Occurrence[]): Occurrence[] {
  return occurrences.filter(({ option, value, negated }, i) => {
    const later = occurrences.slice(i + 1).filter((other) => other.option === option);
    if (later.some((other) => other.value === value && other.negated === negated)) return false;
    // An option such as trust=DIR leaves no mark on the settings, yet each use of it counts.
    if (later.length === 0 || option.source === 'config') return true;
    return !isDeepStrictEqual(settingsOf([occurrences[i], ...later]), settingsOf(later));
  });
}

function entryOf({ option, value, negated }: Occurrence): string {
  const [name] = option.longs;
  if (negated) return `\n${oppositeName(name)}\n`;
  return `\n# ${summaryOf(option)}\n${name}${value === undefined ? '' : `=${spellValue(value)}`}\n`;
}

/** Replaces the file in one step, through a link if it is one. Returns whether there was one to keep a copy of. */
function replaceKeepingCopy(file: string, text: string): boolean {
  const old = statSync(file, { throwIfNoEntry: false });
  if (old !== undefined && !old.isFile()) throw new OptionError('not a regular file');
  const target = old !== undefined && lstatSync(file).isSymbolicLink() ? realpathSync(file) : file;
  const draft = `${target}.${process.pid}.new`;
  try {
    writeFileSync(draft, bytesOf(text), { flag: 'wx', mode: old?.mode });
    if (old !== undefined) {
      rmSync(`${file}.old`, { force: true });
      copyFileSync(file, `${file}.old`);
    }
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
  return old !== undefined;
}

/** `occurrences` are those of the configs in force, and then those of the command line. */
export function saveConfig(name: string | undefined, occurrences: Occurrence[], invocation: Invocation): number {
  const lasting = occurrences.filter(({ option }) => {
    if (option === CONFIG || option === SAVE_CONFIG) return false;
    const isForOneSearch = option.source === 'command-line' || option.givesPattern;
    if (isForOneSearch) complain(invocation, `${nameOf(option)} is not saved, since it belongs to one search`);
    return !isForOneSearch;
  });
  const text = HEADER + withoutOverruled(lasting.flatMap(withLongNames)).map(entryOf).join('');
  if (name === '-') return answer(invocation, text);
  const file = withHome(name || DEFAULT_CONFIG, invocation.surroundings);
  try {
    const hadOld = replaceKeepingCopy(locate(invocation.surroundings, file), text);
    complain(invocation, `saved ${file}${hadOld ? `, and kept the earlier one as ${file}.old` : ''}`);
    return EXIT_FOUND;
  } catch (error) {
    throw new OptionError(`cannot save ${file}: ${describeError(error)}`);
  }
}
