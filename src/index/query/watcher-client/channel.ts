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

export function exchangeOverChannel(name: string, request: string, milliseconds: number): Promise<string> {
  const channel = new BroadcastChannel(name);
  const id = `${threadId}:${++requestsSent}`;
  let timer: NodeJS.Timeout;
  return new Promise<string>((resolve, reject) => {
    timer = setTimeout(() => reject(new WatcherFailure('it took too long')), milliseconds);
    channel.onmessage = (event) => {
      const message = (event as { data: ChannelMessage }).data;
      if (message.id === id && message.reply !== undefined) resolve(message.reply);
    };
    channel.postMessage({ id, request } satisfies ChannelMessage);
  }).finally(() => {
    clearTimeout(timer);
    channel.close();
  });
}

/** The watcher's side. It lasts as long as the thread. */
export function serveChannel(name: string, respond: (request: string) => Promise<string>): void {
  const channel = new BroadcastChannel(name);
  channel.onmessage = (event) => {
    const { id, request } = (event as { data: ChannelMessage }).data;
    if (request !== undefined) void respond(request).then((reply) => channel.postMessage({ id, reply }));
  };
}
