// PDF, through pdf.js as the unpdf package builds it. It runs in a worker (`pdf-text.ts`), because nothing else can stop
// it when one page takes all the time or memory, and because it changes the globals of its thread.
import { MessageChannel } from 'node:worker_threads';
import { InputError, LimitError } from '../../base/errors.js';
import { ThreadGroup, type WorkerThread } from '../../base/thread-group.js';
import { within } from '../../base/time-limit.js';
import { mayGoOn, type ReaderHooks } from '../hooks.js';
import { type ByteStream, collect } from '../unpack/byte-stream.js';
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
  const bytes = await collect(input.take(), limits.fileBytes, 'the PDF');
  const worker = await acquireWorker();
  const { port1: port, port2 } = new MessageChannel();
  worker.assign({ bytes, port: port2 } satisfies PdfJob, [port2]);
  let usedMs = 0;
  let reply: PdfReply | undefined;

  function checkLimits(pageMs: number, grownBytes: number): void {
    const { pageBytes, pageSeconds, totalSeconds } = limits;
    if (!mayGoOn(hooks)) throw new InputError('cancelled');
    if (!worker.isAlive) throw corrupt('PDF', 'the reader failed on it');
    if (grownBytes > pageBytes) throw tooLarge('the memory for a page of the PDF', pageBytes);
    if (pageMs > 1000 * pageSeconds) throw tooSlow('a page of the PDF', pageSeconds);
    if (usedMs + pageMs > 1000 * totalSeconds) throw tooSlow('the PDF', totalSeconds);
  }

  async function ask(page: number): Promise<PdfReply> {
    const [startMs, startBytes] = [performance.now(), residentBytes()];
    const answer = new Promise<PdfReply>((resolve) => port.once('message', resolve));
    port.postMessage(page);
    for (reply = undefined; reply === undefined; reply = await within(answer, CHECK_INTERVAL_MS))
      checkLimits(performance.now() - startMs, residentBytes() - startBytes);
    usedMs += performance.now() - startMs;
    return reply;
  }

  const pages: Passage[] = [];
  try {
    const { pageCount = 0, error: openError } = await ask(OPEN);
    if (openError) throw errorOf(openError);
    let hasText = false;
    let firstError: Error | undefined;
    for (let page = 1; page <= pageCount; page++) {
      const { text = '', error } = await ask(page);
      firstError ??= error && errorOf(error, page);
      hasText ||= text !== '';
      pages.push({ text, place: { label: 'page ', number: page } });
      // A search may stay paused for ever, and must not hold a worker then.
      if (hooks.pause === undefined) yield pages.splice(0);
    }
    if (firstError ?? !hasText) throw firstError ?? noText();
  } finally {
    port.close();
    // A worker that has not replied may never do so.
    if (reply === undefined) worker.stop();
    else releaseWorker(worker);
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
  // `checkLimits` notices that a worker has died.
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

function tooSlow(what: string, seconds: number): Error {
  return new LimitError(`${what} takes longer to read than the limit of ${seconds} s`);
}

function residentBytes(): number {
  // eslint-disable-next-line no-restricted-globals -- A worker's own limits do not count the buffers that it inflates.
  return process.memoryUsage.rss();
}
