import { announce, WINDOW, type Batch } from './batches.js';
import { NOBODY, type Board } from './board.js';
import type { Shift } from './pool.js';
import type { Collector } from './task.js';
import { Player } from './transcript.js';

/** A batch that is posted and not yet merged. */
export interface Entry extends Pick<Batch, 'warnings'> {
  readonly number: number;
  /** Only if the main thread is to process them. Files that were held for long would make the heap grow. */
  files: Batch['files'];
  /** No ring will tell of it: the main thread processes it in its turn, straight into the collector. */
  isDirect: boolean;
}

/** Plays what the threads have recorded to the collector, batch after batch in the order that they were posted. */
export class Merge {
  /** How many batches are finished, which is the number of the one whose turn it is. */
  merged = 0;
  readonly #board: Board;
  readonly #collector: Collector;
  readonly #players: readonly Player[];
  /** From the head on. */
  readonly #entries: Entry[] = [];

  constructor({ board, rings }: Shift, collector: Collector) {
    this.#board = board;
    this.#collector = collector;
    this.#players = rings.map((ring) => new Player(ring, collector));
  }

  get isFull(): boolean {
    return this.#entries.length === WINDOW;
  }

  /** The batch whose turn it is. */
  get head(): Entry | undefined {
    return this.#entries.at(0);
  }

  entry(number: number): Entry {
    return this.#entries[number - this.merged];
  }

  post(batch: Batch): void {
    const number = this.merged + this.#entries.length;
    const isDirect = !this.#board.post(batch);
    this.#entries.push({ number, warnings: batch.warnings, files: isDirect ? batch.files : [], isDirect });
    if (number === this.merged) announce(batch, this.#collector);
  }

  /** Plays as far as the threads have come. */
  advance(): void {
    for (let head; (head = this.head) && !head.isDirect && !this.#collector.isDone;) {
      const owner = this.#board.ownerOf(head.number);
      if (owner === NOBODY || !this.#players[owner].play()) return;
      this.finishHead();
    }
  }

  finishHead(): void {
    this.#entries.shift();
    this.#board.passOver(this.merged++);
    if (this.head) announce(this.head, this.#collector);
  }
}
