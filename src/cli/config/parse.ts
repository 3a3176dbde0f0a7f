// The format of a config: reading its lines as options, and writing values for --save-config.
import { statSync } from 'node:fs';
import { describeError, OptionError } from '../../base/errors.js';
import { fsPath } from '../../base/os-string.js';
import { readTextLines } from '../../input/text-file.js';
import { parseLong } from '../../options/arguments.js';
import { locate } from '../../options/lists.js';
import { withPrefix, type Occurrence } from '../../options/option.js';
import type { Surroundings } from '../../options/surroundings.js';
import { UGREP_GRAMMAR } from '../../options/table.js';
import type { Invocation } from '../invocation.js';
import { printMessage } from '../messages.js';

const MAX_CONFIG_BYTES = 1 << 20;

export interface ParsedLine extends Occurrence {
  readonly origin: string;
}

export interface ConfigLine extends ParsedLine {
  /** Its file may have come with a clone. */
  readonly isUntrusted: boolean;
  /** Where its paths and globs start: the working directory, or the folder above it that has the project's config. */
  readonly folder: string;
}

export function warnSkipped({ origin, option }: ParsedLine, reason: string, invocation: Invocation): void {
  printMessage(invocation, `${origin}: skipped ${option.longs[0]}: ${reason}`);
}

/** Whether a value would read back differently if it were written without quotes. */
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
export function formatValue(value: string): string {
  return needsQuotes(value) ? JSON.stringify(value) : value;
}

function parseLine(line: string): Occurrence {
  const [name, ...rest] = line.replace(/^--(?=\w)/, '').split('=');
  const text = rest.length === 0 ? name : `${name.trimEnd()}=${unquoted(rest.join('=').trimStart())}`;
  return parseLong(UGREP_GRAMMAR, text);
}

/** Each line is a long option without its dashes, a `#` comment, or empty. `mayQuote` lets an error show a bad line. */
export function parseConfig(lines: readonly string[], file: string, mayQuote = true): ParsedLine[] {
  return lines.flatMap((raw, i) => {
    const line = raw.trim();
    const origin = `${file}:${i + 1}`;
    try {
      return line === '' || line.startsWith('#') ? [] : [{ ...parseLine(line), origin }];
    } catch (error) {
      throw withPrefix(mayQuote ? error : new OptionError('not an option'), origin);
    }
  });
}

/** Only a config that the user named may be a pipe or a device, since reading one may block. */
export function readConfigText(file: string, isNamed: boolean, surroundings: Surroundings): string[] {
  const location = locate(surroundings, file);
  try {
    const stats = file === '-' ? undefined : statSync(fsPath(location));
    if (stats && !stats.isFile() && !isNamed) throw new OptionError('a config must be a regular file');
    if (stats && stats.size > MAX_CONFIG_BYTES) throw new OptionError('a config cannot be larger than 1 MiB');
    return readTextLines(location);
  } catch (error) {
    throw new OptionError(`${file}: ${describeError(error)}`);
  }
}
