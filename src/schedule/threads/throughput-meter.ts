import { CONCLUSIVE_SAMPLE_MS, MIN_SAMPLES, SAMPLE_MS } from '../tuning.js';

/** Measures how fast a thread gets through its work. It keeps the best sample, since the first are slowed by compiling. */
export class ThroughputMeter {
  #samples = 0;
  #sampleStart = Date.now();
  #sampleWeight = 0;
  #weightPerMs = 0;

  /** Counts work that has just been finished. */
  add(weight: number): void {
    const now = Date.now();
    const elapsed = now - this.#sampleStart;
    this.#sampleWeight += weight;
    if (elapsed < SAMPLE_MS) return;
    this.#weightPerMs = Math.max(this.#weightPerMs, this.#sampleWeight / elapsed);
    this.#samples += elapsed > CONCLUSIVE_SAMPLE_MS ? MIN_SAMPLES : 1;
    this.#sampleStart = now;
    this.#sampleWeight = 0;
  }

  get isReliable(): boolean {
    return this.#samples >= MIN_SAMPLES;
  }

  /** The work that would take this long. */
  weightIn(milliseconds: number): number {
    return milliseconds * this.#weightPerMs;
  }
}
