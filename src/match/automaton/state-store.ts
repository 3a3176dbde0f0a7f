/** The 32-bit words that identify a DFA state. determinizer.ts describes their layout. */
export class StateKey {
  readonly words: Int32Array;
  length = 0;

  constructor(capacity: number) {
    this.words = new Int32Array(capacity);
  }

  push(word: number): void {
    this.words[this.length++] = word;
  }

  /** Sorts the words from `start` on, so that equal sets of NFA states give equal keys. */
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

/** A packed key has `RUN - n` in place of n words that `expectedAt` gives. No word of a key is this low. */
const RUN = -2;
/** How many words `expectedAt` looks back. */
const HISTORY = 4;

/** Continues the steps of a key. Those of a long repeat are regular, with or without a group's end between them. */
function expectedAt(words: Int32Array, at: number): number {
  return 2 * words[at - 2] - words[at - HISTORY];
}

/** Without this, the states of `.{5000}x` would fill the cache many times over. */
function pack({ words, length }: StateKey, packed: StateKey): void {
  packed.length = 0;
  for (let at = 0; at < length;) {
    const first = at;
    while (at >= HISTORY && at < length && words[at] === expectedAt(words, at)) at++;
    packed.push(at > first ? RUN - (at - first) : words[at++]);
  }
}

/**
 * Gives each distinct key a state number. Some patterns need a new state for almost every input character, so this is a
 * hash table in typed arrays, which creates no garbage.
 */
export class StateStore {
  size = 0;
  #packed = new StateKey(64);
  /** All keys, packed, one after another. */
  #words = new Int32Array(1024);
  /** Where each state's key starts in `#words`. One more entry marks the end of the last. */
  #starts = new Int32Array(64);
  /** The hash table. A slot holds a state's number plus one, or 0 if it is free. */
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
    for (let at = this.#starts[state]; at < this.#starts[state + 1]; at++) {
      const word = this.#words[at];
      if (word > RUN) key.push(word);
      for (let left = RUN - word; left > 0; left--) key.push(expectedAt(key.words, key.length));
    }
  }

  /** The number of the state with this key. A new key is added. */
  numberOf(key: StateKey): number {
    if (key.length > this.#packed.words.length) this.#packed = new StateKey(2 * key.length);
    pack(key, this.#packed);
    const { words, length } = this.#packed;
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

  /** The slot that holds this key, or else the free slot where it belongs. */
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
