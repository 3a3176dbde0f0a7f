import type { default as createSpinner, Ora } from 'ora';
import { ThreadGroup } from '../base/thread-group.js';
import { LF } from '../base/utf8.js';
import { formatCount, formatSize } from '../output/amounts.js';
import type { Destination, Totals } from '../output/destination.js';
import { loadPackage } from '../package-files.js';
import { changeLine, HIDDEN, SHOWN } from './progress-line.js';

/** How long a search prints nothing before the line appears. */
const DELAY_MS = 1000;

/** `ora` is an ES module, which Node can load without awaiting from 20.19 on. Earlier versions show no progress. */
function startSpinner(state: Int32Array): Ora | undefined {
  if (!process.features.require_module) return undefined;
  // The worker starts first, to be ready once `ora` has loaded. If it cannot start, the search goes on without it.
  const ignore = (): void => undefined;
  new ThreadGroup('dist/progress-worker.cjs', 1, { workerData: state }).start(ignore).catch(ignore);
  return (loadPackage('ora') as { default: typeof createSpinner }).default({ stream: process.stderr });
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
  readonly #state = new Int32Array(new SharedArrayBuffer(4));
  #loaded?: { readonly spinner?: Ora };

  constructor(isWanted: () => boolean, verb = 'searched') {
    this.#verb = verb;
    this.#isWanted = isWanted;
  }

  update({ sourcesSearched, bytes }: Pick<Totals, 'sourcesSearched' | 'bytes'>): void {
    if (this.#isMidLine || Date.now() - this.#silentSince < DELAY_MS) return;
    const { spinner } = (this.#loaded ??= { spinner: this.#isWanted() ? startSpinner(this.#state) : undefined });
    if (spinner === undefined) return;
    spinner.text = `${formatCount(sourcesSearched, 'file')} ${this.#verb}, ${formatSize(bytes)} read`;
    changeLine(this.#state, SHOWN, () => spinner.render());
  }

  clear(): void {
    if (Atomics.load(this.#state, 0) === SHOWN) changeLine(this.#state, HIDDEN, () => this.#loaded?.spinner?.clear());
  }

  /** The same destination, but the line is erased before anything is written to it. */
  wrap(destination: Destination): Destination {
    return {
      write: (bytes) => {
        if (bytes.length === 0) return;
        this.clear();
        destination.write(bytes);
        this.#isMidLine = bytes[bytes.length - 1] !== LF;
        this.#silentSince = Date.now();
      },
    };
  }
}
