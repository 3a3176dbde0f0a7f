// Parsers for the values of options. Each throws an `OptionError`, to which `apply` adds the option's name.
import { OptionError } from '../base/errors.js';
import type { Filter, MagicLabel } from '../input/spec.js';
import type { Fuzziness } from '../pattern/spec.js';
import type { When } from './settings.js';

export const WHEN: readonly When[] = ['never', 'always', 'auto'];
const WHEN_SYNONYMS = new Map<string, When>([
  ['', 'auto'],
  ['tty', 'auto'],
  ['if-tty', 'auto'],
  ['yes', 'always'],
  ['force', 'always'],
  ['no', 'never'],
  ['none', 'never'],
]);
const MAX_FUZZY_ERRORS = 255;

export function expected(what: string, text: string): OptionError {
  return new OptionError(`expected ${what}, not '${text}'`);
}

export function wholeNumber(text: string, lowest = 0, highest = Infinity): number {
  const number = /^\s*\+?\d+$/.test(text) ? Number(text) : NaN;
  if (number >= lowest && number <= highest) return Math.min(number, Number.MAX_SAFE_INTEGER);
  if (highest !== Infinity) throw expected(`a number from ${lowest} to ${highest}`, text);
  throw expected(lowest > 0 ? `a number of ${lowest} or more` : 'a number', text);
}

/** `MAX`, `MIN,`, `MIN,MAX` or `,MAX`; a dash may replace the comma after MIN. */
export function range(text: string, lowest = 0): { min?: number; max?: number } {
  const [, low, high] = /^(?:(\d+)[,-]|,)?(\d*)$/.exec(text) ?? [];
  if (!low && !high) throw expected('MAX, MIN,MAX or MIN and a comma', text);
  const min = low ? wholeNumber(low, lowest) : undefined;
  const max = high ? wholeNumber(high, lowest) : undefined;
  if (min !== undefined && max !== undefined && min > max) throw expected('the lower number first', text);
  return { min, max };
}

export function byteSize(text: string): number {
  const [, digits, unit] = /^(\d+(?:\.\d+)?) ?(?:([kmgt])i?)?b?$/i.exec(text) ?? [];
  if (digits === undefined) throw expected('a size such as 500, 64kb or 2gb', text);
  return Math.floor(Number(digits) * 1024 ** (unit ? 'kmgt'.indexOf(unit.toLowerCase()) + 1 : 0));
}

export function oneOf<T extends string>(choices: readonly T[], text: string): T {
  const choice = choices.find((candidate) => candidate === text);
  if (choice === undefined) throw expected(`one of ${choices.join(', ')}`, text);
  return choice;
}

export function when(text: string): When {
  return WHEN_SYNONYMS.get(text) ?? oneOf(WHEN, text);
}

/** Splits at commas, except those that are escaped or inside brackets or braces. */
export function commaList(text: string): string[] {
  return text.match(/(?:\\.|\[[^\]]{0,255}\]|\{[^}]{0,255}\}|[^,])+/gs) ?? [];
}

/** Splits off the leading `!` or `^` that marks an item as an exclusion. */
export function splitExclusion(item: string): { excludes: boolean; rest: string } {
  const excludes = item.startsWith('!') || item.startsWith('^');
  return { excludes, rest: excludes ? item.slice(1) : item };
}

export function fuzziness(text: string): { fuzzy: Fuzziness; best: boolean } {
  const [whole, best, kinds, errors] = /^(best)?([-+~]*)(\d*)$/.exec(text) ?? [];
  if (whole === undefined) throw expected('[best][+-~][MAX], such as 2, +1 or best3', text);
  const allows = (sign: string): boolean => kinds === '' || kinds.includes(sign);
  const maxErrors = errors === '' ? 1 : wholeNumber(errors, 1, MAX_FUZZY_ERRORS);
  const fuzzy = { maxErrors, insertions: allows('+'), deletions: allows('-'), substitutions: allows('~') };
  return { fuzzy, best: best !== undefined };
}

/** The words of a command. Either kind of quote keeps blanks and commas in a word; no shell is involved. */
function commandWords(text: string): string[] {
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** `ext,ext:command words,ext:command words`. */
export function filters(text: string): Filter[] {
  const entry = /([^:]*):((?:"[^"]*"|'[^']*'|[^,])*)(?:,|$)/y;
  const found: Filter[] = [];
  do {
    const [, names = '', words = ''] = entry.exec(text) ?? [];
    const extensions = commaList(names).map((name) => name.trim().replace(/^\./, '').toLowerCase());
    const command = commandWords(words);
    if (extensions.length === 0 || command.length === 0) throw expected("EXTENSIONS:COMMAND, as in 'gz:zcat'", text);
    found.push({ extensions, command });
  } while (entry.lastIndex < text.length);
  return found;
}

export function magicLabel(text: string): MagicLabel {
  const [whole, plus, label, magic] = /^(\+?)([^:]+):(.+)$/s.exec(text) ?? [];
  if (whole === undefined) throw expected('LABEL:MAGIC', text);
  return { label, magic, always: plus !== '' };
}
