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

/** What an event says, besides its text. */
interface EventFields {
  selected: boolean;
  number: number;
  offset: number;
  /** The start and end of each match, from the start of the text. */
  readonly spans: number[];
}

/** Writes ripgrep's `begin`, `match`, `context` and `end` events. Lines that matches tie together make one event. */
export class JsonLinesSink implements Sink {
  readonly needsLineNumbers = true;
  readonly #canvas: PrintContext;
  readonly #json = quotingOf('json');
  readonly #event: EventFields = { selected: false, number: 0, offset: 0, spans: [] };
  /** Copies of the lines of an event that a match has not finished with. */
  #tiedLines: Buffer[] = [];
  #source = NO_SOURCE;
  /** What starts the two kinds of event; undefined until the source has one. */
  #openings: { match: Buffer; context: Buffer } | undefined;
  #startTime = 0;
  #lines = 0;
  #matches = 0;
  #binaryOffset: number | null = null;

  constructor(canvas: PrintContext) {
    this.#canvas = canvas;
  }

  begin(source: Source): Detail {
    this.#canvas.writer.begin(source);
    this.#source = source;
    this.#openings = undefined;
    this.#tiedLines = [];
    this.#startTime = performance.now();
    this.#lines = this.#matches = 0;
    this.#binaryOffset = null;
    return source.binary && this.#canvas.spec.binaryFiles === 'without-match' ? 'nothing' : 'lines';
  }

  line(line: Line): void {
    const { kernel } = this.#canvas;
    const end = line.terminated ? line.end + 1 : line.end;
    if (line.continuedTo < 0 || this.#tiedLines.length === 0) this.#startEvent(line);
    const shift = line.offset - this.#event.offset - line.start;
    let reach = line.continuedTo;
    for (let match = line.firstMatch(); match; match = line.nextMatch()) {
      this.#event.spans.push(match.start + shift, match.end + shift);
      reach = match.end;
    }
    if (line.selected) this.#lines++;
    if (this.#source.binary) this.#noteNul(line);
    if (reach > line.end || this.#tiedLines.length > 0)
      this.#tiedLines.push(Buffer.copyBytesFrom(kernel.bytes, line.start, end - line.start));
    else this.#writeEvent(kernel.bytes, line.start, end);
    if (reach <= line.end) this.#writeTiedLines();
  }

  gap(): void {
    // The line numbers show it.
  }

  end({ bytes }: Summary): void {
    const { writer } = this.#canvas;
    this.#writeTiedLines();
    // After a discard, what was begun is gone.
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
    const at = this.#canvas.kernel.loops.findByte(line.start, line.end, 0);
    if (at < line.end) this.#binaryOffset ??= line.offset + at - line.start;
  }

  #startEvent({ selected, number, offset }: Line): void {
    this.#writeTiedLines();
    const event = this.#event;
    event.selected = selected;
    event.number = number;
    event.offset = offset;
    event.spans.length = 0;
  }

  #writeTiedLines(): void {
    if (this.#tiedLines.length === 0) return;
    const text = Buffer.concat(this.#tiedLines);
    this.#tiedLines = [];
    this.#writeEvent(text, 0, text.length);
  }

  #beginEvents(): { match: Buffer; context: Buffer } {
    const path = this.#path();
    const opening = (type: string): Buffer =>
      Buffer.from(`{"type":"${type}","data":{"path":${JSON.stringify(path)},"lines":`);
    this.#canvas.writer.bytes(eventRow('begin', { path }));
    return { match: opening('match'), context: opening('context') };
  }

  #writeEvent(bytes: Buffer, from: number, to: number): void {
    const { writer } = this.#canvas;
    const { selected, number, offset, spans } = this.#event;
    this.#openings ??= this.#beginEvents();
    writer.bytes(selected ? this.#openings.match : this.#openings.context);
    this.#writeData(bytes, from, to);
    const place = this.#canvas.spec.place ? this.#source.places?.placeOf(number) : undefined;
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
    this.#canvas.writer.bytes(label);
    this.#canvas.writer.number(value);
  }

  #writeData(bytes: Buffer, from: number, to: number): void {
    const { kernel, writer } = this.#canvas;
    const isAscii = bytes === kernel.bytes && kernel.loops.classifyBytes(from, to) === 0;
    if (isAscii || isUtf8(bytes.subarray(from, to))) {
      writer.bytes(TEXT);
      writeEscaped(this.#canvas, bytes, from, to, this.#json);
    } else {
      writer.bytes(BYTES);
      for (let at = from; at < to; at += BASE64_PIECE) {
        writer.bytes(Buffer.from(bytes.toString('base64', at, Math.min(to, at + BASE64_PIECE))));
      }
    }
    writer.bytes(END_OF_DATA);
  }
}
