import type { Source } from '../../input/receiver.js';
import type { SourceOutput } from '../../output/destination.js';
import type { Printer } from '../../output/renderer.js';
import type { Summary } from '../../search/sink.js';
import type { OutputSpec } from '../../output/spec.js';
import type { Collector, Note } from '../threads/task.js';

/** The sum of a split file's parts so far. */
interface JoinedFile {
  readonly source: Source;
  readonly splitId: number;
  count: number;
  bytes: number;
  hasOutput: boolean;
  /** The current part is the last that counts. */
  isAtLastPart: boolean;
}

/** Wraps a collector, and presents the parts of a file to it as one source. Anything else passes through. */
export class PartJoiner implements Collector {
  /** The last file of which no more parts are wanted. */
  finishedSplitId = -1;
  /** Makes a printer that no search is using. Must be set before the first part. */
  createPrinter: ((output: SourceOutput) => Printer) | undefined;
  readonly #collector: Collector;
  readonly #report: OutputSpec['report'];
  #file: JoinedFile | undefined;
  #printer: Printer | undefined;
  /** The current part came after its file was finished, and is ignored. */
  #isSurplus = false;
  #dropsOutput = false;

  constructor(collector: Collector, report: OutputSpec['report']) {
    this.#collector = collector;
    this.#report = report;
  }

  get isDone(): boolean {
    return this.#collector.isDone;
  }

  get ignoresPaths(): boolean | undefined {
    return this.#collector.ignoresPaths;
  }

  get countLeft(): number | undefined {
    return this.#collector.countLeft;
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
    const file = this.#file;
    if (note.kind === 'gap') {
      if (file?.hasOutput) this.#print(file, ({ sink }) => sink.gap());
      return;
    }
    if (file && note.kind === 'warning') file.isAtLastPart = true;
    this.#collector.note(note);
  }

  endSource(summary: Summary, sources?: number): void {
    if (this.#file) this.#endPart(this.#file, summary);
    else if (!this.#isSurplus) this.#collector.endSource(summary, sources);
    this.#isSurplus = this.#dropsOutput = false;
  }

  checkpoint(): void {
    this.#collector.checkpoint();
  }

  pause(): Promise<void> | undefined {
    return this.#collector.pause?.();
  }

  beforeWait(): void {
    this.#collector.beforeWait();
  }

  #beginPart({ path, splitId, isLast }: Note & { kind: 'part' }): void {
    this.#isSurplus = splitId === this.finishedSplitId;
    // Under -c or -l each part prints its own count or name, which is replaced by one for the whole file.
    this.#dropsOutput = this.#isSurplus || this.#report !== 'lines';
    if (this.#isSurplus) return;
    const source = { path, members: [], binary: false };
    this.#file ??= { source, splitId, count: 0, bytes: 0, hasOutput: false, isAtLastPart: false };
    this.#file.isAtLastPart = isLast;
  }

  #endPart(file: JoinedFile, { count, bytes }: Summary): void {
    file.count += count;
    file.bytes += bytes;
    const isAnswered = file.count > 0 && this.#report !== 'lines' && this.#report !== 'count';
    if (!file.isAtLastPart && !isAnswered) return;
    const summary = { count: file.count, bestCost: Infinity, bytes: file.bytes };
    if (this.#report !== 'lines') this.#print(file, ({ sink }) => sink.end(summary));
    this.finishedSplitId = file.splitId;
    this.#file = undefined;
    this.#collector.endSource(summary);
  }

  #openOnce(source: Source): void {
    if (!this.#file?.hasOutput) this.#collector.open(source);
    if (this.#file) this.#file.hasOutput = true;
  }

  #print(file: JoinedFile, step: (printer: Printer) => void): void {
    const output: SourceOutput = {
      open: (source) => this.#openOnce(source),
      write: (bytes) => this.#collector.write(bytes),
    };
    const printer = (this.#printer ??= this.createPrinter?.(output));
    if (printer === undefined) return;
    printer.sink.begin(file.source);
    step(printer);
    printer.flush();
  }
}
