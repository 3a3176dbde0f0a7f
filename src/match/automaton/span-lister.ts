import * as layout from '../../kernel/assembly/layout.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { Regex } from '../../pattern/tree.js';
import type { FindLines } from '../confirm.js';
import { LineList } from '../line-list.js';
import type { Prefilter } from '../literals/prefilter.js';
import type { Subject } from '../matcher.js';
import type { SpanList } from '../span-list.js';
import type { Nfa } from './nfa.js';
import { allCharsOf, type Chars, firstCharsOf } from './readable-chars.js';
import type { SpanDfas } from './span-finder.js';

/** The direct search is rated after about this many bytes, and after twice as many each time that it does well. */
const TRIAL_BYTES = 16 << 10;
/** After a bad rating, it lists lines first for this many bytes. */
const RETRY_BYTES = 128 * TRIAL_BYTES;
/** Listing lines first costs this share of a DFA's run over the text, and for each match about a line more. */
const LINES_COST = 1 / 4;
const LINE_BYTES = 48;
/** Few enough that their matches usually fit in the span list. Those that do not must be listed again. */
const LINES_AT_ONCE = 1024;
const UNBOUNDED = 2 ** 30;

/**
 * Lists the matches that a `SpanFinder` would find, many in one call of the kernel. It searches the text directly. If
 * that wastes much work on text without matches, it has the matching lines listed first, which is faster there.
 */
export class SpanLister {
  readonly #kernel: Kernel;
  readonly #regex: Regex;
  readonly #dfas: SpanDfas;
  readonly #findLines: FindLines;
  readonly #lines: LineList;
  readonly #address: number;
  readonly #writtenFields = new Set<number>();

  /** These two addresses hold for the subject of this version. */
  #version: number | undefined;
  #directTo = 0;
  #gaveUpAt = 0;
  #trialLength = TRIAL_BYTES;
  #trialBytes = 0;
  #loss = 0;
  #bytesUntilRetry = 0;

  constructor(kernel: Kernel, regex: Regex, dfas: SpanDfas, findLines: FindLines, prefilter?: Prefilter) {
    this.#kernel = kernel;
    this.#regex = regex;
    this.#dfas = dfas;
    this.#findLines = findLines;
    this.#lines = new LineList(kernel);
    this.#lines.wanted = LINES_AT_ONCE;
    this.#address = kernel.allocate(layout.LISTER_SIZE);
    this.#set(layout.LISTER_ENDS, dfas.ends.address);
    this.#set(layout.LISTER_STARTS, dfas.starts.address);
    this.#set(layout.LISTER_OPEN_STARTS, dfas.openStarts?.address ?? 0);
    if (prefilter === undefined) return;
    this.#set(layout.LISTER_SCANNER, prefilter.scanner);
    this.#set(layout.LISTER_REACH, Math.min(UNBOUNDED, prefilter.reach.bytes));
  }

  /** As `Matcher.findSpans`, for a list without groups. */
  findSpans(subject: Subject, from: number, spans: SpanList): number {
    const { spansLines, terminator } = this.#regex;
    if (subject.version === undefined || subject.version !== this.#version) this.#directTo = this.#gaveUpAt = 0;
    this.#version = subject.version;
    if (from === this.#gaveUpAt) return from;
    this.#set(layout.LISTER_BEFORE, spansLines && subject.startsInput ? layout.INPUT_EDGE : terminator);
    this.#set(layout.LISTER_LAST_END, spans.lastEnd);
    this.#set(layout.LISTER_GAVE_UP, 0);
    const stop = spansLines ? this.#listDirectly(subject, from, subject.end, spans) : this.#list(subject, from, spans);
    if (this.#get(layout.LISTER_GAVE_UP)) this.#gaveUpAt = stop;
    return stop;
  }

  #list(subject: Subject, from: number, spans: SpanList): number {
    const { terminator } = this.#regex;
    const { bytes, loops } = this.#kernel;
    if (from >= this.#directTo) {
      const startsLine = from === subject.start || bytes[from - 1] === terminator;
      if (this.#bytesUntilRetry > 0 && startsLine) return this.#listByLines(from, subject.end, spans);
      const inLastLine = Math.min(from + (this.#bytesUntilRetry > 0 ? 0 : this.#trialLength), subject.end - 1);
      this.#directTo = loops.findByte(inLastLine, subject.end, terminator) + 1;
    }
    const listed = spans.length;
    const stop = this.#listDirectly(subject, from, this.#directTo, spans);
    this.#rate(stop - from, spans.length - listed);
    return stop;
  }

  #listDirectly({ start }: Subject, from: number, to: number, spans: SpanList): number {
    if (!this.#get(layout.LISTER_SCANNER)) this.#writeChars(layout.LISTER_FIRST_CHARS, firstCharsOf);
    else if (this.#get(layout.LISTER_REACH) > layout.NEAR_BYTES) this.#writeChars(layout.LISTER_ALL_CHARS, allCharsOf);
    spans.length += this.#kernel.loops.listSpans(this.#address, start, from, to, spans.freeSlot, spans.room);
    return this.#get(layout.LISTER_STOP);
  }

  #listByLines(from: number, to: number, spans: SpanList): number {
    const lines = this.#lines;
    let stop = this.#findLines(from, to, lines);
    if (lines.length > 0) {
      this.#writeChars(layout.LISTER_FIRST_CHARS, firstCharsOf);
      const { loops } = this.#kernel;
      spans.length += loops.listSpansInLines(this.#address, lines.address, lines.length, spans.freeSlot, spans.room);
      if (this.#get(layout.LISTER_STOP) <= lines.end(lines.length - 1)) stop = this.#get(layout.LISTER_STOP);
    }
    this.#bytesUntilRetry -= stop - from;
    return stop;
  }

  #rate(coveredBytes: number, matches: number): void {
    this.#trialBytes += coveredBytes;
    this.#loss += this.#get(layout.LISTER_WASTE) - LINES_COST * coveredBytes - LINE_BYTES * matches;
    if (this.#trialBytes < this.#trialLength) return;
    if (this.#loss > 0) this.#bytesUntilRetry = RETRY_BYTES;
    this.#trialLength = this.#loss > 0 ? TRIAL_BYTES : Math.min(2 * this.#trialLength, RETRY_BYTES);
    this.#trialBytes = this.#loss = 0;
  }

  /** Writes a class when it is first needed, since that builds the NFA. */
  #writeChars(field: number, charsOf: (nfa: Nfa, regex: Regex) => Chars): void {
    if (this.#writtenFields.has(field)) return;
    this.#writtenFields.add(field);
    const { ascii, beyondAscii } = charsOf(this.#dfas.ends.nfa, this.#regex);
    for (const char of ascii) this.#kernel.bytes[this.#address + field + (char & 15)] |= 1 << (char >> 4);
    this.#set(field + layout.CHARS_BEYOND_ASCII, beyondAscii ? 0xffff : 0);
  }

  #get(field: number): number {
    return this.#kernel.read(this.#address + field);
  }

  #set(field: number, value: number): void {
    this.#kernel.write(this.#address + field, value);
  }
}
