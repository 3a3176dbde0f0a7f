import type { Source } from '../../input/receiver.js';
import type { SourceOutput } from '../../output/destination.js';
import type { Printer } from '../../output/renderer.js';
import type { Summary } from '../../search/sink.js';
import type { OutputSpec } from '../../output/spec.js';
import type { Collector, Note } from '../threads/task.js';

/** A file whose parts are coming in. */
interface Whole {
  readonly source: Source;
  readonly cut: number;
  count: number;
  bytes: number;
  isOpen: boolean;
  /** The part in hand is the last that counts. */
  isEnding: boolean;
}

/** Stands before a collector, and makes the parts of a file look like one source. Anything else passes through. */
export class Joiner implements Collector {
  /** The last file of which no more parts are wanted. */
  finishedCut = -1;
  /** Makes a printer that no search is using. Must be set before the first part. */
  createPrinter: ((outlet: SourceOutput) => Printer) | undefined;
  readonly #collector: Collector;
  readonly #report: OutputSpec['report'];
  #whole: Whole | undefined;
  #printer: Printer | undefined;
  /** A part is in hand that came after its file was finished. */
  #isSurplus = false;
  #dropsOutput = false;

  constructor(collector: Collector, report: OutputSpec['report']) {
    this.#collector = collector;
    this.#report = report;
  }

  get isDone(): boolean {
    return this.#collector.isDone;
  }

  open(source: Source): void {
    if (!this.#dropsOutput) this.#openOnce(source);
  }

  write(bytes: Uint8Array): void {
    if (!this.#dropsOutput) this.#collector.write(bytes);
  }

  note(note: Note): void {
    if (note.kind === 'part') return this.#beginPart(note);
    if (this.#isSurplus) return;
    const whole = this.#whole;
    if (note.kind === 'gap') {
      if (whole?.isOpen) this.#print(whole, ({ sink }) => sink.gap());
      return;
    }
    if (whole && note.kind === 'warning') whole.isEnding = true;
    this.#collector.note(note);
  }

  endSource(summary: Summary, sources?: number): void {
    if (this.#whole) this.#endPart(this.#whole, summary);
    else if (!this.#isSurplus) this.#collector.endSource(summary, sources);
    this.#isSurplus = this.#dropsOutput = false;
  }

  checkpoint(): void {
    this.#collector.checkpoint();
  }

  beforeWait(): void {
    this.#collector.beforeWait();
  }

  #beginPart({ path, cut, isLast }: Note & { kind: 'part' }): void {
    this.#isSurplus = cut === this.finishedCut;
    // Each part has printed its own count or the file's name.
    this.#dropsOutput = this.#isSurplus || this.#report !== 'lines';
    if (this.#isSurplus) return;
    const source = { path, members: [], binary: false };
    this.#whole ??= { source, cut, count: 0, bytes: 0, isOpen: false, isEnding: false };
    this.#whole.isEnding = isLast;
  }

  #endPart(whole: Whole, { count, bytes }: Summary): void {
    whole.count += count;
    whole.bytes += bytes;
    const isAnswered = whole.count > 0 && this.#report !== 'lines' && this.#report !== 'count';
    if (!whole.isEnding && !isAnswered) return;
    const summary = { count: whole.count, bestCost: Infinity, bytes: whole.bytes };
    if (this.#report !== 'lines') this.#print(whole, ({ sink }) => sink.end(summary));
    this.finishedCut = whole.cut;
    this.#whole = undefined;
    this.#collector.endSource(summary);
  }

  #openOnce(source: Source): void {
    if (!this.#whole?.isOpen) this.#collector.open(source);
    if (this.#whole) this.#whole.isOpen = true;
  }

  #print(whole: Whole, step: (printer: Printer) => void): void {
    const outlet: SourceOutput = {
      open: (source) => this.#openOnce(source),
      write: (bytes) => this.#collector.write(bytes),
    };
    const printer = (this.#printer ??= this.createPrinter?.(outlet));
    if (printer === undefined) return;
    printer.sink.begin(whole.source);
    step(printer);
    printer.flush();
  }
}
