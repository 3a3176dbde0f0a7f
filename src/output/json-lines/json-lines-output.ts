// --jsonl: a stream of events in the schema of ripgrep's --json. The sink writes the events of each source, and the
// framing adds the final summary.
import { OptionError } from '../../base/errors.js';
import { CR } from '../../base/utf8.js';
import type { Source } from '../../input/receiver.js';
import { HOLDS_NON_ASCII } from '../../kernel/assembly/layout.js';
import type { Detail, Line, LineBatch, Sink, SpanBatch, SpanSink, Summary } from '../../search/sink.js';
import { Block } from '../block.js';
import { countCharacters, stepBack, stepForward } from '../characters.js';
import type { OutputFormat, PrintContext, PrintOptions } from '../context.js';
import type { Framing } from '../destination.js';
import { StatisticsSum } from '../statistics.js';
import { EventPrinter } from './events.js';

export function jsonLinesOutput({ spec }: PrintOptions): OutputFormat {
  if (spec.report !== 'lines') throw new OptionError('--jsonl has no events for -c, -l or -L; use --json with those');
  return { createSink: (context) => new JsonLinesSink(context), createFraming, joinsParts: false };
}

function createFraming(): Framing {
  const sum = new StatisticsSum();
  return {
    ignoresPaths: true,
    endSource: (summary) => sum.add(summary),
    finish(totals) {
      const stats = sum.total(totals);
      return `${JSON.stringify({ type: 'summary', data: { elapsed_total: stats.elapsed, stats } })}\n`;
    },
  };
}

/** The lines that a match spans make one event. */
class JsonLinesSink implements Sink {
  readonly needsLineNumbers = true;
  readonly spans?: SpanSink;
  readonly #context: PrintContext;
  readonly #events: EventPrinter;
  readonly #block = new Block();
  #isBinary = false;
  #lines = 0;
  #matches = 0;
  #binaryOffset: number | null = null;

  constructor(context: PrintContext) {
    this.#context = context;
    this.#events = new EventPrinter(context, true, context.spec.width === 0);
    if (this.#events.batches?.takesSpans) this.spans = { groups: 0, print: (batch) => this.#printSpans(batch) };
  }

  begin(source: Source): Detail {
    this.#context.writer.begin(source);
    this.#events.begin(source);
    this.#events.batches?.begin(HOLDS_NON_ASCII);
    this.#block.release();
    this.#isBinary = source.binary;
    this.#lines = this.#matches = 0;
    this.#binaryOffset = null;
    return source.binary && this.#context.spec.binaryFiles === 'without-match' ? 'nothing' : 'lines';
  }

  line(line: Line): void {
    const { bytes } = this.#context.kernel;
    const block = this.#block;
    const end = line.terminated ? line.end + 1 : line.end;
    if (line.continuedTo < 0) this.#printHeldLines();
    if (!block.isHeld) block.begin(line);
    const shift = line.offset - block.offset - line.start;
    let reach = line.continuedTo;
    for (let match = line.firstMatch(); match; match = line.nextMatch()) {
      block.spans.push(match.start + shift, match.end + shift);
      reach = match.end;
    }
    if (line.selected) this.#lines++;
    if (this.#isBinary) this.#noteNul(line);
    if (reach > line.end || block.isHeld) {
      block.hold(bytes, line.start, end);
      if (reach <= line.end) this.#printHeldLines();
    } else {
      block.setText(bytes, line.start, end);
      this.#print(1);
    }
  }

  lines(batch: LineBatch): void {
    if (!this.#isBinary) this.#events.batches?.printLines(batch);
    this.#lines += batch.taken;
  }

  gap(): void {
    // A reader can tell a gap from the line numbers.
  }

  end({ count, bestCost, bytes }: Summary): Summary {
    const { writer } = this.#context;
    this.#printHeldLines();
    const tally = { matches: this.#matches, matchedLines: this.#lines, bytesPrinted: writer.length };
    this.#events.end(tally, bytes, this.#binaryOffset);
    writer.flush();
    return { count, bestCost, bytes, tally };
  }

  #printSpans(batch: SpanBatch): void {
    if (!this.#isBinary) this.#events.batches?.printSpans(batch);
    this.#lines += batch.lineCount;
    this.#matches += batch.taken;
  }

  #noteNul(line: Line): void {
    const at = this.#context.kernel.loops.findByte(line.start, line.end, 0);
    if (at < line.end) this.#binaryOffset ??= line.offset + at - line.start;
  }

  #printHeldLines(): void {
    const lineCount = this.#block.release();
    if (lineCount > 0) this.#print(lineCount);
  }

  #print(lineCount: number): void {
    const { width, terminator } = this.#context.spec;
    const block = this.#block;
    if (block.selected) this.#matches += block.spans.length / 2;
    if (width > 0) cutToWidth(block, width * lineCount, terminator);
    this.#events.print(block);
  }
}

/** Keeps `width` characters around a block's first match. Its offset, number and matches still describe its text. */
function cutToWidth(block: Block, width: number, terminator: number): void {
  const { bytes, start, spans } = block;
  let end = block.end;
  if (end > start && bytes[end - 1] === terminator) end -= end - 1 > start && bytes[end - 2] === CR ? 2 : 1;
  if (stepForward(bytes, start, end, width) === end) return;

  const [matchStart = start, matchEnd = start] = spans.slice(0, 2).map((at) => Math.min(start + at, end));
  const spare = width - countCharacters(bytes, matchStart, stepForward(bytes, matchStart, matchEnd, width));
  const to = stepForward(bytes, stepBack(bytes, matchStart, start, Math.floor(spare / 2)), end, width);
  const from = stepBack(bytes, to, start, width);
  block.spans = [];
  for (let index = 0; index < spans.length && (index === 0 || start + spans[index] < to); index += 2)
    block.spans.push(Math.min(start + spans[index], to) - from, Math.min(start + spans[index + 1], to) - from);
  for (let at = start; at < from; at++) if (bytes[at] === terminator) block.number++;
  block.offset += from - start;
  block.isCut = true;
  block.setText(bytes, from, to);
}
