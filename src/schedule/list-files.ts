import { NOTHING_LEFT_OUT } from '../base/left-out.js';
import { bytesOf } from '../base/os-string.js';
import type { InputFile } from '../input/spec.js';
import type { Destination } from '../output/destination.js';
import { createWalker } from '../walk/walker.js';
import type { SearchHooks, SearchResult } from './hooks.js';
import type { Plan } from './plan.js';
import { FLUSH_INTERVAL_MS, PATHS_PER_WRITE } from './tuning.js';

/** Writes a row for each file that the plan would search, and reads none of them. Each counts as selected. */
export async function listFiles(
  plan: Plan,
  rowOf: (file: InputFile) => string,
  destination: Destination,
  hooks: SearchHooks,
): Promise<SearchResult> {
  let [rows, count, warnings, lastWrite] = ['', 0, 0, Date.now()];
  const write = (): void => {
    destination.write(bytesOf(rows));
    hooks.beforeWait?.();
    [rows, lastWrite] = ['', Date.now()];
  };
  const walker = await (hooks.createWalker ?? createWalker)(plan.walk, {
    notify: hooks.notify,
    warn(warning) {
      write();
      warnings++;
      hooks.warn(warning);
    },
  });
  for (let file; count < plan.maxFiles && !hooks.isCancelled?.() && (file = walker.next());) {
    rows += rowOf(file);
    if (++count % PATHS_PER_WRITE !== 0 && Date.now() - lastWrite <= FLUSH_INTERVAL_MS) continue;
    write();
    await hooks.pause?.();
  }
  write();
  return {
    totals: { sourcesSearched: count, sourcesSelected: count, directories: walker.directories, count: 0, bytes: 0 },
    warnings,
    leftOut: { ...NOTHING_LEFT_OUT, ...walker.leftOut },
    stoppedEarly: count === plan.maxFiles,
    threads: 1,
  };
}
