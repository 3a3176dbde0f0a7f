// --sort=best: a first search finds each file's closest fuzzy match.
import { dirname } from 'node:path';
import { isRepeatable } from '../input/open.js';
import type { InputFile } from '../input/spec.js';
import { SearchTask } from './search-task.js';
import type { SearchHooks } from './hooks.js';
import { searchJob } from './job.js';
import type { Plan } from './plan.js';
import { runJob } from './threads/run-job.js';
import type { FileIterator } from './threads/task.js';

/** Stands for the cost of a file that has no match, or that cannot be read twice. */
const UNKNOWN_COST = Number.MAX_SAFE_INTEGER;

/** Orders the files of each folder, and those among the arguments, by cost. Files of equal cost keep their order. */
export async function bestFirst(walker: FileIterator, plan: Plan, hooks: SearchHooks): Promise<FileIterator> {
  const files: InputFile[] = [];
  for (let file; !hooks.isCancelled?.() && (file = walker.next());) files.push(file);
  const costs = await findCosts(files, plan, hooks);
  const direction = plan.walk.sort?.reversed ? -1 : 1;
  const roots = new Set(plan.walk.roots);

  let [group, lastFolder] = [0, ''];
  const ranked = files.map((file) => {
    const folder = roots.has(file.path) ? '' : dirname(file.path);
    if (folder !== lastFolder) group++;
    lastFolder = folder;
    return { file, group, cost: costs.get(file.path) ?? UNKNOWN_COST };
  });
  ranked.sort((one, other) => one.group - other.group || direction * (one.cost - other.cost));
  return iteratorOf(ranked.map(({ file }) => file));
}

async function findCosts(files: InputFile[], plan: Plan, hooks: SearchHooks): Promise<Map<string, number>> {
  const counting: Plan = {
    ...plan,
    maxTotal: Infinity,
    select: { ...plan.select, bestOnly: true },
    output: { ...plan.output, report: 'count', style: { kind: 'text' } },
  };
  const rereadable = files.filter(isRepeatable);
  const costs = new Map<string, number>();
  let path = '';
  // Output and warnings are left to the second search.
  const ignore = (): void => undefined;
  await runJob(
    { ...searchJob(counting, hooks), createTask: SearchTask.create, openFiles: async () => iteratorOf(rereadable) },
    {
      get isDone() {
        return hooks.isCancelled?.() ?? false;
      },
      open: (source) => (path = source.path),
      endSource({ count, bestCost }) {
        if (count > 0) costs.set(path, Math.min(bestCost, costs.get(path) ?? UNKNOWN_COST));
      },
      write: ignore,
      note: ignore,
      checkpoint: ignore,
      beforeWait: ignore,
      pause: hooks.pause,
    },
  );
  return costs;
}

function iteratorOf(files: readonly InputFile[]): FileIterator {
  let index = 0;
  return { next: () => files.at(index++) };
}
