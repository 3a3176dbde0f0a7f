// PDF, through pdf.js as the unpdf package builds it. It runs in a worker (`pdf-text.ts`), because nothing else can stop
// it when one page takes all the time or memory, and because it changes the globals of its thread.
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { InputError, LimitError } from '../../base/errors.js';
import { ThreadGroup, type WorkerThread } from '../../base/thread-group.js';
import type { ReaderHooks } from '../hooks.js';
import { collect, type ByteStream } from '../unpack/byte-stream.js';
import { corrupt, encrypted, noText, tooLarge, unsupported } from '../unpack/errors.js';
import type { PdfJob, PdfReply } from './pdf-text.js';
import type { Passage } from './places.js';

export interface PdfLimits {
  readonly fileBytes: number;
  /** How much the process may grow while one page is read. */
  readonly pageBytes: number;
  readonly pageSeconds: number;
  readonly totalSeconds: number;
}

const LIMITS: PdfLimits = { fileBytes: 512 << 20, pageBytes: 1 << 30, pageSeconds: 20, totalSeconds: 300 };
/** Asking for this page opens the file. */
const OPEN = 0;
const CHECK_INTERVAL_MS = 50;
/** A worker takes 0.2 s to load pdf.js, so it is kept for this long in case another PDF follows. */
const IDLE_MS = 3000;

/** Each searching thread has its own group, and reads one PDF at a time. The rest is for workers that are exiting. */
const workers = new ThreadGroup('dist/pdf-worker.cjs', 4, { resourceLimits: {} });
let spare: { readonly worker: WorkerThread; readonly timer: NodeJS.Timeout } | undefined;

export async function* readPdf(input: ByteStream, hooks: ReaderHooks, limits = LIMITS): AsyncGenerator<Passage[]> {
  const bytes = Buffer.concat(await collect(input.take(), limits.fileBytes, 'the PDF'));
  const session = new PdfSession(await acquireWorker(), bytes, hooks, limits);
  const pages: Passage[] = [];
  try {
    const { pageCount = 0, error: openError } = await session.ask(OPEN);
    if (openError) throw errorOf(openError);
    let hasText = false;
    let firstError: Error | undefined;
    for (let page = 1; page <= pageCount; page++) {
      const { text = '', error } = await session.ask(page);
      firstError ??= error && errorOf(error, page);
      hasText ||= text !== '';
      pages.push({ text, place: { label: 'page ', number: page } });
      // A search may stay paused for ever, and must not hold a worker then.
      if (hooks.pause === undefined) yield pages.splice(0);
    }
    if (firstError ?? !hasText) throw firstError ?? noText();
  } finally {
    session.close();
    yield pages;
  }
}

function errorOf({ kind, detail }: NonNullable<PdfReply['error']>, page?: number): Error {
  if (kind === 'encrypted') return encrypted();
  if (kind === 'damaged') return corrupt('PDF', page === undefined ? detail : `page ${page}: ${detail}`);
  return unsupported(`the character map ${detail} on page ${page}`);
}

async function acquireWorker(): Promise<WorkerThread> {
  const kept = spare;
  spare = undefined;
  clearTimeout(kept?.timer);
  // A session notices by itself that its worker has died.
  return kept?.worker.isAlive ? kept.worker : workers.start(() => undefined);
}

function releaseWorker(worker: WorkerThread): void {
  if (spare) return worker.stop();
  const stop = (): void => {
    spare = undefined;
    worker.stop();
  };
  spare = { worker, timer: setTimeout(stop, IDLE_MS).unref() };
}

/** Asks a worker about one PDF, within the limits. */
class PdfSession {
  readonly #worker: WorkerThread;
  readonly #port: MessagePort;
  readonly #hooks: ReaderHooks;
  readonly #limits: PdfLimits;
  #usedMs = 0;
  #isWaiting = false;

  constructor(worker: WorkerThread, bytes: Buffer, hooks: ReaderHooks, limits: PdfLimits) {
    const { port1, port2 } = new MessageChannel();
    worker.assign({ bytes, port: port2 } satisfies PdfJob, [port2]);
    this.#worker = worker;
    this.#port = port1;
    this.#hooks = hooks;
    this.#limits = limits;
  }

  async ask(page: number): Promise<PdfReply> {
    const [startMs, startBytes] = [performance.now(), residentBytes()];
    const answer = new Promise<PdfReply>((resolve) => this.#port.once('message', resolve));
    this.#port.postMessage(page);
    this.#isWaiting = true;
    let reply: PdfReply | undefined;
    while (reply === undefined) {
      this.#checkLimits(performance.now() - startMs, residentBytes() - startBytes);
      let timer: NodeJS.Timeout | undefined;
      const pause = new Promise<undefined>((resolve) => (timer = setTimeout(resolve, CHECK_INTERVAL_MS, undefined)));
      reply = await Promise.race([answer, pause]);
      clearTimeout(timer);
    }
    this.#isWaiting = false;
    this.#usedMs += performance.now() - startMs;
    return reply;
  }

  close(): void {
    this.#port.close();
    if (this.#isWaiting) this.#worker.stop();
    else releaseWorker(this.#worker);
  }

  #checkLimits(pageMs: number, grownBytes: number): void {
    const { pageBytes, pageSeconds, totalSeconds } = this.#limits;
    this.#hooks.checkpoint?.();
    if (this.#hooks.isCancelled?.()) throw new InputError('cancelled');
    if (!this.#worker.isAlive) throw corrupt('PDF', 'the reader failed on it');
    if (grownBytes > pageBytes) throw tooLarge('the memory for a page of the PDF', pageBytes);
    if (pageMs > 1000 * pageSeconds) throw tooSlow('a page of the PDF', pageSeconds);
    if (this.#usedMs + pageMs > 1000 * totalSeconds) throw tooSlow('the PDF', totalSeconds);
  }
}

function tooSlow(what: string, seconds: number): Error {
  return new LimitError(`${what} takes longer to read than the limit of ${seconds} s`);
}

function residentBytes(): number {
  // eslint-disable-next-line no-restricted-globals -- A worker's own limits do not count the buffers that it inflates.
  return process.memoryUsage.rss();
}
