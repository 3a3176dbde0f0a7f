import { rmSync } from 'node:fs';
import { fsPath } from '../base/os-string.js';
import { onExit } from '../base/system.js';
import { ignoringSystemErrors } from '../base/location.js';

/** Files that another thread makes, and cannot remove itself if it is stopped or the process exits. */
export class TemporaryFiles {
  readonly #paths: string[] = [];
  #cancelExitHook: (() => void) | undefined;

  get isEmpty(): boolean {
    return this.#paths.length === 0;
  }

  add(path: string): void {
    this.#paths.push(path);
    this.#cancelExitHook ??= onExit(() => this.removeAll());
  }

  removeAll(): void {
    for (const path of this.#paths.splice(0))
      ignoringSystemErrors(() => rmSync(fsPath(path), { recursive: true, force: true }));
    this.#cancelExitHook?.();
    this.#cancelExitHook = undefined;
  }
}
