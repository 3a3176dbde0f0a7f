// --jsonl: a stream of events in the schema of ripgrep's --json. The sink writes the events of each source, and the
// framing adds the final summary.
import { OptionError } from '../../base/errors.js';
import { CR } from '../../base/utf8.js';
import type { Source } from '../../input/receiver.js';
import type { Detail, Line, Summary } from '../../search/sink.js';
import type { Block } from '../block.js';
import { countCharacters, stepBack, stepForward } from '../characters.js';
import type { OutputFormat, PrintOptions } from '../context.js';
import type { Framing } from '../destination.js';
import { StatisticsSum } from '../statistics.js';
import { EventSink } from './events.js';

export function jsonLinesOutput({ spec }: PrintOptions): OutputFormat {
  if (spec.report !== 'lines') throw new OptionError('--jsonl has no events for -c, -l or -L; use --json with those');
  return {
    createSink: (context) => new JsonLinesSink({ ...context, spec: { ...spec, lineNumber: true } }, { stats: 'json' }),
    createFraming,
    joinsParts: false,
  };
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

/** Unlike in ripgrep, every match is shown, and only the lines that a match spans make one event. */
class JsonLinesSink extends EventSink {
  #nulOffset = -1;

  override begin(source: Source): Detail {
    this.#nulOffset = -1;
    return super.begin(source);
  }

  protected override get nulOffset(): number {
    return this.#nulOffset;
  }

  protected override suitsBatches(): boolean {
    return this.context.spec.width === 0;
  }

  protected override takes(): boolean {
    return !this.interpreter.source.binary;
  }

  protected override joins(line: Line): boolean {
    return line.continuedTo >= 0;
  }

  protected override gather(block: Block, line: Line): boolean {
    const shift = line.offset - block.offset - line.start;
    let reach = line.continuedTo;
    for (let match = line.firstMatch(); match; match = line.nextMatch()) {
      block.spans.push(match.start + shift, match.end + shift);
      reach = match.end;
    }
    if (this.interpreter.source.binary && this.#nulOffset < 0) {
      const at = this.context.kernel.loops.findByte(line.start, line.end, 0);
      if (at < line.end) this.#nulOffset = line.offset + at - line.start;
    }
    return reach > line.end;
  }

  protected override print(block: Block): void {
    const { width, terminator } = this.context.spec;
    if (width > 0) cutToWidth(block, width * block.lineCount, terminator);
    super.print(block);
  }

  protected override revise(summary: Summary): Summary {
    return summary;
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
