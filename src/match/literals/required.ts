// Finds the literals that every match must hold. The tree is flattened to a sequence of pieces, some of which can be
// written as needles. Each unbroken run of those is a candidate, and the one that is cheapest to search for wins.
import { MAX_NEEDLE_LENGTH } from '../../kernel/assembly/layout.js';
import { contains } from '../../pattern/char-set.js';
import type { Node, Regex } from '../../pattern/tree.js';
import type { CodesOf } from '../matcher.js';
import { chanceOfAny, EMPTY_NEEDLE, inexact, joined, type Needle, shortened } from './needle.js';
import { NeedleEncoder } from './needle-encoder.js';

/** An upper bound on the length of some text, in bytes and in line terminators. */
export interface MaxSize {
  readonly bytes: number;
  readonly terminators: number;
}

/** Every match holds one of the needles. */
interface Required {
  readonly needles: readonly Needle[];
  /** From the start of a match to the end of its needle. */
  readonly reach: MaxSize;
}

interface Piece {
  readonly size: MaxSize;
  /** Every match of the piece equals one of these. */
  readonly needles?: readonly Needle[];
  /**
   * Returns one-byte needles that cover the first and last byte of every match. It is lazy because it is slow and
   * rarely needed.
   */
  readonly findEdges?: () => readonly Needle[] | undefined;
  /** Every match of the piece contains one of these. */
  readonly inner?: readonly Needle[];
  /** The `\r?` that stands before each LF of a pattern. */
  readonly isOptionalCr?: boolean;
}

const ZERO_SIZE: MaxSize = { bytes: 0, terminators: 0 };
const UNBOUNDED_SIZE: MaxSize = { bytes: Infinity, terminators: Infinity };
const ZERO_WIDTH: Piece = { size: ZERO_SIZE, needles: [inexact(EMPTY_NEEDLE)] };
/** Any number of characters that the needles omit. */
const RARE_RUN: Piece = { ...ZERO_WIDTH, size: { bytes: Infinity, terminators: 0 } };
/** A run ends where going on would multiply its needles beyond this. */
const MAX_COMBINATIONS = 16;
const MAX_COPIED_PIECES = 64;
/** The extra cost of scanning for several needles instead of one, expressed as false hits per byte. */
const COST_OF_SEVERAL = 0.001;

interface Literals extends Required {
  /** Needles for characters that hardly ever occur, which a match may hold instead. */
  readonly omitted: readonly Needle[];
}

/** The best needles for a regex without `(*ACCEPT)`, or undefined. An `exact` one is a whole match. */
export function requiredLiterals(regex: Regex, codesOf?: CodesOf): Literals | undefined {
  const encoder = new NeedleEncoder(regex, codesOf);
  const analysis = new LiteralAnalysis(regex, encoder);
  const required = analysis.ofAlternatives(regex.branches.map(({ tree }) => analysis.piecesOf(tree)));
  return required && encoder.isComplete ? { ...required, omitted: encoder.omitted } : undefined;
}

function sum(first: MaxSize, second: MaxSize): MaxSize {
  return { bytes: first.bytes + second.bytes, terminators: first.terminators + second.terminators };
}

function larger(first: MaxSize, second: MaxSize): MaxSize {
  return { bytes: Math.max(first.bytes, second.bytes), terminators: Math.max(first.terminators, second.terminators) };
}

function times({ bytes, terminators }: MaxSize, count: number): MaxSize {
  return { bytes: bytes && count && bytes * count, terminators: terminators && count && terminators * count };
}

function sizeOf(pieces: readonly Piece[]): MaxSize {
  return pieces.reduce((size, piece) => sum(size, piece.size), ZERO_SIZE);
}

/** Every way to follow one of `firsts` with one of `seconds`; undefined if there are too many. */
function combined(firsts: readonly Needle[], seconds: readonly Needle[]): Needle[] | undefined {
  if (firsts.length > 1 && seconds.length > 1 && firsts.length * seconds.length > MAX_COMBINATIONS) return undefined;
  if (firsts.length === 1 && seconds.length === 1) return [joined(firsts[0], seconds[0])];
  return firsts.flatMap((first) => seconds.map((second) => joined(first, second)));
}

function needlesOf(pieces: readonly Piece[]): readonly Needle[] | undefined {
  let needles = pieces.length === 0 ? [EMPTY_NEEDLE] : pieces[0].needles;
  for (const piece of pieces.slice(1)) needles = needles && piece.needles && combined(needles, piece.needles);
  return needles;
}

function costOf({ needles }: Required): number {
  return chanceOfAny(needles) + (needles.length > 1 ? COST_OF_SEVERAL : 0);
}

function candidatesIn(pieces: readonly Piece[], { withEdges = false } = {}): Required[] {
  const candidates: Required[] = [];
  let run: readonly Needle[] | undefined;
  let reach = ZERO_SIZE;
  for (const [index, { size, needles, findEdges, inner }] of pieces.entries()) {
    const edges = withEdges ? findEdges?.() : undefined;
    const longer = run && needles && combined(run, needles);
    if (run && !longer) candidates.push({ needles: run.map(inexact), reach });
    reach = sum(reach, size);
    const closed = run && edges && pieces[index - 1].needles && combined(run, edges);
    if (closed) candidates.push({ needles: closed, reach });
    run = longer ?? edges ?? (index === 0 ? needles : needles?.map(inexact));
    if (inner) candidates.push({ needles: inner.map(inexact), reach });
  }
  if (run) candidates.push({ needles: run, reach });
  return candidates.filter(({ needles }) => needles.every((needle) => needle.bytes !== ''));
}

function cheapest(candidates: readonly Required[]): Required | undefined {
  if (candidates.length <= 1) return candidates[0];
  const costs = candidates.map(costOf);
  return candidates[costs.indexOf(costs.reduce((least, cost) => Math.min(least, cost)))];
}

/** Each optional CR doubles the needles of its run. One shorter needle on either side of it is often faster to find. */
function candidatesBetweenCrs(pieces: readonly Piece[]): Required[] {
  if (!pieces.some((piece) => piece.isOptionalCr)) return [];
  return candidatesIn(pieces.map((piece) => (piece.isOptionalCr ? { size: piece.size } : piece)));
}

/** Where the literals are common, as the dot in `\d\.\d` is, the classes beside them may make rarer needles. */
function bestIn(pieces: readonly Piece[]): Required | undefined {
  const best = cheapest([...candidatesIn(pieces), ...candidatesBetweenCrs(pieces)]);
  if (!pieces.some(({ findEdges }) => findEdges) || (best && costOf(best) < 2 * COST_OF_SEVERAL)) return best;
  const wider = candidatesIn(pieces, { withEdges: true });
  return cheapest(best ? [best, ...wider] : wider);
}

class LiteralAnalysis {
  readonly #regex: Regex;
  readonly #encoder: NeedleEncoder;

  constructor(regex: Regex, encoder: NeedleEncoder) {
    this.#regex = regex;
    this.#encoder = encoder;
  }

  ofAlternatives(sequences: readonly (readonly Piece[])[]): Required | undefined {
    const needles: Needle[] = [];
    let reach = ZERO_SIZE;
    for (const sequence of sequences) {
      const best = bestIn(sequence);
      if (best === undefined) return undefined;
      for (const needle of best.needles) needles.push(shortened(needle));
      reach = larger(reach, best.reach);
    }
    return { needles, reach };
  }

  piecesOf(node: Node): readonly Piece[] {
    switch (node.kind) {
      case 'empty':
        return [];
      case 'literal':
        return !node.caseless && this.#encoder.hasOneCode(node.text)
          ? [this.#text(node.text)]
          : this.#byCharacter(node.text, node.caseless);
      case 'char': {
        const terminators = Number(this.#regex.spansLines && contains(node.set, this.#regex.terminator));
        const size = { bytes: this.#regex.unicode ? 4 : 1, terminators };
        const needles = this.#encoder.set(node.set);
        return [needles ? { size, needles } : { size, findEdges: () => this.#encoder.edges(node.set) }];
      }
      case 'assertion':
        return [ZERO_WIDTH];
      case 'group':
        return this.piecesOf(node.item);
      case 'atomic':
        return [ZERO_WIDTH, ...this.piecesOf(node.item)];
      case 'concat':
        return node.items.flatMap((item) => this.piecesOf(item));
      case 'alternation':
        return [this.#alternation(node.items.map((item) => this.piecesOf(item)))];
      case 'repeat':
        if (node.min === 0 && node.item.kind === 'char' && this.#encoder.skips(node.item.set)) return [RARE_RUN];
        return this.#repeat(this.piecesOf(node.item), node.min, node.max);
      case 'look': {
        // The text of a lookaround is outside the match but in the same line, so its literals can still filter lines.
        const inner = node.negated || this.#regex.spansLines ? undefined : bestIn(this.piecesOf(node.item))?.needles;
        return inner ? [{ size: UNBOUNDED_SIZE, inner }] : [ZERO_WIDTH];
      }
      case 'verb':
        return [node.verb === 'grapheme' ? { size: UNBOUNDED_SIZE } : ZERO_WIDTH];
      default:
        return [{ size: UNBOUNDED_SIZE }];
    }
  }

  #terminatorsIn(text: string): number {
    return this.#regex.spansLines ? text.split(String.fromCharCode(this.#regex.terminator)).length - 1 : 0;
  }

  #text(text: string): Piece {
    const needle = this.#encoder.text(text);
    return { size: { bytes: needle.bytes.length, terminators: this.#terminatorsIn(text) }, needles: [needle] };
  }

  #byCharacter(text: string, isCaseless: boolean): Piece[] {
    const size = { bytes: 3 * text.length, terminators: this.#terminatorsIn(text) };
    // Give the whole size to the first piece. Sizing each piece would be slow for a long list of words.
    const pieces: Piece[] = [];
    let prefix = EMPTY_NEEDLE;
    for (const char of text) {
      const code = char.codePointAt(0) ?? 0;
      const needles = isCaseless ? this.#encoder.caselessChar(code) : this.#encoder.char(code);
      if (needles.length === 1) prefix = joined(prefix, needles[0]);
      else {
        pieces.push({ size: ZERO_SIZE, needles: [prefix] }, { size: ZERO_SIZE, needles });
        prefix = EMPTY_NEEDLE;
      }
    }
    pieces.push({ size: ZERO_SIZE, needles: [prefix] });
    pieces[0] = { ...pieces[0], size };
    return pieces;
  }

  #alternation(sequences: readonly (readonly Piece[])[]): Piece {
    const size = sequences.map(sizeOf).reduce(larger, ZERO_SIZE);
    const needles = sequences.map(needlesOf);
    if (needles.every((sequence) => sequence !== undefined)) return { size, needles: needles.flat() };
    return { size, inner: this.ofAlternatives(sequences)?.needles };
  }

  #repeat(item: readonly Piece[], min: number, max: number): readonly Piece[] {
    if (min === 0 && max === 1) {
      const isOptionalCr = item.length === 1 && item[0].needles?.[0]?.bytes === '\r';
      return [{ ...this.#alternation([item, []]), isOptionalCr }];
    }
    const count = Math.min(min, MAX_NEEDLE_LENGTH, Math.ceil(MAX_COPIED_PIECES / item.length));
    const copies = Array.from({ length: count }, () => item).flat();
    if (count === max) return copies;
    // The required copies both start and end the repeat, so they can extend the needles on either side.
    const gap = { size: times(sizeOf(item), max - count) };
    return copies.length > MAX_COPIED_PIECES ? [...copies, gap] : [...copies, gap, ...copies];
  }
}
