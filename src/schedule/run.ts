// This folder runs a whole search: it takes a `Plan`, and writes the output in file order, whatever the number of threads.
//
// `runSearch` joins the walk, a `SearchTask` for each thread (read, search, print) and one `SearchCollector` (frame,
// write, count) into a job. threads/ runs that job; threads/run-job.ts states the protocol between the threads. parts/
// lets several threads search one large file. host.ts and hosted/ run all of this in a thread of its own, for callers
// that must keep their event loop free. tuning.ts has the constants.
import type { Warning } from '../base/errors.js';
import { Kernel } from '../kernel/kernel.js';
import type { Destination } from '../output/destination.js';
import { loadRenderer } from '../output/renderer.js';
import { createWalker } from '../walk/walker.js';
import type { FileWalk, SearchHooks, SearchResult } from './hooks.js';
import { searchJob } from './job.js';
import { PartJoiner } from './parts/part-joiner.js';
import { FileSplitter } from './parts/file-splitter.js';
import type { Plan } from './plan.js';
import { SearchCollector } from './search-collector.js';
import { SearchTask, type SearchTaskSpec } from './search-task.js';
import { runJob, type Job } from './threads/run-job.js';
import type { SplitFile } from './threads/task.js';

export type { SearchHooks, SearchResult } from './hooks.js';

/**
 * Runs a whole search, and keeps the calling thread busy until it ends. A bad pattern or option rejects before any
 * output. What the destination throws stops the search, and is thrown again from here.
 */
export async function runSearch(given: Plan, destination: Destination, givenHooks: SearchHooks): Promise<SearchResult> {
  // V8 gives each `{ ...old, more }` a shape of its own, so a host would compile the code that reads one again in every
  // search. Copies have the usual shapes.
  const plan = givenHooks.turns ? structuredClone(given) : given;
  const hooks = Object.assign({}, givenHooks);
  const { turns } = hooks;
  let walker: FileWalk | undefined;
  const renderer = await loadRenderer(plan.output, plan.select);
  const collector = new SearchCollector(plan, renderer, destination, hooks, () => walker?.directories ?? 0);
  const joiner = new PartJoiner(collector, plan.output.report);
  const notifyOnce = (warning: Warning): void => collector.note({ kind: 'notice-once', warning });
  const index = plan.useIndex
    ? await (await import('../index/query/consult.js')).consultIndex(plan, notifyOnce)
    : undefined;
  const job: Job<SearchTaskSpec> = {
    ...searchJob(plan, hooks, index?.readVerdicts),
    async openFiles(warn) {
      const walk = [plan.walk, { warn, notify: hooks.notify }, index?.listing] as const;
      walker = await (hooks.createWalker?.(...walk) ?? createWalker(...walk, { ...plan.input, skipsOutputFile: true }));
      const sortsByBest = plan.walk.sort?.key === 'best' && plan.pattern.fuzzy !== undefined;
      return sortsByBest ? (await import('./best-first.js')).bestFirst(walker, plan, hooks) : walker;
    },
    async createTask(spec, context) {
      const pause = hooks.pause && (() => hooks.pause?.()?.then(() => collector.checkpoint()));
      const task = await SearchTask.create(spec, context, { callerInput: hooks.input, pause });
      const splitter = new FileSplitter(plan, task.pipeline, joiner, {
        joinsParts: renderer.joinsParts,
        isEager: job.eagerness !== undefined,
      });
      joiner.createPrinter = (output) => renderer.createPrinter(new Kernel(), task.pipeline.pattern, output);
      for (const warning of task.pipeline.pattern.warnings ?? [])
        notifyOnce({ path: '', message: `warning: ${warning}` });
      collector.frame.start();
      if (turns) turns.closeFile = () => task.pipeline.reader.closeFile();
      return {
        skip: (files, first) => task.skip(files, first),
        process: pause ? (file) => task.process(file)?.then(pause) ?? pause() : (file) => task.process(file),
        endBatch: () => task.endBatch(),
        end: () => task.end(),
        split(file) {
          // Parts know nothing of each other's counts, which a limit on the total would need.
          if (collector.countLeft !== undefined || task.isOutput(file)) return undefined;
          // A part is searched with no pause, so its output may have to wait in memory. Only one search at a time may risk that.
          const split = turns?.isAlone === false ? undefined : splitter.split(file);
          return split && turns ? keepingNothingOpen(split) : split;
        },
      };
    },
  };

  try {
    const threads = await runJob(job, joiner);
    const { totals, warnings, sourcesPrinted, stoppedEarly } = collector;
    collector.frame.finish(totals);
    return {
      totals,
      warnings,
      sourcesPrinted,
      leftOut: { ...collector.leftOut, ...walker?.leftOut },
      stoppedEarly,
      threads,
      // Few searches ask, and the answer takes a pass over the whole index.
      get index() {
        return index?.stats(totals.sourcesSearched - totals.sourcesSelected);
      },
    };
  } finally {
    collector.close();
  }
}

/** Each part opens the file for itself. */
function keepingNothingOpen({ parts, close }: SplitFile): SplitFile {
  close();
  const next: SplitFile['parts']['next'] = (...takesRest) => {
    const { done, value } = parts.next(...takesRest);
    return done ? { done, value } : { value: { ...value, file: { ...value.file, descriptor: undefined } } };
  };
  return { parts: { next }, close: () => undefined };
}
