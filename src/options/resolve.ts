// The options layer turns what the user asked for into a `Plan`, in three steps:
// 1. `table.ts` and `table/` declare each option once, and `arguments.ts` finds their uses among the arguments.
// 2. Each use is applied to a `Settings` object, which records only what was said.
// 3. This module and `resolve/` combine the settings with files, variables and the terminal into one spec for each layer
//    of the search. Where dialects differ, they ask the settings' row of behaviours (`behaviors/`).
import { availableParallelism } from 'node:os';
import { OptionError } from '../base/errors.js';
import type { Plan } from '../schedule/plan.js';
import type { SelectSpec } from '../search/spec.js';
import { ListReader } from './lists.js';
import { styleOf, withImplied } from './resolve/implied.js';
import { resolveIndexUse } from './resolve/index-use.js';
import { resolveInput } from './resolve/input.js';
import { hasColumnContext, resolveOutput } from './resolve/output.js';
import { resolvePattern } from './resolve/pattern.js';
import { resolveSelection } from './resolve/selection.js';
import { resolveWalk, spansFiles } from './resolve/walk.js';
import type { Settings } from './settings.js';
import type { Surroundings } from './surroundings.js';

/** Past this, threads cost more in memory and start-up than they gain, unless -J asks for them. */
const MAX_DEFAULT_THREADS = 8;
const MAX_THREADS = 64;

function countsMatches(settings: Settings): boolean {
  const { ungroup, onlyMatching, count } = settings;
  if (!settings.behavior.output.countsMatches) return false;
  return ungroup || (onlyMatching && (count || styleOf(settings).kind !== 'text'));
}

function resolveSelect(settings: Settings): SelectSpec {
  const { invert, minCount, maxCount, firstLine, lastLine } = settings;
  if (minCount > maxCount) throw new OptionError(`--min-count=${minCount} is more than --max-count=${maxCount}`);
  if (firstLine > lastLine) throw new OptionError(`--min-line=${firstLine} is after --max-line=${lastLine}`);
  const linesOf = (amount = 0): number => (settings.anyLine ? Infinity : hasColumnContext(settings) ? 0 : amount);
  return {
    invert,
    before: linesOf(settings.before),
    after: linesOf(settings.after),
    unit: countsMatches(settings) ? 'matches' : 'lines',
    minCount,
    maxCount,
    firstLine,
    lastLine,
    bestOnly: settings.bestMatch,
  };
}

/**
 * Makes the plan for these settings, without changing them. Throws an `OptionError`.
 * A caller that resolves more than once must pass the same `lists`, because a pipe can be read only once.
 */
export async function resolvePlan(
  given: Settings,
  surroundings: Surroundings,
  lists = new ListReader(surroundings),
): Promise<Plan> {
  const settings = withImplied(given, surroundings);
  const selection = await resolveSelection(settings, lists);
  const walk = resolveWalk(settings, surroundings, selection, lists);
  const plan: Plan = {
    pattern: resolvePattern(settings, lists),
    walk,
    input: resolveInput(settings, surroundings, selection),
    select: resolveSelect(settings),
    output: resolveOutput(settings, surroundings, spansFiles(settings, walk, surroundings)),
    threads: Math.min(settings.jobs, MAX_THREADS) || Math.min(availableParallelism(), MAX_DEFAULT_THREADS),
    asksForThreads: settings.jobs > 0,
    maxFiles: settings.quiet ? 1 : settings.maxFiles,
    maxTotal: settings.maxTotal,
    ...resolveIndexUse(settings, surroundings.environment),
  };
  return settings.keepCase ? (await import('../replace/keep-case.js')).keepingCase(plan) : plan;
}
