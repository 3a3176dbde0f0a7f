// Finds the mistakes in a --replace format that would otherwise pass in silence.
import { OptionError } from '../base/errors.js';
import { type Field, parseFormat } from '../output/format/parse.js';

/** The fields whose argument lists groups, as in `%[2]#` and `%[year|date]j`. */
const GROUP_FIELDS = '#oqcjvxybde';

/** Refuses a field for a group that the pattern lacks: it would be empty, and the matched text would be lost. */
export function checkGroups(format: string, groupNames: readonly (string | undefined)[]): void {
  const exists = (group: string): boolean =>
    /^\d*$/.test(group) ? Number(group) < Math.max(groupNames.length, 1) : groupNames.includes(group);
  const fields = parseFormat(format, '--replace').filter((item) => typeof item !== 'string');
  const missing = fields.flatMap(groupsOf).find((group) => !exists(group));
  if (missing === undefined) return;
  throw new OptionError(
    `--replace refers to group ${missing}, which the pattern lacks; ` +
      'write %% for a percent sign, or use --replace-text to take the text literally',
  );
}

function groupsOf({ letter, argument }: Field): string[] {
  if (/\d/.test(letter)) return [letter];
  return GROUP_FIELDS.includes(letter) && argument !== undefined ? argument.split('|') : [];
}

/** Advice for a format that refers to a group as sed or JavaScript would, which here is plain text. */
export function groupSyntaxHint(format: string): string | undefined {
  const found = /[$\\]([1-9])|\$\{([1-9])\}/.exec(format);
  if (found === null) return undefined;
  const group = found.at(1) ?? found[2];
  return `${found[0]} in --replace is plain text; write %${group} for group ${group}, or use --replace-text if the text is meant`;
}
