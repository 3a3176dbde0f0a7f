import { describeError } from '../src/base/errors.js';
import type { WatchJob } from '../src/library/tree-watch.js';
import { defaultIndexerSettings } from '../src/options/indexer-table.js';
import { resolveIndexerPlan } from '../src/options/resolve-indexer.js';
import { answerJobs } from '../src/schedule/threads/serve.js';
import { serveChannel } from '../src/watcher/in-process.js';
import { watcherSpecOf } from '../src/watcher/spec.js';

answerJobs(async ({ paths, channel, port }: WatchJob) => {
  try {
    const plan = await resolveIndexerPlan(defaultIndexerSettings(), paths.root, { environment: process.env });
    await serveChannel(watcherSpecOf(paths, plan), channel, () => port.postMessage(undefined));
  } catch (error) {
    port.postMessage(describeError(error));
  }
});
