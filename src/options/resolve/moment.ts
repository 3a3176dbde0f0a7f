// Reads the WHEN of --newer and --older: an age, a date, or the name of a file.
import { statSync } from 'node:fs';
import { describeError, OptionError } from '../../base/errors.js';
import { fsPath } from '../../base/os-string.js';
import { locate } from '../lists.js';
import type { Surroundings } from '../surroundings.js';

const DAY = 86_400;
/** The names of each unit, and its length in seconds. */
const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(s|secs?|seconds?)$/, 1],
  [/^(m|mins?|minutes?)$/, 60],
  [/^(h|hours?)$/, 3600],
  [/^(d|days?)$/, DAY],
  [/^(w|weeks?)$/, 7 * DAY],
  [/^(mo|months?)$/, 30 * DAY],
  [/^(y|years?)$/, 365 * DAY],
];
const AMOUNT = /(\d+(?:\.\d+)?) ?([a-z]+) ?/gy;
const DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/;
const SECONDS_SINCE_1970 = /^@(-?\d+(?:\.\d+)?)$/;

/** In milliseconds since 1970. `option` names the option in an error. */
export function resolveMoment(option: string, when: string, surroundings: Surroundings): number {
  const moment = momentOfAge(when) ?? momentOfDate(when);
  if (moment !== undefined) return moment;
  try {
    return statSync(when && fsPath(locate(surroundings, when))).mtimeMs;
  } catch (error) {
    const forms = 'an age such as 2d, a date such as 2024-05-31, or a file';
    throw new OptionError(`${option} needs ${forms}; '${when}': ${describeError(error)}`);
  }
}

function momentOfAge(text: string): number | undefined {
  let [seconds, length] = [0, 0];
  for (const [amount, count, unit] of text.matchAll(AMOUNT)) {
    seconds += Number(count) * (UNITS.find(([names]) => names.test(unit))?.[1] ?? NaN);
    length += amount.length;
  }
  return length > 0 && length === text.length && !Number.isNaN(seconds) ? Date.now() - 1000 * seconds : undefined;
}

/** A date without a zone is in local time. */
function momentOfDate(text: string): number | undefined {
  if (SECONDS_SINCE_1970.test(text)) return 1000 * Number(text.slice(1));
  const [, day, time = '00:00', zone = ''] = DATE.exec(text) ?? [];
  // `Date` would take February 30 for a day in March.
  if (day === undefined || new Date(day).toJSON()?.slice(0, day.length) !== day) return undefined;
  const moment = Date.parse(`${day}T${time}${zone}`);
  return Number.isNaN(moment) ? undefined : moment;
}
