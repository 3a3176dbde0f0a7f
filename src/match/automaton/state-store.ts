/** A state of a DFA while it is worked on: a list of words that say what it stands for. */
export class StateKey {
  readonly words: Int32Array;
  length = 0;

  constructor(capacity: number) {
    this.words = new Int32Array(capacity);
  }

  push(word: number): void {
    this.words[this.length++] = word;
  }

  /** Puts the words from `start` on in order, so that equal sets make equal contents. */
  sortFrom(start: number): void {
    const { words, length } = this;
    if (length - start > 32) {
      words.subarray(start, length).sort();
      return;
    }
    for (let next = start + 1; next < length; next++) {
      const word = words[next];
      let place = next;
      for (; place > start && words[place - 1] > word; place--) words[place] = words[place - 1];
      words[place] = word;
    }
  }
}

/**
 * Numbers the contents that it is given, equal ones alike. Some patterns need a new state for almost every character
 * of the input, so this is a hash table of typed arrays that makes no garbage.
 */
export class StateStore {
  size = 0;
  /** The contents, one after another. */
  #words = new Int32Array(1024);
  /** Where each state's content starts, and after the last where it ends. */
  #starts = new Int32Array(64);
  /** One more than a state's number, or 0. */
  #slots = new Int32Array(128);

  get wordCount(): number {
    return this.#starts[this.size];
  }

  clear(): void {
    this.size = 0;
    this.#slots.fill(0);
  }

  load(state: number, key: StateKey): void {
    key.length = 0;
    for (let at = this.#starts[state]; at < this.#starts[state + 1]; at++) key.push(this.#words[at]);
  }

  /** A content that is new gets the next number. */
  numberOf({ words, length }: StateKey): number {
    if (this.size + 1 === this.#starts.length) this.#growTable();
    const slot = this.#slotFor(words, 0, length);
    if (this.#slots[slot] !== 0) return this.#slots[slot] - 1;
    const start = this.wordCount;
    if (start + length > this.#words.length) this.#words = enlarged(this.#words, 2 * (start + length));
    for (let index = 0; index < length; index++) this.#words[start + index] = words[index];
    this.#starts[++this.size] = start + length;
    this.#slots[slot] = this.size;
    return this.size - 1;
  }

  /** The slot that holds this content, or else the free one where it belongs. */
  #slotFor(words: Int32Array, start: number, end: number): number {
    let hash = 0;
    for (let at = start; at < end; at++) hash = Math.imul((hash ^ (hash >>> 15)) + words[at] + 1, 0x9e3779b1);
    const mask = this.#slots.length - 1;
    let slot = hash >>> Math.clz32(mask);
    while (this.#slots[slot] !== 0 && !this.#has(this.#slots[slot] - 1, words, start, end)) slot = (slot + 1) & mask;
    return slot;
  }

  #has(state: number, words: Int32Array, start: number, end: number): boolean {
    const shift = this.#starts[state] - start;
    if (this.#starts[state + 1] !== end + shift) return false;
    for (let at = start; at < end; at++) if (this.#words[at + shift] !== words[at]) return false;
    return true;
  }

  #growTable(): void {
    const starts = (this.#starts = enlarged(this.#starts, 2 * this.#starts.length));
    this.#slots = new Int32Array(2 * starts.length);
    for (let state = 0; state < this.size; state++) {
      this.#slots[this.#slotFor(this.#words, starts[state], starts[state + 1])] = state + 1;
    }
  }
}

function enlarged(words: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(length);
  larger.set(words);
  return larger;
}
