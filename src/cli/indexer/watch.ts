// --watch.
import { indexedFolderOf, type IndexerPlan } from '../../index/build/indexer.js';
import { privateFolderOf } from '../../options/resolve/index-use.js';
import type { Surroundings } from '../../options/surroundings.js';
import { WatcherServer } from '../../index/watch/server.js';
import { DEFAULT_PRIVATE_FOLDER } from '../../index/query/watcher-client/address.js';
import { indexPathFor } from '../../index/watch/private-folder.js';
import { Watcher } from '../../index/watch/watcher.js';
import { EXIT_FOUND } from '../invocation.js';
import { describeWatcher } from './control.js';
import { READY_MESSAGE } from './detach.js';
import { describeUpdate, type IndexerReport } from './report.js';

const STOPPING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Returns when the watcher has been stopped, by --stop or by a signal. */
export async function watchTree(
  plan: IndexerPlan,
  report: IndexerReport,
  { environment }: Surroundings,
): Promise<number> {
  const root = indexedFolderOf(plan);
  const privateFolder = privateFolderOf(environment) ?? DEFAULT_PRIVATE_FOLDER;
  const spec = { root, indexPath: indexPathFor(root, privateFolder), privateFolder, plan };
  const watcher = new Watcher(spec);
  const server = await WatcherServer.listen(spec, (request) => watcher.respond(request));
  const stop = (): void => void watcher.close();
  for (const signal of STOPPING_SIGNALS) process.on(signal, stop);

  async function start(): Promise<void> {
    const outcome = await watcher.start(report.hooks).finally(() => report.endProgress());
    report.print(`${describeUpdate(outcome)}\n${describeWatcher(watcher.status())}`);
    if (process.connected) process.send?.(READY_MESSAGE, () => undefined);
  }

  try {
    await Promise.race([watcher.ended, server.lost, start().then(() => watcher.ended)]);
    return EXIT_FOUND;
  } finally {
    await watcher.close();
    await server.close();
  }
}
