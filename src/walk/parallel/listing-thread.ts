// Both ends of a thread that reads folders. The walk lets no event loop turn, so it takes the thread's answers from a
// port by hand, and sleeps on a count of them in shared memory.
import { MessageChannel, type MessagePort, parentPort, receiveMessageOnPort } from 'node:worker_threads';
import type { WorkerThread } from '../../base/thread-group.js';
import type { WalkSpec } from '../spec.js';
import { type Reading, SubtreeReader } from './subtree-reader.js';

/** Long enough to hide the cost of a message, and short enough for the walk to wait for. */
const READING_MS = 3;

interface Setup {
  readonly spec: WalkSpec;
  readonly port: MessagePort;
  /** How many messages the thread has sent. The first only says that it is ready. */
  readonly sent: Int32Array;
}

/** Folders to walk from, as a stack. */
export interface Request {
  readonly root: string;
  readonly prefixes: readonly string[];
}

export class ListingThread {
  /** Those that are not answered yet, the oldest first. */
  readonly requests: Request[] = [];
  readonly #port: MessagePort;
  readonly #sent = new Int32Array(new SharedArrayBuffer(4));
  #received = 1;

  constructor(worker: WorkerThread, spec: WalkSpec) {
    const { port1, port2 } = new MessageChannel();
    this.#port = port1;
    worker.assign({ spec, port: port2, sent: this.#sent } satisfies Setup, [port2]);
  }

  get isReady(): boolean {
    return Atomics.load(this.#sent, 0) > 0;
  }

  send(request: Request): void {
    this.requests.push(request);
    this.#port.postMessage(request);
  }

  /** The answer to the oldest request, if it has come. */
  receive(): { request: Request; reading: Reading } | undefined {
    if (Atomics.load(this.#sent, 0) <= this.#received) return undefined;
    this.#received++;
    return { request: this.requests.splice(0, 1)[0], reading: receiveMessageOnPort(this.#port)?.message as Reading };
  }

  /** False if no answer has come in that time. */
  waitForAnswer(milliseconds: number): boolean {
    return Atomics.wait(this.#sent, 0, this.#received, milliseconds) !== 'timed-out';
  }

  close(): void {
    this.#port.close();
  }
}

/** Runs in the thread. */
export function serveListings(): void {
  parentPort?.once('message', ({ spec, port, sent }: Setup) => {
    const count = (): void => {
      Atomics.add(sent, 0, 1);
      Atomics.notify(sent, 0);
    };
    void SubtreeReader.create(spec).then((reader) => {
      port.on('message', ({ root, prefixes }: Request) => {
        port.postMessage(reader.read(root, prefixes, READING_MS));
        count();
      });
      count();
    });
  });
}
