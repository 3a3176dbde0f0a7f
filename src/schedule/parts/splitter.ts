import type { InputFile } from '../../input/spec.js';
import { WINDOW_BYTES } from '../../input/text/detect.js';
import type { Links } from '../chain.js';
import type { Plan } from '../plan.js';
import type { Parts } from '../threads/task.js';
import type { Joiner } from './joiner.js';
import { showsContext, type LinesPart } from './lines-part.js';

/** A part is read, counted and searched while it is still in the processor's last cache. */
export const PART_BYTES = 2 << 20;
/** Lines of context are searched by two parts, so many of them would undo the gain. */
const MOST_CONTEXT_LINES = 1000;

/** A search for rare literals is so quick that only a file of this size, divided by the threads, gains from them. */
const QUICK_BYTES_TIMES_THREADS = 2 ** 31;
/** Literals that the head of a file holds more often than this are not rare in it. */
const BYTES_PER_RARE_NEEDLE = 512;

interface Conditions {
  /** The lines that are printed for parts can be joined. */
  readonly joinsParts: boolean;
  /** The job has an `eagerness`. */
  readonly isEager?: boolean;
}

/** Cuts large files into parts, where the result does not show it. */
export class Splitter {
  readonly #links: Links;
  readonly #joiner: Joiner;
  readonly #cutsLines: boolean;
  /** Unpacking takes longer than such a search does, so a second searcher would only take its core. */
  readonly #isQuickOnTwoCores: boolean;
  /** Up to this size, a file whose search looks quick is left whole. */
  readonly #largestQuick: number;
  readonly #headRoom: number;
  #cuts = 0;
  #parts = 0;

  constructor(plan: Plan, links: Links, joiner: Joiner, { joinsParts, isEager }: Conditions) {
    this.#links = links;
    this.#joiner = joiner;
    const isQuick = !isEager && links.pattern.matcher.literals?.areQuick === true && !links.pattern.mayRunAway;
    this.#isQuickOnTwoCores = isQuick && plan.threads === 2;
    this.#largestQuick = isQuick ? QUICK_BYTES_TIMES_THREADS / plan.threads : 0;
    this.#headRoom = links.kernel.allocateRoom(WINDOW_BYTES);
    this.#cutsLines = (joinsParts || plan.output.report !== 'lines') && judgesLinesAlone(plan, links);
  }

  split(file: InputFile, size: number): Parts | undefined {
    const { reader, gate, pattern } = this.#links;
    if (gate?.rulesOut(file)) return undefined;
    const members = reader.split(file, PART_BYTES);
    if (members !== undefined) {
      const keepsCoresBusy = this.#isQuickOnTwoCores && members.every(({ part }) => part?.unpacksInBackground);
      return keepsCoresBusy ? undefined : members.map((run) => ({ file: run, size: size / members.length })).values();
    }
    const head = this.#cutsLines && size > 2 * PART_BYTES ? reader.plainHead(file, pattern.terminator) : undefined;
    if (head === undefined || (size <= this.#largestQuick && this.#areNeedlesRare(head.bytes))) return undefined;
    return this.#cutLines(file, size, head.stage === 'ascii');
  }

  #areNeedlesRare(head: Buffer): boolean {
    const { kernel, pattern } = this.#links;
    const end = this.#headRoom + head.copy(kernel.bytes, this.#headRoom);
    let at = this.#headRoom;
    for (let allowed = head.length / BYTES_PER_RARE_NEEDLE; allowed > 0 && at < end; allowed--) {
      at = (pattern.matcher.literals?.findNeedle(at, end) ?? end) + 1;
    }
    return at >= end;
  }

  *#cutLines(file: InputFile, size: number, isEncodingOpen: boolean): Parts {
    const cut = this.#cuts++;
    let takesRest = false;
    for (let start = 0; start < size && this.#joiner.finishedCut !== cut; start += PART_BYTES) {
      const range = { start, end: start + PART_BYTES, isLast: start + PART_BYTES >= size };
      const part: LinesPart = { ...file, range, cut, serial: this.#parts++, isEncodingOpen, takesRest };
      if (takesRest) return void (yield { file: part, size: size - start });
      takesRest = yield { file: part, size: PART_BYTES };
    }
  }
}

/** Whether what becomes of a line depends only on itself and a few lines around it. */
function judgesLinesAlone(plan: Plan, { pattern }: Links): boolean {
  const { minCount, maxCount, firstLine, lastLine, before, after, unit, bestOnly } = plan.select;
  const isBounded = minCount > 1 || maxCount < Infinity || firstLine > 1 || lastLine < Infinity;
  const needsWholeFile = pattern.matcher.spansLines || pattern.fileQuery !== undefined || bestOnly;
  if (isBounded || needsWholeFile || pattern.lineEnds || plan.input.needsSize) return false;
  return (
    !showsContext(plan) || (before + after <= MOST_CONTEXT_LINES && plan.output.report === 'lines' && unit === 'lines')
  );
}
