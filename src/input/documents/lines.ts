// Turns marked-up text into lines. A paragraph is a line, and so is a table's row, with tabs between its cells.
import type { Chunks } from '../unpack/byte-stream.js';
import { tooLarge } from '../unpack/errors.js';
import type { Passage, Place } from './places.js';
import { attribute, type Attributes, MAX_TEXT_BYTES, parseXml, type XmlHandler } from './xml.js';

/** Spreadsheets fill their empty space with repeats by the million. */
export const MAX_REPEATS = 1024;
const MAX_PENDING_NOTES = 64;

/**
 * What an element means for the text. An `aside`, such as a footnote or a text box, comes out after the paragraph that
 * it interrupts. `verbatim` is a paragraph that keeps its white space. Any other string is text that the element adds.
 */
export type Role = 'paragraph' | 'verbatim' | 'row' | 'cell' | 'aside' | 'hidden' | { readonly adds: string };

export interface Markup {
  readonly roles: Readonly<Record<string, Role | undefined>>;
  /** The elements whose characters are text. */
  readonly textElements: readonly string[];
  /** A run of white space counts as one space. */
  readonly collapsesSpace: boolean;
}

/** Builds lines while an entry is parsed. */
export interface LineBuilder extends XmlHandler {
  /** The lines that were completed since the last call. */
  take(isLast: boolean): Passage[];
}

export async function* readLines(chunks: Chunks, builder: LineBuilder, isHtml = false): AsyncGenerator<Passage[]> {
  for await (const isLast of parseXml(chunks, builder, isHtml)) yield builder.take(isLast);
}

export function withinLimit(text: string): string {
  if (text.length > MAX_TEXT_BYTES) throw tooLarge('a paragraph or row of the document', MAX_TEXT_BYTES);
  return text;
}

/** The number that a cell stores. Programs store 17 digits and show 15, so 0.7 may be stored as 0.69999999999999996. */
export function allDigits(stored: string): string {
  return /^-?\d+$/.test(stored) ? stored : String(Number(Number(stored).toPrecision(15)));
}

/** A percentage, as it is typed: 0.125 is 12.5. */
export function allPercentDigits(stored: string): string {
  return allDigits(String(100 * Number(stored)));
}

/** Text that is being built: the main text, an aside, a row or a cell. */
interface TextBlock {
  line: string;
  done: string;
  /** White space was met, and counts if more text follows on the line. */
  hasPendingSpace: boolean;
  /** How many of the elements that hold text are open. */
  textDepth: number;
  readonly repeats: number;
}

/** Subclasses add what a format keeps in attributes, and say where the text stands. */
export class MarkupLines implements LineBuilder {
  protected readonly passages: Passage[] = [];
  protected place: Place | undefined;
  readonly #markup: Markup;
  readonly #roles: ReadonlyMap<string, Role | undefined>;
  readonly #outerBlocks: TextBlock[] = [];
  #block = newBlock(1, 0);
  /** The lines of asides. They are added when the current line of the main text ends. */
  #deferred = '';
  /** Alt text and link targets. They follow the current line of the main text too, unless it shows them. */
  readonly #notes = new Set<string>();
  #hiddenDepth = 0;
  #verbatimDepth = 0;

  constructor(markup: Markup, place: Place | undefined) {
    this.place = place;
    this.#markup = markup;
    this.#roles = new Map(Object.entries(markup.roles));
  }

  open(name: string, attributes: Attributes): void {
    const role = this.#roles.get(name);
    if (this.#hiddenDepth > 0 || role === 'hidden' || this.hides?.(name, attributes)) return void this.#hiddenDepth++;
    if (this.#markup.textElements.includes(name)) this.#block.textDepth++;
    if (role === 'verbatim') this.#verbatimDepth++;
    if (typeof role === 'object') this.add(role.adds.repeat(repeatsOf(attributes, 'c')));
    if (role === 'paragraph' || role === 'verbatim' || role === 'row') this.#endLine();
    if (role !== 'row' && role !== 'cell' && role !== 'aside') return;
    this.#outerBlocks.push(this.#block);
    const repeats = repeatsOf(attributes, role === 'row' ? 'number-rows-repeated' : 'number-columns-repeated');
    this.#block = newBlock(repeats, role === 'aside' ? 0 : this.#block.textDepth);
  }

  close(name: string): void {
    if (this.#hiddenDepth > 0) return void this.#hiddenDepth--;
    const role = this.#roles.get(name);
    if (this.#markup.textElements.includes(name)) this.#block.textDepth--;
    if (role === 'verbatim') this.#verbatimDepth--;
    if (role === 'paragraph' || role === 'verbatim') this.#endLine();
    else if (role === 'row' || role === 'cell' || role === 'aside') this.#leave(role);
  }

  text(text: string): void {
    if (this.#hiddenDepth > 0 || this.#block.textDepth === 0) return;
    if (this.#verbatimDepth > 0) return this.add(text);
    if (!this.#markup.collapsesSpace) return this.add(text.replace(/[\r\n]+/g, ' '));
    const collapsed = text.replace(/[ \t\r\n]+/g, ' ');
    const words = collapsed.replace(/^ | $/g, '');
    this.#block.hasPendingSpace ||= collapsed.startsWith(' ');
    if (words !== '') this.add(words);
    this.#block.hasPendingSpace ||= collapsed.endsWith(' ');
  }

  take(isLast: boolean): Passage[] {
    if (isLast) this.#endLine();
    this.passages.push({ text: this.takeText(), place: this.place });
    return this.passages.splice(0);
  }

  /** Whether an element is hidden although its name does not say so. */
  protected hides?(name: string, attributes: Attributes): boolean;

  protected get isInText(): boolean {
    return this.#block.textDepth > 0;
  }

  /** The text that follows stands at `place`. */
  protected moveTo(place: Place): void {
    this.#endLine();
    this.passages.push({ text: this.takeText(), place: this.place });
    this.place = place;
  }

  protected addNotes(...notes: (string | undefined)[]): void {
    if (this.#hiddenDepth > 0) return;
    for (const note of notes) if (note?.trim()) this.#notes.add(note.replace(/\s+/g, ' ').trim());
    // Each is compared with every line until then, which must not take quadratic time in a huge row.
    if (this.#notes.size <= MAX_PENDING_NOTES) return;
    this.#deferred = withinLimit(`${this.#deferred}${[...this.#notes].join('\n')}\n`);
    this.#notes.clear();
  }

  /** The lines of the main text that are complete. */
  protected takeText(): string {
    const main = this.#outerBlocks[0] ?? this.#block;
    const { done } = main;
    main.done = '';
    return done;
  }

  protected add(text: string): void {
    if (this.#hiddenDepth > 0) return;
    const block = this.#block;
    block.line = withinLimit(block.line + (block.hasPendingSpace && block.line !== '' ? ' ' : '') + text);
    block.hasPendingSpace = false;
  }

  #endLine(): void {
    const block = this.#block;
    let lines = block.line && `${block.line}\n`;
    for (const note of this.#notes) if (block.line.includes(note)) this.#notes.delete(note);
    if (this.#outerBlocks.length === 0) {
      lines += this.#deferred;
      for (const note of this.#notes) lines += `${note}\n`;
      this.#deferred = '';
      this.#notes.clear();
    }
    block.done = withinLimit(block.done + lines);
    block.line = '';
  }

  #leave(role: 'row' | 'cell' | 'aside'): void {
    const inner = this.#block;
    if (role === 'row') inner.line = inner.line.trimEnd();
    this.#endLine();
    const outer = (this.#block = this.#outerBlocks.pop() ?? inner);
    const text = role === 'cell' ? `${inner.done.slice(0, -1).replaceAll('\n', ' ')}\t` : inner.done;
    if (role === 'cell') outer.line = withinLimit(outer.line + repeated(text, inner.repeats));
    else if (role === 'row') outer.done += repeated(text, inner.repeats);
    else this.#deferred = withinLimit(this.#deferred + text);
    if (outer.line === '') this.#endLine();
  }
}

function newBlock(repeats: number, textDepth: number): TextBlock {
  return { line: '', done: '', hasPendingSpace: false, textDepth, repeats };
}

function repeatsOf(attributes: Attributes, name: string): number {
  return Math.min(Math.max(parseInt(attribute(attributes, name) ?? '1') || 1, 1), MAX_REPEATS);
}

function repeated(text: string, times: number): string {
  return text.repeat(Math.min(times, Math.ceil(MAX_TEXT_BYTES / 2 / (text.length + 1))));
}
