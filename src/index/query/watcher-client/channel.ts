// Messages to a watcher in another thread of this process, as the library runs it.
import { BroadcastChannel, threadId } from 'node:worker_threads';
import { WatcherFailure } from './protocol.js';

/** Every thread that has the channel open gets every message, so `id` says which request a reply belongs to. */
interface ChannelMessage {
  readonly id: string;
  readonly request?: string;
  readonly reply?: string;
}

let requestsSent = 0;
const awaitedReplies = new Map<string, (reply: string) => void>();
/** A thread's searches all ask the same watcher, and opening a channel takes as long as asking. */
let open: BroadcastChannel | undefined;

export function exchangeOverChannel(name: string, request: string, milliseconds: number): Promise<string> {
  if (open?.name !== name) {
    open?.close();
    open = new BroadcastChannel(name);
    listen(open, ({ id, reply }) => reply !== undefined && awaitedReplies.get(id)?.(reply));
    open.unref();
  }
  const id = `${threadId}:${++requestsSent}`;
  let timer: NodeJS.Timeout;
  open.postMessage({ id, request } satisfies ChannelMessage);
  return new Promise<string>((resolve, reject) => {
    timer = setTimeout(() => reject(new WatcherFailure('it took too long')), milliseconds);
    awaitedReplies.set(id, resolve);
  }).finally(() => {
    clearTimeout(timer);
    awaitedReplies.delete(id);
  });
}

/** The watcher's side. It lasts as long as the thread. */
export function serveChannel(name: string, respond: (request: string) => Promise<string>): void {
  const channel = new BroadcastChannel(name);
  listen(channel, async ({ id, request }) => request && channel.postMessage({ id, reply: await respond(request) }));
}

function listen(channel: BroadcastChannel, onMessage: (message: ChannelMessage) => unknown): void {
  channel.onmessage = (event) => onMessage((event as { data: ChannelMessage }).data);
}
