import { processBatch, type Batcher } from './batches.js';
import type { Job } from './run-job.js';
import type { Duties, MainContext } from './main-context.js';
import { Merge, type Entry } from './merge.js';
import { Pool, type Shift } from './pool.js';
import type { Collector, Note, Task } from './task.js';
import { Recorder } from './transcript.js';

const MAIN = 0;
/** After this long without news, the event loop must get a turn, since that is where a worker's death is told. */
const PATIENCE_MS = 20;

/**
 * The main thread's part in a job with workers: it posts batches, merges the results, and takes batches itself.
 *
 * It never sleeps for long in the middle of a file, where it could not learn that the worker it waits for has died.
 * It puts the batch off instead: what it has recorded is dropped, and it starts again when the batch's turn comes.
 */
export class Crew implements Duties {
  readonly #pool: Pool;
  readonly #ownsPool: boolean;
  readonly #shift: Shift;
  readonly #batcher: Batcher;
  readonly #collector: Collector;
  readonly #merge: Merge;
  readonly #recorder: AdviceKeeper;
  #task: Task | undefined;
  /** The batch that is being recorded, and the last one that was put off. */
  #recording: Entry | undefined;
  #putOff: Entry | undefined;

  readonly #isOver = (): boolean => this.#recording?.isDirect === true || this.#collector.isDone;

  static async hire<Spec>(job: Job<Spec>, batcher: Batcher, collector: Collector): Promise<Crew> {
    const pool = typeof job.workers === 'string' ? new Pool(job.workers, { endsWithProcess: true }) : job.workers;
    return new Crew(pool, pool !== job.workers, await pool.begin(job.makeSpec, job.threads), batcher, collector);
  }

  private constructor(pool: Pool, ownsPool: boolean, shift: Shift, batcher: Batcher, collector: Collector) {
    this.#pool = pool;
    this.#ownsPool = ownsPool;
    this.#shift = shift;
    this.#batcher = batcher;
    this.#collector = collector;
    this.#merge = new Merge(shift, collector);
    this.#recorder = new AdviceKeeper(shift.rings[MAIN], () => this.#makeRoom());
  }

  get threads(): number {
    return this.#shift.rings.length;
  }

  async run(task: Task, context: MainContext): Promise<void> {
    const { board } = this.#shift;
    this.#task = task;
    context.duties = this;
    for (;;) {
      const { news } = board;
      this.attend();
      this.#collector.checkpoint();
      const { head } = this.#merge;
      if (head === undefined || this.#collector.isDone) return;
      if (this.#pool.failure) throw this.#pool.failure;
      const entry = head.isDirect ? head : this.#claim();
      if (entry === head) await this.#processDirectly(entry, task, context);
      else if (entry !== undefined) await this.#record(entry, task, context);
      else if (!board.waitForNews(news, PATIENCE_MS)) await new Promise(setImmediate);
    }
  }

  dismiss(): void {
    if (this.#ownsPool) this.#pool.close();
    else this.#pool.end();
  }

  attend(): boolean {
    this.#shift.rings[MAIN].publish();
    this.#merge.advance();
    this.#post();
    return this.#recording?.isDirect !== true;
  }

  putOff(): void {
    if (this.#recording === undefined) return;
    this.#recording.isDirect = true;
    this.#putOff = this.#recording;
  }

  #post(): void {
    while (this.#task && this.#shift.board.hasRoom && !this.#merge.isFull) {
      const batch = this.#batcher.next(this.#task);
      if (batch === undefined) return;
      this.#merge.post(batch);
    }
  }

  #claim(): Entry | undefined {
    // What made it put a batch off would make it put off the next.
    const claim = this.#putOff === undefined ? this.#shift.board.claim(MAIN) : undefined;
    return claim && Object.assign(this.#merge.entry(claim.number), claim);
  }

  async #processDirectly(entry: Entry, task: Task, context: MainContext): Promise<void> {
    entry.isDirect = true;
    if (entry === this.#putOff) {
      this.#putOff = undefined;
      for (const note of this.#recorder.advice) this.#collector.note(note);
    }
    context.listener = this.#collector;
    await processBatch(task, entry.files, this.#isOver);
    this.#merge.finishHead();
  }

  async #record(entry: Entry, task: Task, context: MainContext): Promise<void> {
    const ring = this.#shift.rings[MAIN];
    const { position } = ring;
    this.#recording = entry;
    this.#recorder.advice = [];
    context.listener = this.#recorder;
    await processBatch(task, entry.files, this.#isOver);
    this.#recorder.endBatch();
    if (entry.isDirect) ring.rewind(position);
    this.#recording = undefined;
  }

  #makeRoom(): boolean {
    const { board } = this.#shift;
    const { news } = board;
    const { merged } = this.#merge;
    if (!this.attend() || this.#collector.isDone) return false;
    if (this.#merge.merged > merged || this.#merge.head === this.#recording) return true;
    if (board.waitForNews(news, PATIENCE_MS)) return true;
    this.putOff();
    return false;
  }
}

/** A task gives each piece of advice only once, so that must outlast a batch that is put off. */
class AdviceKeeper extends Recorder {
  advice: Note[] = [];

  override note(note: Note): void {
    if (note.kind === 'advice') this.advice.push(note);
    super.note(note);
  }
}
