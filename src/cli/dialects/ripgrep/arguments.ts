// From ripgrep's arguments, and those of its config, to its settings.
import { describeError, OptionError } from '../../../base/errors.js';
import { stringOf } from '../../../base/os-string.js';
import { readWholeFile } from '../../../input/text-file.js';
import { parseArguments, type Grammar } from '../../../options/arguments.js';
import { locate } from '../../../options/lists.js';
import { apply, withPrefix } from '../../../options/option.js';
import type { Invocation } from '../../invocation.js';
import { printMessage } from '../../messages.js';
import { withErrorNumber } from './messages.js';
import type { RipgrepGroup } from './options/declare.js';
import { FILTERS } from './options/filters.js';
import { GENERAL, MODES } from './options/modes.js';
import { OUTPUT } from './options/output.js';
import { INPUT, SEARCH } from './options/search.js';
import { startingSettings, type RipgrepSettings } from './settings.js';

export const RIPGREP_GROUPS: readonly RipgrepGroup[] = [INPUT, SEARCH, FILTERS, OUTPUT, MODES, GENERAL];

export const RIPGREP_GRAMMAR: Grammar<RipgrepSettings> = {
  options: RIPGREP_GROUPS.flatMap(({ options }) => options),
  allowsEqualsAfterLetter: true,
  unknownOptionWords: 'unrecognized flag',
};

/** The operands go to `paths`, even if the first will turn out to be the pattern. */
function settingsOf(args: readonly string[]): RipgrepSettings {
  const { occurrences, operands } = parseArguments(args, RIPGREP_GRAMMAR);
  const settings = { ...startingSettings(), paths: operands };
  try {
    for (const occurrence of occurrences) apply(settings, occurrence);
  } catch (error) {
    throw error instanceof OptionError ? new OptionError(`error parsing flag ${error.message}`) : error;
  }
  return settings;
}

/** A config has one argument on each line. If it cannot be read, ripgrep says so and goes on. */
function readConfig(file: string, { noMessages }: RipgrepSettings, invocation: Invocation): string[] {
  try {
    const lines = stringOf(readWholeFile(locate(invocation.surroundings, file))).split('\n');
    return lines.map((line) => line.trim()).filter((line) => line !== '' && !line.startsWith('#'));
  } catch (error) {
    if (noMessages) return [];
    const cause = withErrorNumber(describeError(error));
    printMessage(invocation, `failed to read the file specified in RIPGREP_CONFIG_PATH: ${file}: ${cause}`);
    return [];
  }
}

export function readSettings(invocation: Invocation): RipgrepSettings {
  const { args, surroundings } = invocation;
  const settings = settingsOf(args);
  const file = surroundings.environment.RIPGREP_CONFIG_PATH;
  if (!file || !settings.readsConfig || settings.question !== undefined) return settings;
  try {
    return settingsOf([...readConfig(file, settings, invocation), ...args]);
  } catch (error) {
    throw withPrefix(error, file);
  }
}
