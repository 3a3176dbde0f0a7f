import { OptionError } from '../../../base/errors.js';
import { stringOf } from '../../../base/os-string.js';
import { parseRule, type Rule } from './rule-set.js';

export interface IgnoreFile {
  readonly rules: readonly Rule[];
  /** One for each bad line, which is left out. */
  readonly faults: readonly string[];
}

/** As in ripgrep, the file ends at the first line that is not UTF-8. */
export function parseIgnoreFile(bytes: Buffer, caseless: boolean): IgnoreFile {
  const rules: Rule[] = [];
  const faults: string[] = [];
  const syntax = { caseless, allowsUnclosedClass: true };
  const lines = stringOf(bytes)
    .replace(/^\ufeff/, '')
    .split(/\r?\n/);
  for (let at = 0; at < lines.length; at++) {
    if (!lines[at].isWellFormed()) {
      faults.push(`line ${at + 1}: stream did not contain valid UTF-8`);
      break;
    }
    try {
      const rule = parseRule(lines[at], syntax);
      if (rule) rules.push(rule);
    } catch (error) {
      if (!(error instanceof OptionError)) throw error;
      faults.push(`line ${at + 1}: ${error.message}`);
    }
  }
  return { rules, faults };
}
