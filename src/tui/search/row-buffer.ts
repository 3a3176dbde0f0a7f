/** Starts each mark that the renderer adds. It is random, so that a searched file cannot hold it. */
export const MARKER = `\x01${Math.random().toString(36).slice(2)}`;
export const MATCH_START = `${MARKER}<`;
export const MATCH_END = `${MARKER}>`;

/** How many bytes are kept from the start of a row, and again from its first match if that comes later. */
export const MAX_ROW_BYTES = 1 << 20;
/** How many bytes are kept before such a match. */
const CONTEXT_BYTES = 4096;
const CUT_NOTE = ' [cut]';

/** Collects one row, with one character for each byte. It cuts a row that is too long, but keeps the first match. */
export class RowBuffer {
  #head = '';
  /** Of a row beyond the limit: its last bytes so far, or, once a match has come, the text from just before it. */
  #excerpt: string | undefined;
  #excerptHasMatch = false;

  get isEmpty(): boolean {
    return this.#head === '';
  }

  append(bytes: string): void {
    const room = MAX_ROW_BYTES - this.#head.length;
    this.#head += bytes.slice(0, room);
    if (bytes.length > room) this.#appendBeyondLimit(bytes.slice(room));
  }

  /** Returns the row, and empties the buffer. */
  take(): string {
    let row = this.#head;
    if (this.#excerpt !== undefined) {
      const lacksMatch = this.#excerptHasMatch && !row.includes(MATCH_END);
      // A match that begins near the limit is in both pieces, and only the excerpt has all of it.
      row = lacksMatch ? `${row.slice(0, -CONTEXT_BYTES)}${CUT_NOTE} ${limited(this.#excerpt)}` : row + CUT_NOTE;
    }
    this.#head = '';
    this.#excerpt = undefined;
    this.#excerptHasMatch = false;
    return row;
  }

  #appendBeyondLimit(bytes: string): void {
    const excerpt = this.#excerpt ?? this.#head.slice(-CONTEXT_BYTES);
    if (this.#excerptHasMatch) {
      if (excerpt.length <= MAX_ROW_BYTES) this.#excerpt = excerpt + bytes;
      return;
    }
    const text = excerpt + bytes;
    const match = text.indexOf(MATCH_START);
    this.#excerptHasMatch = match >= 0;
    this.#excerpt = text.slice(Math.max((match >= 0 ? match : text.length) - CONTEXT_BYTES, 0));
  }
}

function limited(text: string): string {
  return text.length > MAX_ROW_BYTES ? text.slice(0, MAX_ROW_BYTES) + CUT_NOTE : text;
}
