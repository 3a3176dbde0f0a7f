import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { describeError } from '../src/base/errors.js';
import type { WatchJob, WatchReport } from '../src/library/tree-watch.js';
import { defaultIndexerSettings } from '../src/options/indexer-table.js';
import { resolveIndexerPlan } from '../src/options/resolve-indexer.js';
import { answerJobs } from '../src/schedule/threads/serve.js';
import { serveChannel } from '../src/index/query/watcher-client/channel.js';
import { Watcher } from '../src/index/watch/watcher.js';
import { watcherPathsOf, watcherSpecOf } from '../src/index/watch/paths.js';

answerJobs(async ({ root, privateFolder, port }: WatchJob) => {
  const send = (report: WatchReport): void => port.postMessage(report);
  try {
    const paths = watcherPathsOf(root, privateFolder);
    send({ kind: 'temporary', path: paths.temporaryPath });
    await once(port, 'message');
    const plan = await resolveIndexerPlan(defaultIndexerSettings(), root, { environment: process.env });
    const channel = `ugrep-ts-watcher-${randomUUID()}`;
    const watcher = new Watcher(watcherSpecOf(paths, plan));
    serveChannel(channel, (request) => watcher.respond(request));
    await Promise.all([watcher.start({}).then(() => send({ kind: 'ready', channel })), watcher.ended]);
  } catch (error) {
    send({ kind: 'failure', error: new Error(describeError(error)) });
  }
});
