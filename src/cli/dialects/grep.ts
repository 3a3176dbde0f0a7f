// GNU grep 3.8, as grep, egrep and fgrep, and the z and bz forms of the three.
import { OptionError } from '../../base/errors.js';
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

async function planOf(settings: GrepSettings, { surroundings }: Invocation): Promise<Plan> {
  const lists = new ListReader(surroundings);
  const { context, before = context, after = context, devices, follow } = settings;
  const complete = {
    ...settings,
    before,
    after,
    globs: grepGlobs(settings, lists),
    devices: devices === 'roots' && follow === 'all' ? 'all' : devices,
  } as const;
  const plan = await resolvePlan(complete, { ...surroundings, prefersInput: true }, lists);
  const decompress = settings.readsCompressed ? 'content' : undefined;
  return {
    ...plan,
    walk: applyGlobsToOperands(plan.walk),
    input: { ...plan.input, decompress, needsSize: settings.initialTab },
  };
}

export function runGrep(invocation: Invocation): Promise<number> {
  const run = async (settings: GrepSettings, operands: string[]): Promise<number> => {
    if (settings.clauses[0].length === 0 && settings.patternFiles.length === 0) {
      if (operands.length === 0) throw new OptionError('no PATTERNS were given; --help shows the usage');
      settings.pattern = operands.shift();
    }
    const plan = await planOf({ ...settings, paths: operands }, invocation);
    return selectsNoLine(plan) ? EXIT_NOT_FOUND : search(plan, settings, invocation);
  };
  return runDialect(
    {
      original: 'GNU grep 3.8',
      usage: '[OPTIONS] PATTERNS [FILE...]',
      groups: GREP_GROUPS,
      abbreviates: true,
      stopsAtOperand: invocation.surroundings.environment.POSIXLY_CORRECT !== undefined,
      settings: initialSettings(invocation),
      run,
    },
    invocation,
  );
}
