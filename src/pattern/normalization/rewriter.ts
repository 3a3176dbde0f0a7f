// --normalize and --ignore-accents. The text is searched as it is, and the pattern's tree is rewritten to match every
// spelling, so offsets, prefilters and the index need to know nothing of either.
import { caseVariants } from '../case-folding.js';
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
  codeOf,
  MARKS,
  setOfChars,
  spellingsOf,
  withoutAccents,
} from './decompositions.js';
import { inEverySpelling, isSetOfMarks, takesAnyMarks, withAccentedForms } from './sets.js';

/** Keeps `e` from matching the first half of a decomposed `é`. */
const CHARACTER_END = assertion('not-before-mark');
const ANY_ACCENTS = repeat(char(ACCENTS), 0, Infinity);

export class SpellingRewriter {
  /** The `Regex.marks` that the rewritten trees rely on. */
  readonly marks = MARKS;
  /** Undefined unless accents are ignored. */
  readonly #forms: ReadonlyMap<string, readonly string[]> | undefined;
  /** A long list of words has few different characters. */
  readonly #known = new Map<string, Node>();

  constructor(ignoresAccents: boolean) {
    this.#forms = ignoresAccents ? accentedForms() : undefined;
  }

  rewrite(node: Node): Node {
    if (node.kind === 'literal') return this.#literal(node.text, node.caseless);
    if (node.kind === 'char') return this.#cached(JSON.stringify(node.set), () => this.#set(node.set));
    const rewritten = mapChildren(node, (child) => this.rewrite(child));
    if (rewritten.kind !== 'look' || !rewritten.behind) return rewritten;
    // Its length now has no bound. Calls and verbs cannot be matched from right to left, so they keep it as it was.
    return someNode(node, ({ kind }) => kind === 'call' || kind === 'verb')
      ? node
      : { ...rewritten, readsBackwards: true };
  }

  #literal(text: string, ignoresCase: boolean): Node {
    const items: Node[] = [];
    for (const cluster of clustersOf(this.#forms ? withoutAccents(text) : text.normalize('NFD'))) {
      appendTo(
        items,
        this.#cached(`${ignoresCase} ${cluster}`, () => this.#cluster(cluster, ignoresCase)),
      );
    }
    return concat(/\p{Cc}$/u.test(text) ? items : [...items, CHARACTER_END]);
  }

  #cluster(cluster: string, ignoresCase: boolean): Node {
    const spelled = (): Node => alternation(spellingsOf(cluster).map((spelling) => literal(spelling, ignoresCase)));
    const forms = this.#forms;
    if (!forms || !/^\p{L}/u.test(cluster)) return spelled();
    if ([...cluster].length > 1) return concat([spelled(), ANY_ACCENTS]);
    const cases = ignoresCase
      ? caseVariants(codeOf(cluster), true).map((code) => String.fromCodePoint(code))
      : [cluster];
    const set = setOfChars(cases.flatMap((letter) => forms.get(letter) ?? letter));
    return concat([char(ignoresCase ? caseless(set, true) : set), ANY_ACCENTS]);
  }

  #set(set: CharSet): Node {
    if (isSetOfMarks(set)) return char(set);
    if (!this.#forms) return concat([inEverySpelling(set), CHARACTER_END]);
    const widened = withAccentedForms(set, this.#forms.values());
    // Two ways to read the same accents would make the backtracker try both.
    const accents = takesAnyMarks(widened) ? [] : [ANY_ACCENTS];
    return concat([inEverySpelling(widened, true), ...accents, CHARACTER_END]);
  }

  #cached(key: string, build: () => Node): Node {
    const node = this.#known.get(key) ?? build();
    this.#known.set(key, node);
    return node;
  }
}
