// Fuzzy search (-Z), on the same DFAs and prefilters as exact search. edit-nfa.ts extends the regex's NFA with edits,
// once for each cost. lowest-cost.ts chooses among the matches.
import { LimitError, OptionError } from '../../base/errors.js';
import { CR } from '../../base/utf8.js';
import type { Kernel } from '../../kernel/kernel.js';
import { type CharSet, complement, single, union } from '../../pattern/char-set.js';
import { expandedSize } from '../../pattern/limits.js';
import type { Fuzziness } from '../../pattern/spec.js';
import {
  appendTo,
  type Branch,
  char,
  concat,
  literal,
  needsBacktracking,
  type Node,
  type Regex,
  repeat,
} from '../../pattern/tree.js';
import { lineFinder } from '../automaton/line-finder.js';
import { compileNfa, type NfaFactory } from '../automaton/nfa-compiler.js';
import type { Nfa } from '../automaton/nfa.js';
import { SpanFinder } from '../automaton/span-finder.js';
import { confirmedBy, type FindMatch } from '../confirm.js';
import { createPrefilter, type Prefilter } from '../literals/prefilter.js';
import type { Matcher } from '../matcher.js';
import { createRegexMatcher } from '../regex-matcher.js';
import { lowestCostFinder } from './lowest-cost.js';
import { reversed, withEdits } from './edit-nfa.js';

/** The limit on the patterns' size times (edits + 1) squared. It is squared because each cost has its own automata. */
const MAX_FUZZY_SIZE = 4_000_000;

/** What the engines need to find the matches of some cost or less. */
interface CostLevel {
  readonly createNfa: NfaFactory;
  readonly prefilter: Prefilter | undefined;
}

/** Finds the text that is within the allowed edits of a match of `regex`. */
export async function createFuzzyMatcher(regex: Regex, fuzziness: Fuzziness, kernel: Kernel): Promise<Matcher> {
  const positive = { ...regex, branches: regex.branches.filter((branch) => !branch.negative) };
  check(positive, fuzziness);
  const levels = Array.from({ length: fuzziness.maxErrors + 1 }, (_, maxErrors) =>
    createLevel(positive, { ...fuzziness, maxErrors }, kernel),
  );
  const top = levels[fuzziness.maxErrors];
  const findLines = lineFinder(
    kernel,
    positive,
    () => top.createNfa('forward'),
    top.prefilter && [top.prefilter.lines],
  );
  const spans = levels.map(({ createNfa, prefilter }) => new SpanFinder(kernel, positive, createNfa, prefilter));
  const findersByCost = spans.map((finder) => finder.findMatch.bind(finder));
  const findNegative = await negativeFinder(regex, kernel);
  const findMatch = lowestCostFinder(findersByCost, findNegative);
  const { spansLines, groupNames } = regex;
  const confirmed = findNegative ? confirmedBy(findMatch, findLines) : findLines;
  return { spansLines, groupNames, literals: top.prefilter, findMatch, findLines: confirmed };
}

function check({ branches }: Regex, { maxErrors }: Fuzziness): void {
  if (branches.some(({ tree }) => needsBacktracking(tree))) {
    throw new OptionError('-Z cannot be used with back-references, lookarounds or whatever else needs backtracking');
  }
  const size = branches.reduce((sum, { tree }) => sum + expandedSize(tree), 0);
  if (size * (maxErrors + 1) ** 2 > MAX_FUZZY_SIZE) throw new LimitError(`the pattern is too large for -Z${maxErrors}`);
}

function createLevel(regex: Regex, fuzziness: Fuzziness, kernel: Kernel): CostLevel {
  // An edit must not consume a line end.
  const editable = complement(union(single(regex.terminator), single(regex.crlf ? CR : regex.terminator)));
  const pieces = intactPieces(regex, fuzziness.maxErrors, editable);
  let forward: Nfa | undefined;
  return {
    createNfa(direction) {
      forward ??= withEdits(compileNfa(regex, 'forward'), fuzziness, editable);
      return direction === 'forward' ? forward : reversed(forward);
    },
    prefilter: pieces && createPrefilter(kernel, pieces),
  };
}

/** Negative patterns match exactly. */
async function negativeFinder(regex: Regex, kernel: Kernel): Promise<FindMatch | undefined> {
  const branches = regex.branches.filter((branch) => branch.negative).map(({ tree }) => ({ tree, negative: false }));
  if (branches.length === 0) return undefined;
  return (await createRegexMatcher({ ...regex, branches, emptyMatches: false }, kernel)).findMatch;
}

/**
 * Of one piece more than there are edits, every fuzzy match holds some piece unchanged. This regex for the prefilter has a
 * branch for each, after a prefix as long as a match can have before it.
 */
function intactPieces(regex: Regex, edits: number, editable: CharSet): Regex | undefined {
  const branches: Branch[] = [];
  for (const { tree } of regex.branches) {
    const units = unitsOf(tree);
    const letters = units.flatMap((unit, index) => (unit.kind === 'literal' ? [index] : []));
    if (letters.length <= edits) return undefined;
    const cut = (piece: number): number => letters[Math.ceil((piece * letters.length) / (edits + 1))] ?? units.length;
    for (let piece = 0; piece <= edits; piece++) {
      // Making the prefix optional hides its literals from the prefilter, and keeps its maximum length.
      const before = concat([...units.slice(0, cut(piece)), repeat(char(editable), edits, edits)]);
      const items = [repeat(before, 0, 2)];
      for (const unit of units.slice(cut(piece), cut(piece + 1))) appendTo(items, unit);
      branches.push({ tree: concat(items), negative: false });
    }
  }
  return { ...regex, branches };
}

function unitsOf(node: Node): readonly Node[] {
  if (node.kind === 'literal') return Array.from(node.text, (letter) => literal(letter, node.caseless));
  if (node.kind === 'group') return unitsOf(node.item);
  return node.kind === 'concat' ? node.items.flatMap(unitsOf) : [node];
}
