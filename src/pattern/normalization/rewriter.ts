// --normalize and --ignore-accents. The text is searched as it is, and the pattern's tree is rewritten to match every
// form, so offsets, prefilters and the index need to know nothing of either.
import { getOrAdd } from '../../base/memoized.js';
import { caseVariants, codeOf } from '../case-folding.js';
import { caseless, type CharSet } from '../char-set.js';
import {
  alternation,
  appendTo,
  assertion,
  char,
  concat,
  literal,
  mapChildren,
  type Node,
  repeat,
  someNode,
} from '../tree.js';
import {
  accentedForms,
  ACCENTS,
  clustersOf,
  MARKS,
  setOfChars,
  equivalentsOf,
  withoutAccents,
} from './decompositions.js';
import { inEveryForm, isSetOfMarks, takesAnyMarks, withAccentedForms } from './sets.js';

/** Keeps `e` from matching the first half of a decomposed `é`. */
const CHARACTER_END = assertion('not-before-mark');
const ANY_ACCENTS = repeat(char(ACCENTS), 0, Infinity);

export class Normalizer {
  /** The `Regex.marks` that the rewritten trees rely on. */
  readonly marks = MARKS;
  readonly #ignoresAccents: boolean;
  /** A long list of words has few different characters. */
  readonly #known = new Map<string, Node>();

  constructor(ignoresAccents: boolean) {
    this.#ignoresAccents = ignoresAccents;
  }

  rewrite(node: Node): Node {
    if (node.kind === 'literal') return this.#literal(node.text, node.caseless);
    if (node.kind === 'char') return getOrAdd(this.#known, JSON.stringify(node.set), () => this.#set(node.set));
    const rewritten = mapChildren(node, (child) => this.rewrite(child));
    if (rewritten.kind !== 'look' || !rewritten.behind) return rewritten;
    // Its length now has no bound. Calls and verbs cannot be matched from right to left, so they keep it as it was.
    return someNode(node, ({ kind }) => kind === 'call' || kind === 'verb')
      ? node
      : { ...rewritten, readsBackwards: true };
  }

  #literal(text: string, ignoresCase: boolean): Node {
    const items: Node[] = [];
    for (const cluster of clustersOf(this.#ignoresAccents ? withoutAccents(text) : text.normalize('NFD'))) {
      const node = getOrAdd(this.#known, `${ignoresCase} ${cluster}`, () => this.#cluster(cluster, ignoresCase));
      appendTo(items, node);
    }
    return concat(/\p{Cc}$/u.test(text) ? items : [...items, CHARACTER_END]);
  }

  #cluster(cluster: string, ignoresCase: boolean): Node {
    const anyForm = (): Node => alternation(equivalentsOf(cluster).map((text) => literal(text, ignoresCase)));
    if (!this.#ignoresAccents || !/^\p{L}/u.test(cluster)) return anyForm();
    if ([...cluster].length > 1) return concat([anyForm(), ANY_ACCENTS]);
    const cases = ignoresCase
      ? caseVariants(codeOf(cluster), true).map((code) => String.fromCodePoint(code))
      : [cluster];
    const set = setOfChars(cases.flatMap(accentedForms));
    return concat([char(ignoresCase ? caseless(set, true) : set), ANY_ACCENTS]);
  }

  #set(set: CharSet): Node {
    if (isSetOfMarks(set)) return char(set);
    if (!this.#ignoresAccents) return concat([inEveryForm(set), CHARACTER_END]);
    const widened = withAccentedForms(set);
    // Two ways to read the same accents would make the backtracker try both.
    const accents = takesAnyMarks(widened) ? [] : [ANY_ACCENTS];
    return concat([inEveryForm(widened, true), ...accents, CHARACTER_END]);
  }
}
