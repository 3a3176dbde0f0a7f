// --watch, --status and --stop.
import { accessSync, constants, existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { SearchError } from '../../base/errors.js';
import { ignoringSystemErrors } from '../../base/location.js';
import { fsPath } from '../../base/os-string.js';
import { indexedFolderOf, type IndexerPlan } from '../../index/build/indexer.js';
import { INDEX_NAME } from '../../index/format/layout.js';
import {
  asPrefix,
  DEFAULT_PRIVATE_FOLDER,
  findSockets,
  privateIndexPathOf,
} from '../../index/query/watcher-client/address.js';
import {
  parseReply,
  type Request,
  WatcherFailure,
  type WatcherStatus,
} from '../../index/query/watcher-client/protocol.js';
import { DeadSocket, exchangeOverSocket } from '../../index/query/watcher-client/socket.js';
import { serveSocket } from '../../index/watch/server.js';
import { Watcher } from '../../index/watch/watcher.js';
import { privateFolderOf } from '../../options/resolve/index-use.js';
import type { Surroundings } from '../../options/surroundings.js';
import { formatCount } from '../../output/amounts.js';
import { EXIT_FOUND, EXIT_NOT_FOUND } from '../invocation.js';
import { escapeControls } from '../messages.js';
import { READY_MESSAGE } from './detach.js';
import { describeUpdate, type IndexerReport } from './report.js';

const REPLY_TIMEOUT_MS = 3000;
const POLL_MS = 10;
const STOPPING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Asks or stops the nearest watcher at or above the plan's folder. */
export async function controlWatcher(
  kind: 'status' | 'stop',
  plan: IndexerPlan,
  report: IndexerReport,
  { environment }: Surroundings,
): Promise<number> {
  const folder = indexedFolderOf(plan);
  for (const socket of findSockets(folder, privateFolderOf(environment))) {
    const status = await send({ kind }, socket);
    if (status === undefined) continue;
    // A new watcher can start as soon as the socket has gone.
    for (let waited = 0; kind === 'stop' && waited < REPLY_TIMEOUT_MS && existsSync(socket); waited += POLL_MS) {
      await setTimeout(POLL_MS);
    }
    report.print(kind === 'stop' ? `Stopped the watcher of ${escapeControls(status.root)}.` : describeWatcher(status));
    return EXIT_FOUND;
  }
  report.print(`No watcher is running for ${escapeControls(folder)}.`);
  return EXIT_NOT_FOUND;
}

function describeWatcher({ root, processId, isReady, files, folders, polledFolders }: WatcherStatus): string {
  const subject = `The watcher of ${escapeControls(root)} (process ${processId})`;
  if (!isReady) return `${subject} is building the index.`;
  if (folders === 0 && polledFolders > 0)
    return `${subject} is ready. It gets no events, so each search checks every file.`;
  const summary = `${subject} is ready: ${formatCount(files, 'file')} in ${formatCount(folders, 'folder')}.`;
  if (polledFolders === 0) return summary;
  const causes = 'their file system sends none, or fs.inotify.max_user_watches is too low';
  return `${summary}\nIt gets no events from ${polledFolders} more, so each search checks the files below those: ${causes}.`;
}

/** Undefined if the socket's watcher has died. */
async function send(request: Request, socket: string): Promise<WatcherStatus | undefined> {
  try {
    return parseReply(await exchangeOverSocket(socket, JSON.stringify(request), REPLY_TIMEOUT_MS), 'status');
  } catch (error) {
    if (error instanceof DeadSocket) return undefined;
    throw error instanceof WatcherFailure ? new SearchError(`the watcher did not answer: ${error.message}`) : error;
  }
}

/** Returns when the watcher has been stopped, by --stop or by a signal. */
export async function watchTree(
  plan: IndexerPlan,
  report: IndexerReport,
  { environment }: Surroundings,
): Promise<number> {
  const root = indexedFolderOf(plan);
  const privateFolder = privateFolderOf(environment) ?? DEFAULT_PRIVATE_FOLDER;
  const isWritable = ignoringSystemErrors(() => accessSync(fsPath(root), constants.W_OK) ?? true);
  const indexPath = isWritable ? asPrefix(root) + INDEX_NAME : privateIndexPathOf(privateFolder, root);
  const spec = { root, indexPath, privateFolder, plan };
  const watcher = new Watcher(spec);
  const server = await serveSocket(spec, watcher);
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
