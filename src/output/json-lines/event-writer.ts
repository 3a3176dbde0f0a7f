import { isUtf8 } from 'node:buffer';
import { bytesOf } from '../../base/os-string.js';
import type { Line } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import { CONTROL_ESCAPES, quotingOf } from '../format/quoting.js';
import { writeEscaped } from '../format/write-text.js';
import { printable } from '../names.js';
import * as parts from '../template/template.js';
import { At, type TemplatePart, type Position, type Template } from '../template/template.js';
import { arbitraryData, elapsedSince, type Statistics } from './events.js';

/** A multiple of three, so that the base64 of the pieces can be joined. */
const BASE64_PIECE = 3 << 14;

const [TEXT, BYTES, END_OF_DATA, LINE_NUMBER, NO_LINE_NUMBER, OFFSET, SUBMATCHES] = [
  '{"text":"',
  '{"bytes":"',
  '"}',
  ',"line_number":',
  ',"line_number":null',
  ',"absolute_offset":',
  ',"submatches":[',
].map((text) => Buffer.from(text));

const [FIRST_MATCH, NEXT_MATCH, REPLACEMENT, START, END, CLOSE, LAST] = [
  '{"match":',
  ',{"match":',
  ',"replacement":',
  ',"start":',
  ',"end":',
  '}',
  ']}}\n',
].map((text) => Buffer.from(text));

/** One or more whole lines and their matches. Sinks reuse one object for every event. */
export interface LinesEvent {
  /** The text, with its terminators, is from `start` to `end` in these bytes. They may be the kernel's memory. */
  bytes: Buffer;
  start: number;
  end: number;
  selected: boolean;
  /** Of the first line. */
  number: number;
  offset: number;
  function?: Line['function'];
  /** The start and end of each match, from the start of the text. */
  readonly spans: number[];
  /** The text that replaces each match; empty if nothing is replaced. */
  readonly replacements: Uint8Array[];
}

type Openings = Readonly<Record<'begin' | 'match' | 'context', Buffer>>;

export function emptyEvent(): LinesEvent {
  return { bytes: Buffer.of(), start: 0, end: 0, selected: false, number: 0, offset: 0, spans: [], replacements: [] };
}

/** Writes the `begin`, `match`, `context` and `end` events of one source after another. */
export class EventWriter {
  /** Its `ordinal` is above 0 once the source has an event. */
  readonly counter = { ordinal: 0 };
  readonly #context: PrintContext;
  readonly #hasLineNumbers: boolean;
  readonly #json = quotingOf('json');
  #name = '';
  /** The first bytes of the kinds of event, and all of `begin`; undefined until they are needed. */
  #openings: Openings | undefined;
  #startTime = 0;

  constructor(context: PrintContext, hasLineNumbers: boolean) {
    this.#context = context;
    this.#hasLineNumbers = hasLineNumbers;
  }

  begin(name: string): void {
    this.#name = name;
    this.#openings = undefined;
    this.counter.ordinal = 0;
    this.#startTime = performance.now();
  }

  write(event: LinesEvent, place?: string): void {
    const { bytes, start, end, selected, number, offset, spans, replacements } = event;
    const { writer } = this.#context;
    const openings = this.#openingsOfSource();
    if (this.counter.ordinal++ === 0) writer.bytes(openings.begin);
    writer.bytes(selected ? openings.match : openings.context);
    this.#writeData(bytes, start, end);
    if (place !== undefined) writer.bytes(Buffer.from(`,"place":${this.#stringify(place)}`));
    if (event.function) writer.bytes(Buffer.from(`,"function":${JSON.stringify(event.function)}`));
    if (this.#hasLineNumbers) this.#writeNumber(LINE_NUMBER, number);
    else writer.bytes(NO_LINE_NUMBER);
    this.#writeNumber(OFFSET, offset);
    writer.bytes(SUBMATCHES);
    for (let i = 0; i < spans.length; i += 2) {
      writer.bytes(i === 0 ? FIRST_MATCH : NEXT_MATCH);
      this.#writeData(bytes, start + spans[i], Math.min(end, start + spans[i + 1]));
      if (replacements.length > 0) {
        writer.bytes(REPLACEMENT);
        this.#writeData(replacements[i / 2], 0, replacements[i / 2].length);
      }
      this.#writeNumber(START, spans[i]);
      this.#writeNumber(END, spans[i + 1]);
      writer.bytes(CLOSE);
    }
    writer.bytes(LAST);
  }

  /** What `write` prints for a selected line of valid UTF-8, without replacements, if a template can describe that. */
  template(): Template | undefined {
    const { pattern, select, spec } = this.#context;
    // A match of bytes need not be valid UTF-8.
    if (pattern.matcher.spansLines || pattern.matchesBytes || select.invert || spec.place) return undefined;
    const data = (from: Position, to: Position): TemplatePart[] => [
      TEXT,
      parts.range(from, to, this.#json),
      END_OF_DATA,
    ];
    const distance = (to: Position): TemplatePart => parts.distance(At.lineStart, to);
    const match = [
      ...data(At.matchStart, At.matchEnd),
      START,
      distance(At.matchStart),
      END,
      distance(At.matchEnd),
      CLOSE,
    ];
    const head = [
      parts.ifPrintedEarlier([], [() => this.#openingsOfSource().begin]),
      () => this.#openingsOfSource().match,
      ...data(At.lineStart, At.nextLine),
      ...(this.#hasLineNumbers ? [LINE_NUMBER, parts.lineNumber()] : [NO_LINE_NUMBER]),
      ...[OFFSET, parts.offset(At.lineStart), SUBMATCHES],
    ];
    return { first: [...head, FIRST_MATCH, ...match], next: [NEXT_MATCH, ...match], end: [LAST] };
  }

  /** A source without events, or whose output was discarded, gets no `end` event. */
  end(counts: Pick<Statistics, 'bytes_searched' | 'matched_lines' | 'matches'>, binaryOffset: number | null): void {
    const { writer } = this.#context;
    if (writer.length === 0) return;
    const stats = {
      elapsed: elapsedSince(this.#startTime),
      searches: 1,
      searches_with_match: counts.matched_lines > 0 ? 1 : 0,
      bytes_searched: counts.bytes_searched,
      bytes_printed: writer.length,
      matched_lines: counts.matched_lines,
      matches: counts.matches,
    };
    writer.bytes(this.#row('end', { path: arbitraryData(bytesOf(this.#name)), binary_offset: binaryOffset, stats }));
  }

  #openingsOfSource(): Openings {
    if (this.#openings) return this.#openings;
    const path = arbitraryData(bytesOf(this.#name));
    const opening = (type: string): Buffer =>
      Buffer.from(`{"type":"${type}","data":{"path":${this.#stringify(path)},"lines":`);
    this.#openings = { begin: this.#row('begin', { path }), match: opening('match'), context: opening('context') };
    return this.#openings;
  }

  #stringify(value: unknown): string {
    return printable(JSON.stringify(value), this.#context.spec, CONTROL_ESCAPES.json);
  }

  #row(type: string, data: object): Buffer {
    return Buffer.from(`${this.#stringify({ type, data })}\n`);
  }

  #writeNumber(label: Buffer, value: number): void {
    this.#context.writer.bytes(label);
    this.#context.writer.number(value);
  }

  #writeData(bytes: Uint8Array, from: number, to: number): void {
    const { kernel, writer } = this.#context;
    const isAscii = bytes === kernel.bytes && kernel.loops.classifyBytes(from, to) === 0;
    if (isAscii || isUtf8(bytes.subarray(from, to))) {
      writer.bytes(TEXT);
      writeEscaped(this.#context, bytes, from, to, this.#json);
    } else {
      writer.bytes(BYTES);
      for (let at = from; at < to; at += BASE64_PIECE) {
        const piece = Buffer.from(bytes.subarray(at, Math.min(to, at + BASE64_PIECE)));
        writer.bytes(Buffer.from(piece.toString('base64')));
      }
    }
    writer.bytes(END_OF_DATA);
  }
}
