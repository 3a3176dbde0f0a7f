// Finds the literals that every match must hold. A tree is laid out as a row of pieces, some of which can be spelled
// as needles. Each unbroken run of those is a candidate, and the one that is cheapest to look for wins.
import { contains } from '../../pattern/char-set.js';
import type { Node, Regex } from '../../pattern/tree.js';
import { chanceOfAny, EMPTY_NEEDLE, inexact, joined, LONGEST_NEEDLE, type Needle, shortened } from './needle.js';
import { Speller } from './spelling.js';

/** An upper bound on a stretch of text. */
export interface Extent {
  readonly bytes: number;
  readonly terminators: number;
}

/** Every match holds one of the needles. */
export interface Required {
  readonly needles: readonly Needle[];
  /** From the start of a match to the end of its needle. */
  readonly reach: Extent;
}

interface Piece {
  readonly extent: Extent;
  /** One of these is all that the piece matches. */
  readonly spellings?: readonly Needle[];
  /** One of these single bytes starts what it matches, and one ends it. They take time, and are seldom of use. */
  readonly findEdges?: () => readonly Needle[] | undefined;
  /** One of these is somewhere in what it matches. */
  readonly inner?: readonly Needle[];
}

const NO_EXTENT: Extent = { bytes: 0, terminators: 0 };
const ANY_EXTENT: Extent = { bytes: Infinity, terminators: Infinity };
const ZERO_WIDTH: Piece = { extent: NO_EXTENT, spellings: [inexact(EMPTY_NEEDLE)] };
/** A run ends where going on would multiply its needles beyond this. */
const MOST_COMBINATIONS = 16;
const MOST_COPIED_PIECES = 64;
/** What a scanner for several needles costs over one for a single needle, in false finds for each byte. */
const COST_OF_SEVERAL = 0.001;

/**
 * The best needles for a regex without `(*ACCEPT)`, or undefined. An `exact` one is a whole match. `omitted` are
 * needles for characters that hardly ever occur, which a match may hold instead.
 */
export function requiredLiterals(regex: Regex): (Required & { readonly omitted: readonly Needle[] }) | undefined {
  const speller = new Speller(regex);
  const analysis = new Analysis(regex, speller);
  const required = analysis.ofAlternatives(regex.branches.map(({ tree }) => analysis.piecesOf(tree)));
  const omitted = [...speller.omitted].map((char) => inexact(speller.text(String.fromCodePoint(char))));
  return required && { ...required, omitted };
}

function sum(first: Extent, second: Extent): Extent {
  return { bytes: first.bytes + second.bytes, terminators: first.terminators + second.terminators };
}

function larger(first: Extent, second: Extent): Extent {
  return { bytes: Math.max(first.bytes, second.bytes), terminators: Math.max(first.terminators, second.terminators) };
}

function times({ bytes, terminators }: Extent, count: number): Extent {
  return { bytes: bytes && count && bytes * count, terminators: terminators && count && terminators * count };
}

function extentOf(pieces: readonly Piece[]): Extent {
  return pieces.reduce((extent, piece) => sum(extent, piece.extent), NO_EXTENT);
}

/** Every way to follow one of `firsts` with one of `seconds`; undefined if there are too many. */
function combined(firsts: readonly Needle[], seconds: readonly Needle[]): Needle[] | undefined {
  if (firsts.length > 1 && seconds.length > 1 && firsts.length * seconds.length > MOST_COMBINATIONS) return undefined;
  if (firsts.length === 1 && seconds.length === 1) return [joined(firsts[0], seconds[0])];
  return firsts.flatMap((first) => seconds.map((second) => joined(first, second)));
}

function spellingsOf(pieces: readonly Piece[]): readonly Needle[] | undefined {
  let spellings = pieces.length === 0 ? [EMPTY_NEEDLE] : pieces[0].spellings;
  for (const piece of pieces.slice(1)) spellings = spellings && piece.spellings && combined(spellings, piece.spellings);
  return spellings;
}

function costOf({ needles }: Required): number {
  return chanceOfAny(needles) + (needles.length > 1 ? COST_OF_SEVERAL : 0);
}

function candidatesIn(pieces: readonly Piece[], { withEdges = false } = {}): Required[] {
  const candidates: Required[] = [];
  let run: readonly Needle[] | undefined;
  let reach = NO_EXTENT;
  for (const [index, { extent, spellings, findEdges, inner }] of pieces.entries()) {
    const edges = withEdges ? findEdges?.() : undefined;
    const longer = run && spellings && combined(run, spellings);
    if (run && !longer) candidates.push({ needles: run.map(inexact), reach });
    reach = sum(reach, extent);
    const closed = run && edges && pieces[index - 1].spellings && combined(run, edges);
    if (closed) candidates.push({ needles: closed, reach });
    run = longer ?? edges ?? (index === 0 ? spellings : spellings?.map(inexact));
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

/** Where the literals are common, as the dot in `\d\.\d` is, the classes beside them may make rarer needles. */
function bestIn(pieces: readonly Piece[]): Required | undefined {
  const best = cheapest(candidatesIn(pieces));
  if (!pieces.some(({ findEdges }) => findEdges) || (best && costOf(best) < 2 * COST_OF_SEVERAL)) return best;
  const wider = candidatesIn(pieces, { withEdges: true });
  return cheapest(best ? [best, ...wider] : wider);
}

class Analysis {
  readonly #regex: Regex;
  readonly #speller: Speller;

  constructor(regex: Regex, speller: Speller) {
    this.#regex = regex;
    this.#speller = speller;
  }

  ofAlternatives(rows: readonly (readonly Piece[])[]): Required | undefined {
    const needles: Needle[] = [];
    let reach = NO_EXTENT;
    for (const row of rows) {
      const best = bestIn(row);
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
        return node.caseless ? this.#caseless(node.text) : [this.#text(node.text)];
      case 'char': {
        const terminators = Number(this.#regex.spansLines && contains(node.set, this.#regex.terminator));
        const extent = { bytes: this.#regex.unicode ? 4 : 1, terminators };
        const spellings = this.#speller.set(node.set);
        return [spellings ? { extent, spellings } : { extent, findEdges: () => this.#speller.edges(node.set) }];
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
        return this.#repeat(this.piecesOf(node.item), node.min, node.max);
      case 'look': {
        // What is looked at lies outside the match, but in its line.
        const inner = node.negated || this.#regex.spansLines ? undefined : bestIn(this.piecesOf(node.item))?.needles;
        return inner ? [{ extent: ANY_EXTENT, inner }] : [ZERO_WIDTH];
      }
      case 'verb':
        return [node.verb === 'grapheme' ? { extent: ANY_EXTENT } : ZERO_WIDTH];
      default:
        return [{ extent: ANY_EXTENT }];
    }
  }

  #terminatorsIn(text: string): number {
    return this.#regex.spansLines ? text.split(String.fromCharCode(this.#regex.terminator)).length - 1 : 0;
  }

  #text(text: string): Piece {
    const needle = this.#speller.text(text);
    return { extent: { bytes: needle.bytes.length, terminators: this.#terminatorsIn(text) }, spellings: [needle] };
  }

  #caseless(text: string): Piece[] {
    const extent = { bytes: 3 * text.length, terminators: this.#terminatorsIn(text) };
    // The first piece bears the extent of all, which keeps a list of many words cheap.
    const pieces: Piece[] = [];
    let stretch = EMPTY_NEEDLE;
    for (const char of text) {
      const spellings = this.#speller.caselessChar(char.codePointAt(0) ?? 0);
      if (spellings.length === 1) stretch = joined(stretch, spellings[0]);
      else {
        pieces.push({ extent: NO_EXTENT, spellings: [stretch] }, { extent: NO_EXTENT, spellings });
        stretch = EMPTY_NEEDLE;
      }
    }
    pieces.push({ extent: NO_EXTENT, spellings: [stretch] });
    pieces[0] = { ...pieces[0], extent };
    return pieces;
  }

  #alternation(rows: readonly (readonly Piece[])[]): Piece {
    const extent = rows.map(extentOf).reduce(larger, NO_EXTENT);
    const spellings = rows.map(spellingsOf);
    if (spellings.every((row) => row !== undefined)) return { extent, spellings: spellings.flat() };
    return { extent, inner: this.ofAlternatives(rows)?.needles };
  }

  #repeat(item: readonly Piece[], min: number, max: number): readonly Piece[] {
    if (min === 0 && max === 1) return [this.#alternation([item, []])];
    const count = Math.min(min, LONGEST_NEEDLE, Math.ceil(MOST_COPIED_PIECES / item.length));
    const copies = Array.from({ length: count }, () => item).flat();
    if (count === max) return copies;
    // The copies that every match has touch both what comes before and what follows.
    const gap = { extent: times(extentOf(item), max - count) };
    return copies.length > MOST_COPIED_PIECES ? [...copies, gap] : [...copies, gap, ...copies];
  }
}
