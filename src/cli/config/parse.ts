import { statSync } from 'node:fs';
import { describeError, OptionError } from '../../base/errors.js';
import { fsPath } from '../../base/os-string.js';
import { readTextLines } from '../../input/text-file.js';
import { parseLong } from '../../options/arguments.js';
import { locate } from '../../options/lists.js';
import { located, type Occurrence } from '../../options/option.js';
import type { Surroundings } from '../../options/surroundings.js';
import { UGREP_GRAMMAR } from '../../options/table.js';

const LARGEST_CONFIG_BYTES = 1 << 20;

export interface ConfigLine extends Occurrence {
  readonly place: string;
}

/** Whether a value would not survive in a line as it stands. */
function needsQuotes(value: string): boolean {
  return /^\s|\s$|[\r\n]/.test(value) || unquoted(value) !== value;
}

/** A value that needs quotes is written as a JSON string. In any other, quotes are part of the value. */
function unquoted(text: string): string {
  if (!text.startsWith('"')) return text;
  try {
    const value = JSON.parse(text) as string;
    return needsQuotes(value) ? value : text;
  } catch {
    return text;
  }
}

/** A value as a config must hold it for `parseConfig` to give it back. */
export function spellValue(value: string): string {
  return needsQuotes(value) ? JSON.stringify(value) : value;
}

function parseLine(line: string): Occurrence {
  const [name, ...rest] = line.replace(/^--(?=\w)/, '').split('=');
  const text = rest.length === 0 ? name : `${name.trimEnd()}=${unquoted(rest.join('=').trimStart())}`;
  return parseLong(UGREP_GRAMMAR, text);
}

/** Each line is a long option without its dashes, a `#` comment, or empty. */
export function parseConfig(lines: readonly string[], file: string): ConfigLine[] {
  return lines.flatMap((raw, i) => {
    const line = raw.trim();
    const place = `${file}:${i + 1}`;
    try {
      return line === '' || line.startsWith('#') ? [] : [{ ...parseLine(line), place }];
    } catch (error) {
      throw located(error, place);
    }
  });
}

/** Only a config that the user chose may be a pipe or a device, since reading one can take for ever. */
export function readConfig(file: string, isChosen: boolean, surroundings: Surroundings): ConfigLine[] {
  const location = locate(surroundings, file);
  let lines: string[];
  try {
    const stats = file === '-' ? undefined : statSync(fsPath(location));
    if (stats && !stats.isFile() && !isChosen) throw new OptionError('a config must be a regular file');
    if (stats && stats.size > LARGEST_CONFIG_BYTES) throw new OptionError('a config cannot be larger than 1 MiB');
    lines = readTextLines(location);
  } catch (error) {
    throw new OptionError(`${file}: ${describeError(error)}`);
  }
  return parseConfig(lines, file);
}
