import { type Source } from '../../input/receiver.js';
import { HOLDS_NON_ASCII } from '../../kernel/assembly/layout.js';
import type { Detail, Line, Sink, SpanBatch, SpanSink, Summary } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import { NO_SOURCE } from '../format/inputs.js';
import { nameOf } from '../names.js';
import { TemplatePrinter } from '../template/template-printer.js';
import { emptyEvent, EventWriter } from './event-writer.js';

/** The sink of --jsonl. The lines that a match spans make one event. */
export class JsonLinesSink implements Sink {
  readonly needsLineNumbers = true;
  readonly spans?: SpanSink;
  readonly #context: PrintContext;
  readonly #events: EventWriter;
  readonly #printer: TemplatePrinter | undefined;
  readonly #event = emptyEvent();
  /** Copies of the event's lines so far, while a match continues into the next line. */
  #pendingLines: Buffer[] = [];
  #source = NO_SOURCE;
  #lines = 0;
  #matches = 0;
  #binaryOffset: number | null = null;

  constructor(context: PrintContext) {
    this.#context = context;
    this.#events = new EventWriter(context, true);
    const template = this.#events.template();
    if (template === undefined) return;
    this.#printer = new TemplatePrinter(context, template, { needsLineNumbers: true, counter: this.#events.counter });
    this.spans = { groups: 0, print: (batch) => this.#printSpans(batch) };
  }

  begin(source: Source): Detail {
    this.#context.writer.begin(source);
    this.#events.begin(nameOf(source, this.#context.spec));
    this.#printer?.begin(source, HOLDS_NON_ASCII);
    this.#source = source;
    this.#pendingLines = [];
    this.#lines = this.#matches = 0;
    this.#binaryOffset = null;
    return source.binary && this.#context.spec.binaryFiles === 'without-match' ? 'nothing' : 'lines';
  }

  line(line: Line): void {
    const { kernel } = this.#context;
    const end = line.terminated ? line.end + 1 : line.end;
    if (line.continuedTo < 0 || this.#pendingLines.length === 0) this.#startEvent(line);
    const shift = line.offset - this.#event.offset - line.start;
    let reach = line.continuedTo;
    for (let match = line.firstMatch(); match; match = line.nextMatch()) {
      this.#event.spans.push(match.start + shift, match.end + shift);
      reach = match.end;
    }
    if (line.selected) this.#lines++;
    if (this.#source.binary) this.#noteNul(line);
    if (reach > line.end || this.#pendingLines.length > 0)
      this.#pendingLines.push(Buffer.copyBytesFrom(kernel.bytes, line.start, end - line.start));
    else this.#writeEvent(kernel.bytes, line.start, end);
    if (reach <= line.end) this.#writePendingLines();
  }

  gap(): void {
    // A reader can tell a gap from the line numbers.
  }

  end({ bytes }: Summary): void {
    this.#writePendingLines();
    this.#events.end({ bytes_searched: bytes, matched_lines: this.#lines, matches: this.#matches }, this.#binaryOffset);
    this.#context.writer.flush();
  }

  #printSpans(batch: SpanBatch): void {
    if (!this.#source.binary) this.#printer?.printSpans(batch);
    this.#lines += batch.lineCount;
    this.#matches += batch.taken;
  }

  #noteNul(line: Line): void {
    const at = this.#context.kernel.loops.findByte(line.start, line.end, 0);
    if (at < line.end) this.#binaryOffset ??= line.offset + at - line.start;
  }

  #startEvent({ selected, number, offset, function: enclosing }: Line): void {
    this.#writePendingLines();
    const event = this.#event;
    event.selected = selected;
    event.number = number;
    event.offset = offset;
    event.function = enclosing;
    event.spans.length = 0;
  }

  #writePendingLines(): void {
    if (this.#pendingLines.length === 0) return;
    const text = Buffer.concat(this.#pendingLines);
    this.#pendingLines = [];
    this.#writeEvent(text, 0, text.length);
  }

  #writeEvent(bytes: Buffer, start: number, end: number): void {
    const event = this.#event;
    event.bytes = bytes;
    event.start = start;
    event.end = end;
    this.#events.write(event, this.#context.spec.place ? this.#source.places?.placeOf(event.number) : undefined);
    if (event.selected) this.#matches += event.spans.length / 2;
  }
}
