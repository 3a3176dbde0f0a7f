// `spawnRg`: the ripgrep dialect on a searcher's threads, behind the interface of a child process.
import { EventEmitter } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { delay, nextTurn } from '../base/event-loop.js';
import { environmentVariables } from '../base/system.js';
import type { HostEvent } from '../schedule/host.js';
import { check, checkIsObject, existingFolder } from './make-request.js';
import type { RipgrepRequest } from './request.js';
import type { SearcherThreads } from './results.js';
import type { RgProcess, SpawnRgOptions } from './spawn-rg-types.js';

/** What Node gives a process that could not start for lack of its folder. */
const NO_FOLDER_STATUS = -2;
const ERROR_STATUS = 2;
const SIGKILL = 9;
/** This much output can wait unread, as in a pipe. */
const PIPE_BYTES = 128 << 10;

export class HostedRipgrep extends EventEmitter implements RgProcess {
  readonly stdin = new PassThrough();
  readonly stdout = new Readable({ highWaterMark: PIPE_BYTES, read: () => this.#onRoom?.() });
  readonly stderr = new Readable({ read: () => undefined });
  exitCode: number | null = null;
  signalCode: NodeJS.Signals | null = null;
  killed = false;
  readonly #stop = new AbortController();
  #killedBy: NodeJS.Signals | null = null;
  /** Is called when there may be room in `stdout`. */
  #onRoom: (() => void) | undefined;

  constructor(threads: SearcherThreads, args: readonly string[], options: SpawnRgOptions = {}) {
    super();
    check(Array.isArray(args), 'the arguments must be an array');
    checkIsObject(options);
    // Like ripgrep, it ends quietly when its reader has gone.
    this.stdout.on('close', () => this.#cancel());
    void this.#run(threads, args.map(String), options);
  }

  kill(signal: NodeJS.Signals | number = 'SIGTERM'): boolean {
    if (this.exitCode !== null || this.signalCode !== null) return false;
    // Signal 0 only asks whether it still runs.
    if (signal === 0) return true;
    this.killed = true;
    this.#killedBy ??= typeof signal === 'string' ? signal : signal === SIGKILL ? 'SIGKILL' : 'SIGTERM';
    this.#cancel();
    return true;
  }

  #cancel(): void {
    this.#stop.abort();
    this.#onRoom?.();
  }

  async #run(threads: SearcherThreads, args: readonly string[], options: SpawnRgOptions): Promise<void> {
    const { cwd = threads.defaults?.cwd ?? '.', env = environmentVariables(), signal, timeout, killSignal } = options;
    const abort = (): void => {
      if (!this.kill(killSignal)) return;
      const error = new Error('The operation was aborted', { cause: signal?.reason });
      this.emit('error', Object.assign(error, { name: 'AbortError', code: 'ABORT_ERR' }));
    };
    let request: RipgrepRequest;
    try {
      const given = cwd || '.';
      const folder = existingFolder(typeof given === 'string' ? given : fileURLToPath(given), 'cwd');
      request = { call: 'spawnRg', args, cwd: folder, environment: { ...env }, watcher: threads.watch?.address };
    } catch (error) {
      await nextTurn();
      this.#end(NO_FOLDER_STATUS);
      return void this.emit('error', Object.assign(error as Error, { code: 'ENOENT' }));
    }
    if (timeout) void delay(timeout, this.#stop.signal).then((hasEnded) => hasEnded || this.kill(killSignal));
    // The caller adds its listeners first, perhaps after an `await`.
    await nextTurn();
    this.emit('spawn');
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    const status = await this.#relay(threads, request);
    signal?.removeEventListener('abort', abort);
    this.#end(this.#killedBy ? null : status);
    this.emit('exit', this.exitCode, this.signalCode);
  }

  /** Passes the output on as fast as it is read, and returns the exit status. */
  async #relay(threads: SearcherThreads, request: RipgrepRequest): Promise<number> {
    const { signal } = this.#stop;
    for await (const event of this.#eventsOf(threads, request)) {
      if (event.kind === 'done') return event.result as number;
      // Many programs never read standard error, which must not hold them up.
      if (event.kind === 'errors') this.stderr.push(event.bytes);
      if (event.kind === 'output' && !this.stdout.push(event.bytes) && !signal.aborted)
        await new Promise<void>((resolve) => (this.#onRoom = resolve));
    }
    return signal.aborted ? 0 : ERROR_STATUS;
  }

  /** A failure of the search becomes a message. What the caller's listeners throw is not caught here, and stays theirs. */
  async *#eventsOf({ host }: SearcherThreads, request: RipgrepRequest): AsyncGenerator<HostEvent<unknown>> {
    const { signal } = this.#stop;
    try {
      yield* host.search(request, { signal, input: inputOf(this.stdin) });
    } catch (error) {
      if (!signal.aborted) yield { kind: 'errors', bytes: Buffer.from(`rg: ${(error as Error).message}\n`) };
    }
  }

  /** As with a real process, output that nobody reads is dropped, and `close` comes when both streams have ended. */
  #end(status: number | null): void {
    this.exitCode = status;
    this.signalCode = this.#killedBy;
    this.stdin.destroy();
    const closings = [this.stdout, this.stderr].map((stream) => {
      stream.push(null);
      stream.resume();
      return stream.closed || new Promise((resolve) => stream.once('close', resolve));
    });
    void Promise.all(closings).then(() => this.emit('close', this.exitCode, this.signalCode));
  }
}

/** The searcher holds this while it runs. As a method, it would keep a process that its caller has dropped from being freed. */
async function* inputOf(stdin: PassThrough): AsyncGenerator<Uint8Array> {
  try {
    yield* stdin.iterator({ destroyOnReturn: false });
  } catch {
    // For a process, a `stdin` that is destroyed has simply ended.
  }
}
