// The watcher's Unix socket. Holding it is also what makes a watcher the only one for its tree.
import { once } from 'node:events';
import { chmodSync, lstatSync, rmSync } from 'node:fs';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { describeError, errorCode, SearchError } from '../../base/errors.js';
import { USER_ID } from '../../base/system.js';
import { socketPathOf } from '../query/watcher-client/address.js';
import { MAX_REQUEST_BYTES } from '../query/watcher-client/protocol.js';
import { readLine } from '../query/watcher-client/socket.js';
import { ignoringSystemErrors } from '../../base/location.js';
import { makePrivateFolder } from './private-folder.js';
import { MAX_CONNECTIONS, REQUEST_TIMEOUT_MS, SWEEP_PAUSE_MS } from './tuning.js';
import type { WatcherSpec } from './watcher.js';

/** The system silently cuts a longer path. This is macOS's limit; Linux's is 107. */
const MAX_SOCKET_PATH_LENGTH = 103;

export class WatcherServer {
  /** Rejects when the socket has been removed or replaced, after which no search can find this watcher. */
  readonly lost: Promise<never>;
  readonly #path: string;
  readonly #identity: string | undefined;
  readonly #replies = new Set<Promise<void>>();
  #timer: NodeJS.Timeout | undefined;

  /** Throws a `SearchError` if the tree has a watcher already. */
  static async listen(spec: WatcherSpec, respond: (request: string) => Promise<string>): Promise<WatcherServer> {
    if (USER_ID === undefined) throw new SearchError('a watcher needs Unix sockets, which this system lacks');
    const path = socketPathOf(spec.privateFolder, spec.root);
    if (Buffer.byteLength(path) > MAX_SOCKET_PATH_LENGTH) {
      throw new SearchError(
        `${spec.privateFolder} is too long a path for a socket; set UGREP_WATCH_DIR to a shorter one`,
      );
    }
    makePrivateFolder(spec.privateFolder);
    const server = createServer({ allowHalfOpen: true });
    server.maxConnections = MAX_CONNECTIONS;
    if (!(await tryListen(server, path))) {
      if (!(await isListening(path))) rmSync(path, { force: true });
      if (!(await tryListen(server, path))) throw new SearchError(`a watcher is already running for ${spec.root}`);
    }
    chmodSync(path, 0o600);
    return new WatcherServer(server, path, respond);
  }

  private constructor(server: Server, path: string, respond: (request: string) => Promise<string>) {
    this.#path = path;
    this.#identity = identityOf(path);
    server.on('connection', (socket) => {
      const reply = answer(socket, respond).finally(() => this.#replies.delete(reply));
      this.#replies.add(reply);
    });
    // A connection that cannot be accepted, for lack of descriptors, only sends one search the ordinary way.
    server.on('error', () => undefined);
    this.lost = new Promise((_, reject) => {
      this.#timer = setInterval(() => {
        if (!this.#ownsSocket) reject(new SearchError(`${path} was removed or replaced, so the watcher ends`));
      }, SWEEP_PAUSE_MS);
    });
  }

  /** Comes just before the process ends. `server.close` would remove the path even if it is another watcher's by now. */
  async close(): Promise<void> {
    clearInterval(this.#timer);
    if (this.#ownsSocket) rmSync(this.#path, { force: true });
    await Promise.all(this.#replies);
  }

  get #ownsSocket(): boolean {
    return identityOf(this.#path) === this.#identity;
  }
}

async function answer(socket: Socket, respond: (request: string) => Promise<string>): Promise<void> {
  try {
    const reply = await respond(await readLine(socket, MAX_REQUEST_BYTES, REQUEST_TIMEOUT_MS));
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
