// The host's side of `buildIndex`.
import { join } from 'node:path';
import { describeError, OptionError } from '../base/errors.js';
import { uptimeMs } from '../base/system.js';
import { indexedFolderOf, Indexer, type IndexerPlan } from '../index/build/indexer.js';
import type { IndexerHooks } from '../index/build/task.js';
import { temporaryPathFor } from '../index/build/temporary.js';
import { INDEX_NAME } from '../index/format/layout.js';
import { resolveIndexerPlan } from '../options/resolve-indexer.js';
import type { Surroundings } from '../options/surroundings.js';
import type { Destination } from '../output/destination.js';
import type { HostHooks } from '../schedule/hosted/serve.js';
import type { IndexResult } from './index-options.js';
import type { Request } from './request.js';
import { indexerSettingsOf } from './settings.js';

const PROGRESS_INTERVAL_MS = 50;
const NOTHING: IndexResult = {
  indexed: 0,
  bytes: 0,
  leftOut: 0,
  added: 0,
  changed: 0,
  removed: 0,
  unchanged: 0,
  size: 0,
};

export async function executeIndex(
  request: Request,
  destination: Destination,
  hooks: HostHooks,
  surroundings: Surroundings,
): Promise<void> {
  const settings = indexerSettingsOf(request);
  if (hooks.maxThreads === 1) settings.jobs = 1;
  const plans = await Promise.all(settings.paths.map((root) => resolveIndexerPlan(settings, root, surroundings)));
  const indexPaths = plans.map(indexPathOf);
  let totals = NOTHING;
  let nextReport = 0;
  const report = (sums: IndexResult): void => {
    destination.write(Buffer.from(`${JSON.stringify(sums)}\n`));
    hooks.beforeWait?.();
    nextReport = uptimeMs() + PROGRESS_INTERVAL_MS;
  };
  const indexerHooks: IndexerHooks = {
    warn: hooks.warn,
    isCancelled: hooks.isCancelled,
    pause: hooks.pause,
    progress(work) {
      if (uptimeMs() >= nextReport) report(sum(totals, work));
    },
  };
  for (const [number, plan] of plans.entries()) {
    const indexer = new Indexer(plan, indexerHooks);
    const temporaryPath = temporaryPathFor(indexPaths[number]);
    await hooks.ask(temporaryPath);
    totals = sum(totals, await (settings.action === 'check' ? indexer.check() : indexer.update(temporaryPath)));
  }
  report(totals);
}

function indexPathOf(plan: IndexerPlan): string {
  try {
    return join(indexedFolderOf(plan), INDEX_NAME);
  } catch (error) {
    throw new OptionError(describeError(error));
  }
}

function sum(totals: IndexResult, more: Partial<IndexResult>): IndexResult {
  const result = { ...totals };
  for (const key of Object.keys(totals) as (keyof IndexResult)[]) result[key] += more[key] ?? 0;
  return result;
}
