import type { default as createSpinner, Ora } from 'ora';
import type { Destination, Totals } from '../output/destination.js';
import { loadPackage } from '../package-files.js';
import { counted, sized } from './amounts.js';

const PATIENCE_MS = 1000;

/** `ora` is an ES module, which Node can load without awaiting from 20.19 on. Earlier versions show no progress. */
function loadSpinner(): Ora | undefined {
  if (!process.features.require_module) return undefined;
  return (loadPackage('ora') as { default: typeof createSpinner }).default({ stream: process.stderr });
}

/**
 * A line on the terminal that shows how far a silent search has come. The search holds the event loop, so no timer
 * can run: each frame is drawn from `update`.
 */
export class Progress {
  readonly #isWanted: () => boolean;
  readonly #verb: string;
  #silentSince = Date.now();
  /** Output stopped in the middle of a line, which a spinner would wipe out. */
  #isMidLine = false;
  #isShown = false;
  #loaded?: { readonly spinner?: Ora };

  constructor(isWanted: () => boolean, verb = 'searched') {
    this.#verb = verb;
    this.#isWanted = isWanted;
  }

  update({ sourcesSearched, bytes }: Pick<Totals, 'sourcesSearched' | 'bytes'>): void {
    if (this.#isMidLine || Date.now() - this.#silentSince < PATIENCE_MS) return;
    const { spinner } = (this.#loaded ??= { spinner: this.#isWanted() ? loadSpinner() : undefined });
    if (spinner === undefined) return;
    spinner.text = `${counted(sourcesSearched, 'file')} ${this.#verb}, ${sized(bytes)} read`;
    spinner.render();
    this.#isShown = true;
  }

  clear(): void {
    if (this.#isShown) this.#loaded?.spinner?.clear();
    this.#isShown = false;
  }

  /** The same destination, but the line is taken away before anything is written to it. */
  around(destination: Destination): Destination {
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
