// The watcher's Unix socket. Holding it is also what makes a watcher the only one for its tree.
import { once } from 'node:events';
import { chmodSync, lstatSync, rmSync } from 'node:fs';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { describeError, errorCode, SearchError } from '../../base/errors.js';
import { ignoringSystemErrors } from '../../base/location.js';
import { USER_ID } from '../../base/system.js';
import { makePrivateFolder, socketPathOf } from '../query/watcher-client/address.js';
import { MAX_REQUEST_BYTES } from '../query/watcher-client/protocol.js';
import { readLine } from '../query/watcher-client/socket.js';
import type { Watcher, WatcherSpec } from './watcher.js';

/** The system silently cuts a longer path. This is macOS's limit; Linux's is 107. */
const MAX_SOCKET_PATH_LENGTH = 103;
/** A client that has connected sends its request at once. */
const REQUEST_TIMEOUT_MS = 5000;
const MAX_CONNECTIONS = 256;
const OWNERSHIP_CHECK_MS = 2000;

interface WatcherServer {
  /** Rejects when the socket has been removed or replaced, after which no search can find this watcher. */
  readonly lost: Promise<never>;
  /** Comes just before the process ends. */
  close(): Promise<void>;
}

/** Throws a `SearchError` if the tree has a watcher already. */
export async function serveSocket({ root, privateFolder }: WatcherSpec, watcher: Watcher): Promise<WatcherServer> {
  if (USER_ID === undefined) throw new SearchError('a watcher needs Unix sockets, which this system lacks');
  const path = socketPathOf(privateFolder, root);
  if (Buffer.byteLength(path) > MAX_SOCKET_PATH_LENGTH)
    throw new SearchError(`${privateFolder} is too long a path for a socket; set UGREP_WATCH_DIR to a shorter one`);
  makePrivateFolder(privateFolder);
  const replies = new Set<Promise<void>>();
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    const reply = answer(socket, watcher).finally(() => replies.delete(reply));
    replies.add(reply);
  });
  server.maxConnections = MAX_CONNECTIONS;
  if (!(await tryListen(server, path))) {
    if (!(await isListening(path))) rmSync(path, { force: true });
    if (!(await tryListen(server, path))) throw new SearchError(`a watcher is already running for ${root}`);
  }
  chmodSync(path, 0o600);
  // A connection that cannot be accepted, for lack of descriptors, only sends one search the ordinary way.
  server.on('error', () => undefined);
  const identity = identityOf(path);
  let timer: NodeJS.Timeout;
  return {
    lost: new Promise((_, reject) => {
      timer = setInterval(() => {
        if (identityOf(path) !== identity)
          reject(new SearchError(`${path} was removed or replaced, so the watcher ends`));
      }, OWNERSHIP_CHECK_MS);
    }),
    async close() {
      clearInterval(timer);
      // `server.close` would remove the path even if it is another watcher's by now.
      if (identityOf(path) === identity) rmSync(path, { force: true });
      await Promise.all(replies);
    },
  };
}

async function answer(socket: Socket, watcher: Watcher): Promise<void> {
  try {
    const reply = await watcher.respond(await readLine(socket, MAX_REQUEST_BYTES, REQUEST_TIMEOUT_MS));
    socket.setTimeout(REQUEST_TIMEOUT_MS, () => socket.destroy());
    socket.end(`${reply}\n`, () => socket.destroy());
    if (!socket.destroyed) await once(socket, 'close');
  } catch {
    socket.destroy();
  }
}

/** Returns false if the path is taken. */
async function tryListen(server: Server, path: string): Promise<boolean> {
  try {
    await once(server.listen(path), 'listening');
    return true;
  } catch (error) {
    if (errorCode(error) === 'EADDRINUSE') return false;
    throw new SearchError(`cannot listen on ${path}: ${describeError(error)}`);
  }
}

/** The kernel accepts a connection even for a watcher that is frozen, and refuses it for one that was killed. */
async function isListening(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return errorCode(error) === 'EAGAIN';
  } finally {
    socket.destroy();
  }
}

function identityOf(path: string): string | undefined {
  const stats = ignoringSystemErrors(() => lstatSync(path));
  return stats && `${stats.ino} ${stats.birthtimeMs}`;
}
