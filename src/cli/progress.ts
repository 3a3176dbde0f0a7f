import type { default as createSpinner, Ora } from 'ora';
import type ThreadPool from 'worker-threads-pool';
import { errorCode } from '../base/errors.js';
import type { Destination, Totals } from '../output/destination.js';
import { loadPackage, packageFile } from '../package-files.js';
import { formatCount, formatSize } from '../output/amounts.js';
import { ProgressLine } from './progress-line.js';

/** How long a search prints nothing before the line appears. */
const DELAY_MS = 1000;

interface Spinner {
  readonly ora: Ora;
  readonly line: ProgressLine;
}

/** `ora` is an ES module, which Node can load without awaiting from 20.19 on. Earlier versions show no progress. */
function createProgressSpinner(): Spinner | undefined {
  if (!process.features.require_module) return undefined;
  const line = new ProgressLine();
  // The worker starts first, so that it is ready by the time that `ora` has loaded.
  startInterruptWorker(line);
  return { ora: (loadPackage('ora') as { default: typeof createSpinner }).default({ stream: process.stderr }), line };
}

/** If the system has no room for the thread, the search goes on without it. */
function startInterruptWorker({ memory }: ProgressLine): void {
  const Pool = loadPackage('worker-threads-pool') as typeof ThreadPool;
  const options = { workerData: memory, stdout: true, stderr: true, execArgv: [] };
  try {
    new Pool({ max: 1 }).acquire(packageFile('dist/progress-worker.cjs'), options, (_, worker) => worker?.unref());
  } catch (error) {
    if (errorCode(error) !== 'ERR_WORKER_INIT_FAILED') throw error;
  }
}

/**
 * A line on the terminal that shows how far a silent search has come. The search blocks the event loop, so no timer
 * can run: each frame is drawn from `update`.
 */
export class Progress {
  readonly #isWanted: () => boolean;
  readonly #verb: string;
  #silentSince = Date.now();
  /** Output stopped in the middle of a line, which a spinner would overwrite. */
  #isMidLine = false;
  #loaded?: { readonly spinner?: Spinner };

  constructor(isWanted: () => boolean, verb = 'searched') {
    this.#verb = verb;
    this.#isWanted = isWanted;
  }

  update({ sourcesSearched, bytes }: Pick<Totals, 'sourcesSearched' | 'bytes'>): void {
    if (this.#isMidLine || Date.now() - this.#silentSince < DELAY_MS) return;
    const { spinner } = (this.#loaded ??= { spinner: this.#isWanted() ? createProgressSpinner() : undefined });
    if (spinner === undefined) return;
    spinner.ora.text = `${formatCount(sourcesSearched, 'file')} ${this.#verb}, ${formatSize(bytes)} read`;
    spinner.line.change(() => spinner.ora.render(), true);
  }

  clear(): void {
    const spinner = this.#loaded?.spinner;
    if (spinner?.line.isShown) spinner.line.change(() => spinner.ora.clear(), false);
  }

  /** The same destination, but the line is erased before anything is written to it. */
  wrap(destination: Destination): Destination {
    return {
      write: (bytes) => {
        if (bytes.length === 0) return;
        this.clear();
        destination.write(bytes);
        this.#isMidLine = bytes[bytes.length - 1] !== 0x0a;
        this.#silentSince = Date.now();
      },
    };
  }
}
