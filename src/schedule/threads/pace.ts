/** Long enough to measure with a clock of milliseconds. */
const LAP_MS = 5;
/** The first laps run code that is not compiled yet. */
const FEWEST_LAPS = 3;
/** No compiling explains a lap this long. */
const TELLING_MS = 60;

/** How fast a thread gets through its work when it is at its best. */
export class Pace {
  #laps = 0;
  #lapStart = Date.now();
  #lapWeight = 0;
  #weightPerMs = 0;

  add(weight: number): void {
    const now = Date.now();
    const elapsed = now - this.#lapStart;
    this.#lapWeight += weight;
    if (elapsed < LAP_MS) return;
    this.#weightPerMs = Math.max(this.#weightPerMs, this.#lapWeight / elapsed);
    this.#laps += elapsed > TELLING_MS ? FEWEST_LAPS : 1;
    this.#lapStart = now;
    this.#lapWeight = 0;
  }

  get isKnown(): boolean {
    return this.#laps >= FEWEST_LAPS;
  }

  /** The work that would take this long. */
  weightIn(milliseconds: number): number {
    return milliseconds * this.#weightPerMs;
  }
}
