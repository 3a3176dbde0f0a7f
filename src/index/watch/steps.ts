// How the watcher does long work, and still reads events and requests in time.

/** Work in small steps, between which the event loop can turn. */
export type Steps = Generator<void, void>;

/** Takes steps for about this long. Returns true if there are none left. */
export function runFor(steps: Steps, milliseconds: number): boolean {
  const end = performance.now() + milliseconds;
  while (!steps.next().done) if (performance.now() >= end) return false;
  return true;
}

export function nextTurn(): Promise<void> {
  return new Promise(setImmediate);
}

/** Work that is repeated in the background. After each run it rests, for a multiple of the time that the run took. */
export class PacedWork {
  readonly #pauseFactor: number;
  #nextRun = 0;

  constructor(pauseFactor: number) {
    this.#pauseFactor = pauseFactor;
  }

  get isDue(): boolean {
    return performance.now() >= this.#nextRun;
  }

  /** A run that fails is only tried again later. */
  run(work: () => Promise<unknown>): void {
    const start = performance.now();
    const rest = (): void => void (this.#nextRun = start + (1 + this.#pauseFactor) * (performance.now() - start));
    this.#nextRun = Infinity;
    work().then(rest, rest);
  }
}
