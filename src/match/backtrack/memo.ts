// Records the states from which no match is possible, so that they are not explored again. A state is a `recall` step,
// a position, and the registers that may still be read. It is recorded only after all its choices have failed; one that
// a cut dropped might have matched.
import { getOrAdd } from '../../base/memoized.js';
import { CALL_SERIAL, GROUP_END, GROUP_OPENING, readsCaptures, type Program, type Step } from './program.js';

const FIRST_SLOTS = 1 << 8;
const MAX_WORDS = 1 << 24;

/** The words of a slot: a bit for each of 32 neighbouring positions (0 in an empty slot), and then the key. */
const BITS = 0;
const KEY = 1;

export class Memo {
  /** By step id. */
  readonly #liveRegisters: readonly (readonly number[] | undefined)[];
  /** The registers that hold the start of a loop iteration. The key only records whether they equal the position. */
  readonly #loopStarts: ReadonlySet<number>;
  readonly #key: Int32Array;
  readonly #width: number;
  #table = new Int32Array(0);
  #slots = 0;
  #used = 0;

  constructor(program: Program) {
    this.#liveRegisters = findLiveRegisters(program);
    this.#loopStarts = new Set(program.steps.filter(({ op }) => op === 'if-moved').map(({ register }) => register));
    this.#key = new Int32Array(2 + this.#liveRegisters.reduce((most, live) => Math.max(most, live?.length ?? 0), 0));
    this.#width = KEY + this.#key.length;
  }

  clear(slots = FIRST_SLOTS): void {
    this.#table = new Int32Array(slots * this.#width);
    this.#slots = slots;
    this.#used = 0;
  }

  hasFailed(recall: Step, at: number, registers: Int32Array): boolean {
    this.#setKey(recall, at, registers);
    return (this.#table[this.#findSlot() + BITS] & (1 << (at & 31))) !== 0;
  }

  recordFailure(recall: Step, at: number, registers: Int32Array): void {
    if (2 * this.#used >= this.#slots) this.#makeRoom();
    this.#setKey(recall, at, registers);
    this.#add(1 << (at & 31));
  }

  #setKey(recall: Step, at: number, registers: Int32Array): void {
    const key = this.#key;
    const live = this.#liveRegisters[recall.id] ?? [];
    key[0] = recall.id;
    key[1] = at >> 5;
    for (let index = 0; index + 2 < key.length; index++) {
      const value = index < live.length ? registers[live[index]] : 0;
      key[index + 2] = index < live.length && this.#loopStarts.has(live[index]) ? Number(value === at) : value;
    }
  }

  /** The slot that holds the key, or else the empty one where it belongs. */
  #findSlot(): number {
    const key = this.#key;
    const table = this.#table;
    let hash = 0;
    for (const word of key) hash = Math.imul(hash ^ (hash >>> 15) ^ word, 0x9e3779b1);
    for (let probe = hash >>> (Math.clz32(this.#slots) + 1); ; probe++) {
      const slot = (probe & (this.#slots - 1)) * this.#width;
      let same = 0;
      while (same < key.length && table[slot + KEY + same] === key[same]) same++;
      if (same === key.length || table[slot + BITS] === 0) return slot;
    }
  }

  #add(bits: number): void {
    const slot = this.#findSlot();
    if (this.#table[slot + BITS] === 0) {
      this.#table.set(this.#key, slot + KEY);
      this.#used++;
    }
    this.#table[slot + BITS] |= bits;
  }

  /** Doubles the table, or forgets everything once it is as large as it may be. */
  #makeRoom(): void {
    const old = this.#table;
    const mayGrow = 2 * old.length <= MAX_WORDS;
    this.clear(mayGrow ? 2 * this.#slots : this.#slots);
    for (let slot = 0; mayGrow && slot < old.length; slot += this.#width) {
      if (old[slot + BITS] === 0) continue;
      for (let index = 0; index < this.#key.length; index++) this.#key[index] = old[slot + KEY + index];
      this.#add(old[slot + BITS]);
    }
  }
}

/**
 * The registers that can affect whether a step succeeds. Barrier registers are omitted, because a path that reaches the
 * cut is never recorded. A call's serial number identifies all the registers that its return restores.
 */
function registersRead(step: Step, capturesRead: ReadonlySet<number>): readonly number[] {
  if (readsCaptures(step)) return step.values.flatMap((group) => [group, group + GROUP_END]);
  if (step.op === 'close') return capturesRead.has(step.register) ? [step.register + GROUP_OPENING] : [];
  if (step.op === 'if-moved' || step.op === 'arrive') return [step.register];
  return step.op === 'return' || step.op === 'if-recursing' ? [CALL_SERIAL] : [];
}

function overwrites(step: Step, register: number): boolean {
  if (step.op === 'unset') return step.values.includes(register);
  if (step.op === 'save') return register === step.register;
  return (
    (step.op === 'close' || step.op === 'barrier') && (register === step.register || register === step.register + 1)
  );
}

/** For each `recall`, by id, the registers that some path from it reads before it writes them. */
function findLiveRegisters({ steps }: Program): (number[] | undefined)[] {
  const capturesRead = new Set(steps.filter(readsCaptures).flatMap((step) => step.values));
  const predecessors = steps.map((): Step[] => []);
  const readers = new Map<number, Set<Step>>();
  for (const step of steps) {
    predecessors[step.next.id].push(step);
    predecessors[step.other.id].push(step);
    for (const register of registersRead(step, capturesRead)) getOrAdd(readers, register, () => new Set()).add(step);
  }
  const live = steps.map((step) => (step.op === 'recall' ? new Array<number>() : undefined));
  for (const [register, reached] of readers) {
    for (const step of reached) {
      live[step.id]?.push(register);
      for (const earlier of predecessors[step.id]) if (!overwrites(earlier, register)) reached.add(earlier);
    }
  }
  return live;
}
