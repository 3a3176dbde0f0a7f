// The option table of `ug` and `ugrep`. Each file in `table/` declares a few groups with the helpers of `declare.ts`.
// Parsing, configs, help, the man page, completions and the library's options all derive from it.
import { OptionError } from '../base/errors.js';
import { findLong, type Grammar } from './arguments.js';
import { apply } from './option.js';
import type { Settings } from './settings.js';
import { GENERAL, INTERACTIVE } from './table/commands.js';
import type { UgrepGroup } from './table/declare.js';
import { CHOOSING, WALKING } from './table/files.js';
import { GIT } from './table/git.js';
import { BINARY, READING } from './table/input.js';
import { DISPLAY, FIELDS, FORMATS, REPLACING } from './table/output.js';
import { MATCHING, PATTERNS } from './table/patterns.js';
import { CONTEXT, REPORTING } from './table/results.js';

/** Every option of `ug` and `ugrep`, in the order that help shows them. */
// prettier-ignore
export const OPTION_GROUPS: readonly UgrepGroup[] = [
  PATTERNS, MATCHING, WALKING, CHOOSING, GIT, REPORTING, CONTEXT, FIELDS, DISPLAY, FORMATS, REPLACING, READING, BINARY,
  INTERACTIVE, GENERAL,
];

export const UGREP_GRAMMAR: Grammar = {
  options: OPTION_GROUPS.flatMap(({ options }) => options),
  allowsEqualsAfterLetter: true,
  hasUgrepForms: true,
};

/** Applies one option by its long name. `true` means no value, and `false` means its `--no-` form. */
export function setOption(settings: Settings, name: string, value: boolean | number | string): void {
  const { option, negated = false } = findLong(UGREP_GRAMMAR, name);
  if (typeof value !== 'boolean') {
    if (negated || option.argument === undefined) throw new OptionError(`--${name} takes no value`);
    apply(settings, { option, value: String(value) });
  } else if (value && !negated && option.argument !== undefined && !option.isOptional) {
    throw new OptionError(`--${name} needs a value: ${option.argument}`);
  } else {
    apply(settings, { option, negated: negated === value });
  }
}
