import { describeError } from '../src/base/errors.js';
import type { IndexerPlan } from '../src/index/build/indexer.js';
import { removeAbandoned } from '../src/index/build/temporary.js';
import { serveChannel } from '../src/index/query/watcher-client/channel.js';
import { Watcher } from '../src/index/watch/watcher.js';
import { RegExpTerms } from '../src/library/regexp-terms.js';
import { settingsOf } from '../src/library/settings.js';
import { OWN_FOLDER_NAME, type WatchJob } from '../src/library/tree-watch.js';
import { defaultIndexerSettings } from '../src/options/indexer-table.js';
import { resolveIndexerPlan } from '../src/options/resolve-indexer.js';
import { answerJobs } from '../src/schedule/threads/serve.js';

function planOf(root: string, flags: WatchJob['flags']): Promise<IndexerPlan> {
  const request = { call: 'search', pattern: '', paths: root, flags, cwd: root, input: 'none' } as const;
  const settings = { ...defaultIndexerSettings(), ...settingsOf(request, new RegExpTerms()) };
  return resolveIndexerPlan(settings, root, { cwd: root, environment: process.env });
}

answerJobs(async ({ flags, port, ...paths }: WatchJob) => {
  try {
    const watcher = new Watcher({ ...paths, plan: await planOf(paths.root, flags) });
    serveChannel(paths.indexPath, (request) => watcher.respond(request));
    // A search reports what is wrong with a file, since it reads each one that has no filter.
    await watcher.start({});
    removeAbandoned(`${paths.privateFolder}/${OWN_FOLDER_NAME}`);
    port.postMessage(undefined);
    await watcher.ended;
  } catch (error) {
    port.postMessage(describeError(error));
  }
});
