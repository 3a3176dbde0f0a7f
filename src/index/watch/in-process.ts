// A watcher in a thread of the caller's own process, as the library runs it. Searches reach it over a channel.
import { BroadcastChannel } from 'node:worker_threads';
import type { ChannelMessage } from '../query/watcher-client/channel.js';
import { respond } from './respond.js';
import type { WatcherSpec } from './spec.js';
import { Watcher } from './watcher.js';

/** Runs until the thread is stopped, or the watcher fails. */
export async function serveChannel(spec: WatcherSpec, name: string, onReady: () => void): Promise<void> {
  const watcher = new Watcher(spec);
  const channel = new BroadcastChannel(name);
  channel.onmessage = (event) => {
    const { id, request } = (event as { data: ChannelMessage }).data;
    if (request !== undefined) void respond(watcher, request).then((reply) => channel.postMessage({ id, reply }));
  };
  try {
    await Promise.all([watcher.start({}).then(onReady), watcher.ended]);
  } finally {
    await watcher.close();
  }
}
