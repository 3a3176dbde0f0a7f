// GNU grep 3.8, as grep, egrep and fgrep, and the z and bz forms of the three.
import { GNU_BEHAVIOR } from '../../options/behaviors/gnu.js';
import { ListReader } from '../../options/lists.js';
import { resolvePlan } from '../../options/resolve.js';
import { defaultSettings } from '../../options/settings.js';
import type { Environment } from '../../options/surroundings.js';
import type { Plan } from '../../schedule/plan.js';
import { EXIT_NOT_FOUND, type Invocation } from '../invocation.js';
import { search } from '../search.js';
import { runDialect } from './dialect.js';
import { applyGlobsToOperands, grepGlobs } from './grep-globs.js';
import { GREP_GROUPS, type GrepSettings } from './grep-options.js';

function isUtf8Locale({ LC_ALL, LC_CTYPE, LANG }: Environment): boolean {
  return /utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || '');
}

function initialSettings({ program, surroundings }: Invocation): GrepSettings {
  const syntax = program.endsWith('egrep') ? 'ere' : program.endsWith('fgrep') ? 'fixed' : 'bre';
  return {
    ...defaultSettings(),
    behavior: GNU_BEHAVIOR,
    syntax,
    hasMatcher: syntax !== 'bre',
    ascii: !isUtf8Locale(surroundings.environment),
    emptyMatches: true,
    directories: 'read',
    hidden: true,
    color: 'never',
    readsCompressed: program.includes('z'),
    nameRules: [],
  };
}

/** GNU grep opens no file, and so prints no count, if the options alone rule out every line. */
function selectsNoLine({ pattern, select, output }: Plan): boolean {
  const [terms] = pattern.clauses;
  const matchesAll = terms.length > 0 && pattern.extent === 'any' && terms.every(({ text }) => /^\n*$/.test(text));
  const selectsNothing = select.maxCount === 0 || (select.invert ? matchesAll : terms.length === 0);
  return selectsNothing && output.report !== 'files-without-match';
}

async function run(settings: GrepSettings, invocation: Invocation): Promise<number> {
  const { surroundings } = invocation;
  const lists = new ListReader(surroundings);
  const { context, before = context, after = context, devices, follow } = settings;
  const complete = { ...settings, before, after, globs: grepGlobs(settings, lists) };
  if (devices === 'roots' && follow === 'all') complete.devices = 'all';
  const plan = await resolvePlan(complete, { ...surroundings, prefersInput: true }, lists);
  if (selectsNoLine(plan)) return EXIT_NOT_FOUND;
  const decompress = settings.readsCompressed ? 'content' : undefined;
  const input = { ...plan.input, decompress, needsSize: settings.initialTab } as const;
  return search({ ...plan, walk: applyGlobsToOperands(plan.walk), input }, settings, invocation);
}

export function runGrep(invocation: Invocation): Promise<number> {
  return runDialect(invocation, {
    original: 'GNU grep 3.8',
    usage: '[OPTIONS] PATTERNS [FILE...]',
    missingPattern: 'no PATTERNS were given',
    groups: GREP_GROUPS,
    abbreviates: true,
    stopsAtOperand: invocation.surroundings.environment.POSIXLY_CORRECT !== undefined,
    settings: initialSettings(invocation),
    run,
  });
}
