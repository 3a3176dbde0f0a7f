import { loadScript } from '../../package-files.js';
import type { HostAssignment, HostScript } from './protocol.js';

/** Stands in for a host thread that cannot start: it runs the host's script on the calling thread, in slices. */
export class SameThreadHost {
  readonly isAlive = true;
  /** Resolves when it has left its last search. */
  idle = Promise.resolve();
  readonly #script: HostScript<unknown>;

  /** `script` is a path within the package. */
  constructor(script: string) {
    this.#script = loadScript(script) as HostScript<unknown>;
  }

  assign(assignment: HostAssignment<unknown>): void {
    this.idle = this.#script.serveHere(assignment);
  }

  stop(): void {
    // A search that has been cancelled ends by itself, at its next checkpoint.
  }
}
