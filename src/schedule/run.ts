import type { Warning } from '../base/errors.js';
import type { IndexVerdicts } from '../index-reader/file-skipper.js';
import { Kernel } from '../kernel/kernel.js';
import type { Destination } from '../output/destination.js';
import { loadRenderer } from '../output/renderer.js';
import { createWalker, type Walker } from '../walk/walker.js';
import { Chain, type ChainSpec } from './chain.js';
import type { SearchHooks, SearchResult } from './hooks.js';
import { searchJob } from './job.js';
import { Joiner } from './parts/joiner.js';
import { Splitter } from './parts/splitter.js';
import type { Plan } from './plan.js';
import { Report } from './report.js';
import { runJob, type Job } from './threads/run-job.js';

export type { SearchHooks, SearchResult } from './hooks.js';

/**
 * Runs a whole search, and keeps the calling thread busy until it ends. A bad pattern or option rejects before any
 * output. What the destination throws stops the search, and is thrown again from here.
 */
export async function runSearch(plan: Plan, destination: Destination, hooks: SearchHooks): Promise<SearchResult> {
  let walker: Walker | undefined;
  const renderer = await loadRenderer(plan.output, plan.select);
  const report = new Report(plan, renderer, destination, hooks, () => walker?.directories ?? 0);
  const joiner = new Joiner(report, plan.output.report);
  const advise = (warning: Warning): void => report.note({ kind: 'advice', warning });
  let shortlist: IndexVerdicts | undefined;
  const askIndex = async (): Promise<IndexVerdicts | undefined> =>
    (shortlist = await (await import('../index-reader/verdicts.js')).readVerdicts(plan, advise));
  const job: Job<ChainSpec> = {
    ...searchJob(plan, hooks, plan.useIndex ? askIndex : undefined),
    async openFiles(warn) {
      walker = await createWalker(plan.walk, { warn, notify: hooks.notify });
      const sortsByBest = plan.walk.sort?.key === 'best' && plan.pattern.fuzzy !== undefined;
      return sortsByBest ? (await import('./best-first.js')).bestFirst(walker, plan, hooks) : walker;
    },
    async createTask(spec, context) {
      const chain = await Chain.create(spec, context, hooks.input);
      const splitter = new Splitter(plan, chain.links, joiner, {
        joinsParts: renderer.joinsParts,
        isEager: job.eagerness !== undefined,
      });
      joiner.createPrinter = (outlet) => renderer.createPrinter(new Kernel(), chain.links.pattern, outlet);
      report.frame.start();
      return {
        process: (file) => chain.process(file),
        endBatch: () => chain.endBatch(),
        end: () => chain.end(),
        split: (file, size) => splitter.split(file, size),
      };
    },
  };

  try {
    const threads = await runJob(job, joiner);
    const { totals, warnings } = report;
    report.frame.finish(totals);
    const index = plan.useIndex ? (await import('../index-reader/verdicts.js')).totalsOf(shortlist) : undefined;
    return { totals, warnings, threads, index };
  } finally {
    report.close();
  }
}
