// Declares the options of `ug` and `ugrep`. These can appear in a config, so each must state its `untrusted` permission.
import { option as declareOption, resets, type Option, type OptionTraits } from '../option.js';
import type { Settings } from '../settings.js';

export type UgrepTraits = OptionTraits<Settings> & Required<Pick<OptionTraits<Settings>, 'untrusted'>>;
export type UgrepOption = Option & UgrepTraits;

export interface UgrepGroup {
  readonly title: string;
  readonly options: readonly UgrepOption[];
}

type BooleanSetting = { [K in keyof Settings]-?: boolean extends Settings[K] ? K : never }[keyof Settings];

export function option(usage: string, help: string, set: Option['set'], traits: UgrepTraits): UgrepOption {
  return declareOption(usage, help, set, traits) as UgrepOption;
}

/** An option that turns a setting on, and whose `--no-` form turns it off. */
export function flag(usage: string, key: BooleanSetting, help: string, traits: UgrepTraits): UgrepOption {
  return option(usage, help, (s) => (s[key] = true), { unset: (s) => (s[key] = false), ...traits });
}

/** An option that picks one of a setting's values. Its `--no-` form restores the default, if that value still holds. */
export function mode<K extends keyof Settings>(
  usage: string,
  [key, value]: readonly [K, Settings[K]],
  help: string,
  traits: UgrepTraits,
): UgrepOption {
  const unset = (settings: Settings): void => {
    if (settings[key] === value) resets(key)(settings);
  };
  return option(usage, help, (s) => (s[key] = value), { unset, ...traits });
}
