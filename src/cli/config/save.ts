// --save-config writes the options in force as a config.
import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { describeError, OptionError } from '../../base/errors.js';
import { bytesOf } from '../../base/os-string.js';
import { parseLong } from '../../options/arguments.js';
import { homeOf, withHome } from '../../options/home.js';
import { locate } from '../../options/lists.js';
import { nameOf, type Occurrence, oppositeName, settingsOf, summaryOf } from '../../options/option.js';
import type { Surroundings } from '../../options/surroundings.js';
import { UGREP_GRAMMAR } from '../../options/table.js';
import { CONFIG, SAVE_CONFIG } from '../../options/table/commands.js';
import { range } from '../../options/values.js';
import { EXIT_FOUND, type Invocation } from '../invocation.js';
import { printMessage, printResult } from '../messages.js';
import { DEFAULT_CONFIG } from './find.js';
import { type ConfigLine, formatValue, warnSkipped } from './parse.js';
import { dependsOnFolder } from './project-paths.js';
import { howToTrust, isInside, isTrustedFolder, realPath } from './trust.js';

const HEADER = `# Options for ug, one a line: a long option without its dashes, and =VALUE if it takes one.
# ug --help lists them all.
`;

/** A config holds only long names, so -m is saved as min-count and max-count. */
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
    // An option such as trust=DIR changes no setting, yet each use of it counts.
    if (later.length === 0 || option.source === 'config') return true;
    return !isDeepStrictEqual(settingsOf([occurrences[i], ...later]), settingsOf(later));
  });
}

function entryOf({ option, value, negated }: Occurrence): string {
  const [name] = option.longs;
  if (negated) return `\n${oppositeName(name)}\n`;
  return `\n# ${summaryOf(option)}\n${name}${value === undefined ? '' : `=${formatValue(value)}`}\n`;
}

/** The links in the home directory and in trusted folders are the user's own. Any other may have come with a clone. */
function isOwnFolder(folder: string, surroundings: Surroundings): boolean {
  const real = realPath(folder, surroundings);
  const isHome = real !== undefined && real === realPath(homeOf(surroundings), surroundings);
  return isHome || isTrustedFolder(folder, surroundings);
}

/** Refuses a path such as `conf/mine` if `conf` is a link that leads out of an untrusted working directory. */
function checkFolder(folder: string, surroundings: Surroundings): void {
  const isNamedOutside = path.isAbsolute(folder) || path.normalize(folder).split(path.sep)[0] === '..';
  if (isNamedOutside || realPath(folder, surroundings) === undefined) return;
  if (isInside('.', folder, surroundings) || isOwnFolder('.', surroundings)) return;
  throw new OptionError(`a symbolic link leads out of the working directory; ${howToTrust('.', surroundings)}`);
}

/**
 * Replaces the file in one step, and returns whether an earlier one was kept as FILE.old. Unless `followsLink`, a
 * symbolic link is itself what is replaced and kept, and its target is neither read nor written.
 */
function replaceKeepingCopy(file: string, text: string, followsLink: boolean): boolean {
  const entry = fs.lstatSync(file, { throwIfNoEntry: false });
  const isLink = entry?.isSymbolicLink() ?? false;
  const old = isLink && !followsLink ? undefined : fs.statSync(file, { throwIfNoEntry: false });
  if (old !== undefined && !old.isFile()) throw new OptionError('not a regular file');
  const target = isLink && old !== undefined ? fs.realpathSync(file) : file;
  const temporary = `${target}.${process.pid}.new`;
  try {
    fs.writeFileSync(temporary, bytesOf(text), { flag: 'wx', mode: old?.mode });
    if (entry !== undefined && fs.lstatSync(`${file}.old`, { throwIfNoEntry: false })) fs.unlinkSync(`${file}.old`);
    if (old !== undefined) fs.copyFileSync(file, `${file}.old`, fs.constants.COPYFILE_EXCL);
    else if (isLink) fs.renameSync(file, `${file}.old`);
    fs.renameSync(temporary, target);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
  return entry !== undefined;
}

export function saveConfig(
  name: string | undefined,
  lines: readonly ConfigLine[],
  given: readonly Occurrence[],
  invocation: Invocation,
): number {
  const bound = lines.filter(dependsOnFolder);
  for (const line of bound) warnSkipped(line, `it starts from ${line.folder}, so it cannot be saved here`, invocation);
  const saved = [...lines.filter((line) => !bound.includes(line)), ...given].filter(({ option }) => {
    if (option === CONFIG || option === SAVE_CONFIG) return false;
    const isForOneSearch = option.source === 'command-line' || option.givesPattern;
    if (isForOneSearch) printMessage(invocation, `${nameOf(option)} is not saved, since it belongs to one search`);
    return !isForOneSearch;
  });
  const text = HEADER + withoutOverruled(saved.flatMap(withLongNames)).map(entryOf).join('');
  if (name === '-') return printResult(invocation, text);
  const { surroundings } = invocation;
  const file = withHome(name || DEFAULT_CONFIG, surroundings);
  try {
    checkFolder(path.dirname(file), surroundings);
    const hadOld = replaceKeepingCopy(locate(surroundings, file), text, isOwnFolder(path.dirname(file), surroundings));
    printMessage(invocation, `saved ${file}${hadOld ? `, and kept the earlier one as ${file}.old` : ''}`);
    return EXIT_FOUND;
  } catch (error) {
    throw new OptionError(`cannot save ${file}: ${describeError(error)}`);
  }
}
