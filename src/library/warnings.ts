import type { Warning } from '../base/errors.js';
import { nextTurn } from '../base/event-loop.js';
import { emitWarning } from '../base/system.js';

const MAX_NAMED = 3;

/** Passes a call's warnings to its `onWarning`. Without one, it sums them up in one warning of the process. */
export class Warnings {
  readonly #onWarning: ((warning: Warning) => void) | undefined;
  readonly #first: string[] = [];
  #count = 0;

  constructor(onWarning: ((warning: Warning) => void) | undefined) {
    this.#onWarning = onWarning;
  }

  add(warning: Warning): void {
    if (this.#onWarning) this.#onWarning(warning);
    else if (++this.#count <= MAX_NAMED) this.#first.push(`${warning.path}: ${warning.message}`);
  }

  async end(): Promise<void> {
    if (this.#count === 0) return;
    const more = this.#count > MAX_NAMED ? [`and ${this.#count - MAX_NAMED} more`] : [];
    // File names must not send control codes to a terminal.
    const list = [...this.#first, ...more].join('; ').replace(/\p{Cc}/gu, '\ufffd');
    emitWarning(`ugrep-ts left out what it could not read or change; pass onWarning to handle that. ${list}`);
    // Node emits it a moment later, and the program may exit as soon as its loop ends.
    await nextTurn();
  }
}
