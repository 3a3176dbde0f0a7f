import { isUtf8 } from 'node:buffer';
import { bytesOf } from '../../base/os-string.js';
import { displayName, type Source } from '../../input/receiver.js';
import type { Detail, Line, Sink, Summary } from '../../search/sink.js';
import { NO_SOURCE } from '../format/inputs.js';
import { quotingOf } from '../format/quoting.js';
import { writeEscaped } from '../format/write-text.js';
import type { PrintContext } from '../context.js';
import { arbitraryData, elapsedSince, eventRow, type Statistics } from './events.js';

/** A multiple of three, so that the base64 of the pieces can be joined. */
const BASE64_PIECE = 3 << 14;

const [TEXT, BYTES, END_OF_DATA, LINE_NUMBER, OFFSET, SUBMATCHES, FIRST_MATCH, NEXT_MATCH, START, END, CLOSE, LAST] = [
  '{"text":"',
  '{"bytes":"',
  '"}',
  ',"line_number":',
  ',"absolute_offset":',
  ',"submatches":[',
  '{"match":',
  ',{"match":',
  ',"start":',
  ',"end":',
  '}',
  ']}}\n',
].map((text) => Buffer.from(text));

/** The fields of an event, other than its text. */
interface EventFields {
  selected: boolean;
  number: number;
  offset: number;
  /** The start and end of each match, from the start of the text. */
  readonly spans: number[];
}

/** Writes ripgrep's `begin`, `match`, `context` and `end` events. The lines that a match spans make one event. */
export class JsonLinesSink implements Sink {
  readonly needsLineNumbers = true;
  readonly #context: PrintContext;
  readonly #json = quotingOf('json');
  readonly #event: EventFields = { selected: false, number: 0, offset: 0, spans: [] };
  /** Copies of the event's lines so far, while a match continues into the next line. */
  #pendingLines: Buffer[] = [];
  #source = NO_SOURCE;
  /** The first bytes of the two kinds of event; undefined until the source has an event. */
  #openings: { match: Buffer; context: Buffer } | undefined;
  #startTime = 0;
  #lines = 0;
  #matches = 0;
  #binaryOffset: number | null = null;

  constructor(context: PrintContext) {
    this.#context = context;
  }

  begin(source: Source): Detail {
    this.#context.writer.begin(source);
    this.#source = source;
    this.#openings = undefined;
    this.#pendingLines = [];
    this.#startTime = performance.now();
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
    const { writer } = this.#context;
    this.#writePendingLines();
    // A source without events, or whose output was discarded, gets no `end` event.
    if (writer.length === 0) return;
    const statistics: Statistics = {
      searches: 1,
      searches_with_match: this.#lines > 0 ? 1 : 0,
      bytes_searched: bytes,
      bytes_printed: writer.length,
      matched_lines: this.#lines,
      matches: this.#matches,
    };
    const stats = { elapsed: elapsedSince(this.#startTime), ...statistics };
    writer.bytes(eventRow('end', { path: this.#path(), binary_offset: this.#binaryOffset, stats }));
    writer.flush();
  }

  #path(): object {
    return arbitraryData(bytesOf(displayName(this.#source)));
  }

  #noteNul(line: Line): void {
    const at = this.#context.kernel.loops.findByte(line.start, line.end, 0);
    if (at < line.end) this.#binaryOffset ??= line.offset + at - line.start;
  }

  #startEvent({ selected, number, offset }: Line): void {
    this.#writePendingLines();
    const event = this.#event;
    event.selected = selected;
    event.number = number;
    event.offset = offset;
    event.spans.length = 0;
  }

  #writePendingLines(): void {
    if (this.#pendingLines.length === 0) return;
    const text = Buffer.concat(this.#pendingLines);
    this.#pendingLines = [];
    this.#writeEvent(text, 0, text.length);
  }

  #beginEvents(): { match: Buffer; context: Buffer } {
    const path = this.#path();
    const opening = (type: string): Buffer =>
      Buffer.from(`{"type":"${type}","data":{"path":${JSON.stringify(path)},"lines":`);
    this.#context.writer.bytes(eventRow('begin', { path }));
    return { match: opening('match'), context: opening('context') };
  }

  #writeEvent(bytes: Buffer, from: number, to: number): void {
    const { writer } = this.#context;
    const { selected, number, offset, spans } = this.#event;
    this.#openings ??= this.#beginEvents();
    writer.bytes(selected ? this.#openings.match : this.#openings.context);
    this.#writeData(bytes, from, to);
    const place = this.#context.spec.place ? this.#source.places?.placeOf(number) : undefined;
    if (place !== undefined) writer.bytes(Buffer.from(`,"place":${JSON.stringify(place)}`));
    this.#writeNumber(LINE_NUMBER, number);
    this.#writeNumber(OFFSET, offset);
    writer.bytes(SUBMATCHES);
    for (let i = 0; i < spans.length; i += 2) {
      writer.bytes(i === 0 ? FIRST_MATCH : NEXT_MATCH);
      this.#writeData(bytes, from + spans[i], Math.min(to, from + spans[i + 1]));
      this.#writeNumber(START, spans[i]);
      this.#writeNumber(END, spans[i + 1]);
      writer.bytes(CLOSE);
    }
    writer.bytes(LAST);
    if (selected) this.#matches += spans.length / 2;
  }

  #writeNumber(label: Buffer, value: number): void {
    this.#context.writer.bytes(label);
    this.#context.writer.number(value);
  }

  #writeData(bytes: Buffer, from: number, to: number): void {
    const { kernel, writer } = this.#context;
    const isAscii = bytes === kernel.bytes && kernel.loops.classifyBytes(from, to) === 0;
    if (isAscii || isUtf8(bytes.subarray(from, to))) {
      writer.bytes(TEXT);
      writeEscaped(this.#context, bytes, from, to, this.#json);
    } else {
      writer.bytes(BYTES);
      for (let at = from; at < to; at += BASE64_PIECE) {
        writer.bytes(Buffer.from(bytes.toString('base64', at, Math.min(to, at + BASE64_PIECE))));
      }
    }
    writer.bytes(END_OF_DATA);
  }
}
