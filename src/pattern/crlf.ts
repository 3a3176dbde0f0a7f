// Rewrites a pattern so that CR LF is one line end to it, and it finds the same in CR LF text as in LF text.
import { CR, LF } from '../base/utf8.js';
import { type CharSet, contains } from './char-set.js';
import type { PatternSpec } from './spec.js';
import type { ParsedTerm } from './term.js';
import {
  alternation,
  assertion,
  char,
  concat,
  literal,
  mapChildren,
  mayBeEmpty,
  needsBacktracking,
  type Node,
  repeat,
} from './tree.js';

const OUTSIDE_CRLF = assertion('outside-crlf');
const OPTIONAL_CR = repeat(literal('\r'), 0, 1);

type Rules = Pick<PatternSpec, 'emptyMatches' | 'fuzzy'>;

/** `tree` is one branch of `term`. A term that names the CR keeps it as an ordinary character. */
export function withCrlfLineEnds(
  tree: Node,
  term: Pick<ParsedTerm, 'namesCr' | 'spansLines'>,
  { emptyMatches, fuzzy }: Rules,
): Node {
  const needsGuard = emptyMatches && mayBeEmpty(tree);
  if (term.namesCr) return needsGuard && !term.spansLines ? concat([OUTSIDE_CRLF, tree]) : tree;
  const rewritten = term.spansLines ? acrossLines(tree) : fuzzy ? markEverySet(tree) : markLastSets(tree);
  return needsGuard ? concat([rewritten, OUTSIDE_CRLF]) : rewritten;
}

function exceptFinalCr(set: CharSet): Node {
  return char(contains(set, CR) ? { ...set, exceptFinalCr: true } : set);
}

function markEverySet(node: Node): Node {
  return node.kind === 'char' ? exceptFinalCr(node.set) : mapChildren(node, markEverySet);
}

/** Within a line, a set that another character must follow cannot take the final CR. Unmarked, it runs faster. */
function markLastSets(node: Node): Node {
  if (node.kind !== 'concat' || needsBacktracking(node)) return markEverySet(node);
  const lastRequired = node.items.findLastIndex((item) => !mayBeEmpty(item));
  return concat(node.items.map((item, index) => (index < lastRequired ? item : markLastSets(item))));
}

function acrossLines(node: Node): Node {
  if (node.kind === 'literal') return concat(splitAtNewlines(node.text, node.caseless));
  if (node.kind === 'char') {
    const one = exceptFinalCr(node.set);
    return contains(node.set, LF) ? concat([OUTSIDE_CRLF, alternation([literal('\r\n'), one])]) : one;
  }
  // Such a run can take CR and LF one at a time, which is faster, as long as it starts and stops outside the pair.
  if (isRunAcrossLines(node)) return concat([OUTSIDE_CRLF, node, OUTSIDE_CRLF]);
  return mapChildren(node, acrossLines);
}

function isRunAcrossLines(node: Node): boolean {
  if (node.kind !== 'repeat' || node.min > 1 || node.max !== Infinity || node.item.kind !== 'char') return false;
  return contains(node.item.set, CR) && contains(node.item.set, LF);
}

/** Lets a CR stand before each LF of `text` that has none. */
function splitAtNewlines(text: string, caseless: boolean): Node[] {
  return text.split(/(?<!\r)(?=\n)/).flatMap((piece) => {
    const node = literal(piece, caseless);
    return piece.startsWith('\n') ? [OUTSIDE_CRLF, OPTIONAL_CR, node] : [node];
  });
}
