// Works out, from a pattern's tree, which grams a file must hold if anything in it is to match.
import { bytesOf } from '../../base/os-string.js';
import { caseVariants } from '../../pattern/case-folding.js';
import { membersOf } from '../../pattern/char-set.js';
import type { ParsedPattern } from '../../pattern/parse.js';
import type { Formula } from '../../pattern/query/formula.js';
import { type Node, type Regex, someNode } from '../../pattern/tree.js';
import { allOf, ALWAYS, anyOf, type GramQuery } from './gram-query.js';
import { choiceOf, EMPTY_TEXT, exactly, withoutExactTexts, type MatchInfo, sequenceOf, UNKNOWN } from './match-info.js';

/** Beyond these, asking the index costs more than it saves. */
const MAX_ALTERNATIVES = 256;
const MAX_ITEMS = 64;
const MAX_SET_MEMBERS = 10;
const MAX_COPIES = 4;
/** The searcher adds a line end to a last line that has none, so a file can match these without holding them. */
const LINE_ENDS = [0x00, 0x0a, 0x0d];

export function queryOf({ regex, query }: ParsedPattern): GramQuery {
  return query === undefined ? queryOfRegex(regex) : queryOfFormula(query);
}

function queryOfFormula(formula: Formula<Regex>): GramQuery {
  if (formula.kind === 'term') return queryOfRegex(formula.term);
  // A filter cannot prove that a text is present, so it cannot rule a file out for holding one.
  if (formula.kind === 'not') return ALWAYS;
  return (formula.kind === 'and' ? allOf : anyOf)(formula.operands.map(queryOfFormula));
}

function queryOfRegex({ branches, unicode }: Regex): GramQuery {
  const trees = branches.filter((branch) => !branch.negative).map((branch) => branch.tree);
  if (trees.length === 0 || trees.length > MAX_ALTERNATIVES) return ALWAYS;
  const endsEarly = (node: Node): boolean => node.kind === 'verb' && node.verb === 'accept';
  return anyOf(
    trees.map((tree) => (someNode(tree, endsEarly) ? ALWAYS : withoutExactTexts(infoOf(tree, unicode)).query)),
  );
}

function infoOf(node: Node, unicode: boolean): MatchInfo {
  const inner = (item: Node): MatchInfo => infoOf(item, unicode);
  switch (node.kind) {
    case 'empty':
    case 'assertion':
      return EMPTY_TEXT;
    case 'literal':
      return infoOfFirst([...node.text], (character) => {
        const code = character.codePointAt(0) ?? 0;
        return infoOfCharacters(node.caseless ? caseVariants(code, unicode) : [code], unicode);
      });
    case 'char':
      return infoOfCharacters(membersOf(node.set, MAX_SET_MEMBERS), unicode);
    case 'concat':
      return infoOfFirst(node.items, inner);
    case 'alternation':
      return node.items.length > MAX_ALTERNATIVES ? UNKNOWN : choiceOf(node.items.map(inner));
    case 'repeat':
      return infoOfRepeat(inner(node.item), node.min, node.max);
    case 'group':
    case 'atomic':
      return inner(node.item);
    case 'look':
      return node.negated ? EMPTY_TEXT : { ...EMPTY_TEXT, query: withoutExactTexts(inner(node.item)).query };
    default:
      return UNKNOWN;
  }
}

function infoOfFirst<Item>(items: readonly Item[], infoOfItem: (item: Item) => MatchInfo): MatchInfo {
  const first = items.slice(0, MAX_ITEMS).map(infoOfItem);
  return sequenceOf(items.length > MAX_ITEMS ? [...first, UNKNOWN] : first);
}

function infoOfCharacters(codes: readonly number[] | undefined, unicode: boolean): MatchInfo {
  if (codes === undefined || codes.some((code) => LINE_ENDS.includes(code))) return UNKNOWN;
  const isCoveredBySmallLetter = (code: number): boolean => code >= 0x41 && code <= 0x5a && codes.includes(code | 0x20);
  const textOf = (code: number): string =>
    (unicode ? bytesOf(String.fromCodePoint(code)) : Buffer.of(code)).toString('latin1');
  return exactly(codes.filter((code) => !isCoveredBySmallLetter(code)).map(textOf));
}

function infoOfRepeat(item: MatchInfo, min: number, max: number): MatchInfo {
  if (min === 0) return max === 1 ? choiceOf([EMPTY_TEXT, item]) : UNKNOWN;
  const copies = Math.min(min, MAX_COPIES);
  const again = { ...item, query: ALWAYS };
  const run = sequenceOf(Array.from({ length: copies }, (_, copy) => (copy === 0 ? item : again)));
  // A longer run both starts and ends with this one.
  return copies === max ? run : withoutExactTexts(run);
}
