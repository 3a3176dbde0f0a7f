// How an option is declared, and how one use of it is applied to the settings.
import { OptionError } from '../base/errors.js';
import { defaultSettings, type Settings } from './settings.js';

/** What an option may do in a `.ugrep` that may have come with a clone. An edit is a run with --write or --diff. */
export type Permission =
  /** It changes only how results look, or leaves whole files out. */
  | 'allowed'
  /** It decides what matches or what replaces it, or it adds files. In an edit it is an error. */
  | 'search-only'
  /** Alone it leaves files out, but next to the user's own includes it adds files. Then it is an error in an edit. */
  | 'includes-files'
  /** Like `search-only`, and links that lead out of the config's folder are skipped. */
  | 'follows-links'
  /** It is skipped with a warning. */
  | 'runs-program'
  /** Its `source` already keeps it out of such a config. */
  | 'never';

export type InputOverride = 'always' | 'socket';

/** How an option was given. */
export interface Use {
  readonly value?: string;
  /** In its `--no-` form. */
  readonly negated?: boolean;
}

/** The optional parts of an option's declaration. */
export interface OptionTraits<S> {
  /** Gives it a `--no-` form. */
  readonly unset?: (settings: S) => void;
  /** Validates a value whose parser is loaded lazily, which `set` cannot await. Throws an `OptionError`. */
  readonly check?: (value: string) => Promise<unknown>;
  /** Its values, for completions. */
  readonly choices?: readonly string[];
  /** An optional value may also follow the letter, as in `-Z2`. This matches it at the start of what follows. */
  readonly attached?: RegExp;
  /** An optional value may also be the next argument, if that passes this test. */
  readonly detached?: (next: string) => boolean;
  /** It gives a pattern, so the first operand is a FILE. */
  readonly givesPattern?: boolean;
  /** With no FILE, it makes the search take the working directory over any standard input, or only over a socket. */
  readonly overridesInput?: InputOverride | ((use: Use) => InputOverride);
  /** The only place where it is obeyed. */
  readonly source?: 'command-line' | 'config';
  /** What an untrusted config may do with it. A plain `Permission` does not restrict the `--no-` form. */
  readonly untrusted?: Permission | ((use: Use) => Permission);
  /** Its value names a file with this content. An untrusted config may name only a regular file in its own folder. */
  readonly reads?: 'patterns' | 'paths' | 'globs' | 'ignore-rules';
}

/** One flag. Parsing, configs, help, the man page and completions all derive from this. */
export interface Option<S = Settings> extends OptionTraits<S> {
  /** Without the `-`. `NUM` stands for a run of digits. */
  readonly shorts: readonly string[];
  /** Without the `--`. The first is its name. */
  readonly longs: readonly string[];
  /** What its value is called. Undefined if it takes none. */
  readonly argument?: string;
  readonly isOptional: boolean;
  /** Its first sentence is also used alone, as a summary. */
  readonly help: string;
  /** `value` is the empty string when there is none. Throws an `OptionError` that says what was expected. */
  readonly set: (settings: S, value: string) => void;
}

export interface OptionGroup<S = Settings> {
  readonly title: string;
  readonly options: readonly Option<S>[];
}

/** One use of an option. */
export interface Occurrence<S = Settings> extends Use {
  readonly option: Option<S>;
  /** `FILE:LINE`, if it comes from a config. */
  readonly origin?: string;
}

/** Declares an option. Its usage is as help shows it: `-A --after-context=NUM`, `--color --colour[=WHEN]`. */
export function option<S = Settings>(
  usage: string,
  help: string,
  set: Option<S>['set'],
  traits?: OptionTraits<S>,
): Option<S> {
  const equals = usage.indexOf('=');
  const isOptional = usage[equals - 1] === '[';
  const names = equals < 0 ? usage : usage.slice(0, isOptional ? equals - 1 : equals);
  const argument = equals < 0 ? undefined : usage.slice(equals + 1, isOptional ? -1 : undefined);
  const shorts: string[] = [];
  const longs: string[] = [];
  for (const name of names.split(' ')) {
    if (name[1] === '-') longs.push(name.slice(2));
    else shorts.push(name.slice(1));
  }
  return { shorts, longs, argument, isOptional, help, set, ...traits };
}

/** A `--no-` form that restores these settings' defaults. */
export function resets(...keys: (keyof Settings)[]): (settings: Settings) => void {
  return (settings) => {
    const defaults = defaultSettings();
    for (const key of keys) Object.assign(settings, { [key]: defaults[key] });
  };
}

export function permissionOf(occurrence: Occurrence): Permission {
  const { untrusted = 'never' } = occurrence.option;
  if (typeof untrusted === 'function') return untrusted(occurrence);
  return occurrence.negated ? 'allowed' : untrusted;
}

export function inputOverrideOf(occurrence: Occurrence): InputOverride | undefined {
  const { overridesInput } = occurrence.option;
  if (occurrence.negated) return undefined;
  return typeof overridesInput === 'function' ? overridesInput(occurrence) : overridesInput;
}

/** The name of an option in messages. */
export function nameOf<S>({ longs, shorts }: Option<S>): string {
  return longs.length > 0 ? `--${longs[0]}` : `-${shorts[0]}`;
}

/** The long name of an option's `--no-` form. */
export function oppositeName(name: string): string {
  return name.startsWith('no-') ? name.slice('no-'.length) : `no-${name}`;
}

/** The first sentence of an option's help. */
export function summaryOf<S>({ help }: Option<S>): string {
  return /^.*?\.(?= |$)/.exec(help)?.[0] ?? help;
}

/** Puts prefixes such as `FILE:LINE` before the message of an `OptionError`. Any other error is left as it is. */
export function withPrefix(error: unknown, ...prefixes: (string | undefined)[]): unknown {
  return error instanceof OptionError
    ? new OptionError([...prefixes, error.message].filter(Boolean).join(': '))
    : error;
}

export function apply<S>(settings: S, { option, value, negated, origin }: Occurrence<S>): void {
  try {
    if (negated) option.unset?.(settings);
    else option.set(settings, value ?? '');
  } catch (error) {
    throw withPrefix(error, origin, nameOf(option));
  }
}

/** What these options say by themselves. */
export function settingsOf(occurrences: readonly Occurrence[]): Settings {
  const settings = defaultSettings();
  for (const occurrence of occurrences) apply(settings, occurrence);
  return settings;
}

/** Reports a bad value with its config line, even if this search would not use the value. */
export async function check<S>({ option, value, origin }: Occurrence<S>): Promise<void> {
  try {
    if (value !== undefined) await option.check?.(value);
  } catch (error) {
    throw withPrefix(error, origin);
  }
}
