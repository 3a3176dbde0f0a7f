// How ripgrep's options are declared, and the parsers of their values.
import { OptionError } from '../../../../base/errors.js';
import { bytesOf, stringOf } from '../../../../base/os-string.js';
import {
  option as declareOption,
  type Option,
  type OptionGroup,
  type OptionTraits,
} from '../../../../options/option.js';
import type { RipgrepSettings } from '../settings.js';

export type RipgrepOption = Option<RipgrepSettings>;
export type RipgrepGroup = OptionGroup<RipgrepSettings>;

type Changes = Partial<RipgrepSettings>;
type Switch = { [K in keyof RipgrepSettings]-?: boolean extends RipgrepSettings[K] ? K : never }[keyof RipgrepSettings];

const MAX_UINT64 = 2 ** 64;
const ESCAPES: Readonly<Record<string, string>> = { '0': '\0', '\\': '\\', r: '\r', n: '\n', t: '\t' };

export const option = declareOption<RipgrepSettings>;

/** An option that makes fixed changes. With `undo`, it has an opposite form that makes those. */
export function sets(usage: string, changes: Changes, help: string, undo?: Changes): RipgrepOption {
  const traits: OptionTraits<RipgrepSettings> = { unset: undo && ((s) => Object.assign(s, undo)) };
  return option(usage, help, (s) => Object.assign(s, changes), traits);
}

/** An option that turns a setting on, or off if its name starts with `--no-`. Its opposite form does the reverse. */
export function flag(usage: string, key: Switch, help: string): RipgrepOption {
  const value = !usage.startsWith('--no-');
  return sets(usage, { [key]: value }, help, { [key]: !value });
}

/** An option whose value must be one of these words. */
export function choice<T extends string>(
  usage: string,
  choices: readonly T[],
  help: string,
  set: (settings: RipgrepSettings, value: T) => void,
): RipgrepOption {
  const parseAndSet = (settings: RipgrepSettings, text: string): void => {
    const value = choices.find((candidate) => candidate === text);
    if (value === undefined) throw new OptionError(`choice '${text}' is unrecognized`);
    set(settings, value);
  };
  return option(usage, help, parseAndSet, { choices });
}

export function count(text: string): number {
  if (/^\+?\d+$/.test(text) && Number(text) <= MAX_UINT64) return Math.min(Number(text), Number.MAX_SAFE_INTEGER);
  throw new OptionError(`value is not a valid number: '${text}'`);
}

export function size(text: string): number {
  const [, digits, unit] = /^(\d+)([KMG]?)$/.exec(text) ?? [];
  if (digits === undefined)
    throw new OptionError(`invalid size: '${text}' should be digits, and then K, M, G or nothing`);
  const bytes = Number(digits) * 1024 ** ['', 'K', 'M', 'G'].indexOf(unit);
  if (bytes > MAX_UINT64) throw new OptionError(`invalid size: size too big in '${text}'`);
  return bytes;
}

/** Reads `\t`, `\x7f` and the like. Any other backslash stays. */
export function unescaped(text: string): string {
  const unescape = (_: string, code: string): string =>
    ESCAPES[code] ?? String.fromCharCode(parseInt(code.slice(1), 16));
  const bytes = bytesOf(text)
    .toString('latin1')
    .replace(/\\(x[\da-fA-F]{2}|[0\\rnt])/g, unescape);
  return stringOf(Buffer.from(bytes, 'latin1'));
}
