import type { Glob } from './glob.js';
import { ANY_FOLDERS, ANY_TEXT } from './parse.js';

/** A rule, filed under the plain text that a name needs if the rule's glob is to match it. */
interface Candidate<Rule> {
  readonly rule: Rule;
  readonly rank: number;
  readonly text: string;
  /** Having the text in its place is all that the glob asks for, as with `*.c` and `Makefile`. */
  readonly suffices: boolean;
}

export type Confirm<Rule> = (rule: Rule, path: string, name: string, isCertain: boolean) => boolean;

const BUCKETS = 128;

/** A list of rules that clears most names with a few array reads, however many rules there are. */
export class GlobSieve<Rule extends { readonly glob: Glob }> {
  readonly #byName = new Map<string, Candidate<Rule>[]>();
  readonly #byLastCharacter = new Array<Candidate<Rule>[] | undefined>(BUCKETS);
  readonly #byFirstCharacter = new Array<Candidate<Rule>[] | undefined>(BUCKETS);
  readonly #others: Candidate<Rule>[] = [];
  readonly #confirm: Confirm<Rule>;

  constructor(rules: readonly Rule[], confirm: Confirm<Rule>) {
    this.#confirm = confirm;
    for (let rank = rules.length - 1; rank >= 0; rank--) this.#file(rules[rank], rank);
  }

  /** The last rule that matches `path`, which ends in `name`. */
  lastMatch(path: string, name: string): Rule | undefined {
    let best = this.#firstOf(this.#byName.get(name), isSame, undefined, path, name);
    best = this.#firstOf(this.#byLastCharacter[bucketOf(name, name.length - 1)], endsWith, best, path, name);
    best = this.#firstOf(this.#byFirstCharacter[bucketOf(name, 0)], startsWith, best, path, name);
    return this.#firstOf(this.#others, includes, best, path, name)?.rule;
  }

  #firstOf(
    candidates: readonly Candidate<Rule>[] | undefined,
    holds: (name: string, text: string) => boolean,
    best: Candidate<Rule> | undefined,
    path: string,
    name: string,
  ): Candidate<Rule> | undefined {
    if (candidates === undefined) return best;
    for (const candidate of candidates) {
      if (best !== undefined && candidate.rank < best.rank) break;
      if (holds(name, candidate.text) && this.#confirm(candidate.rule, path, name, candidate.suffices))
        return candidate;
    }
    return best;
  }

  #file(rule: Rule, rank: number): void {
    const { texts, hasOnlyStars } = plainTextsOf(rule.glob);
    const first = texts[0];
    const last = texts[texts.length - 1];
    const suffices = hasOnlyStars && !rule.glob.isAnchored && texts.length <= 2 && texts.filter(Boolean).length < 2;
    const add = (list: Candidate<Rule>[], text: string): number => list.push({ rule, rank, text, suffices });
    if (texts.length === 1) {
      const list = this.#byName.get(first) ?? [];
      this.#byName.set(first, list);
      add(list, first);
    } else if (last !== '') {
      add((this.#byLastCharacter[bucketOf(last, last.length - 1)] ??= []), last);
    } else if (first !== '') {
      add((this.#byFirstCharacter[bucketOf(first, 0)] ??= []), first);
    } else {
      const longest = texts.reduce((a, b) => (b.length > a.length ? b : a));
      add(this.#others, longest);
    }
  }
}

const bucketOf = (text: string, at: number): number => text.charCodeAt(at) & (BUCKETS - 1);
const isSame = (): boolean => true;
const endsWith = (name: string, text: string): boolean => name.endsWith(text);
const startsWith = (name: string, text: string): boolean => name.startsWith(text);
const includes = (name: string, text: string): boolean => name.includes(text);

/** The plain texts before, between and after the wildcards of a glob's last name. */
function plainTextsOf(glob: Glob): { texts: string[]; hasOnlyStars: boolean } {
  const tokens = glob.segments[glob.segments.length - 1];
  const texts = [''];
  let hasOnlyStars = true;
  for (const token of tokens === ANY_FOLDERS ? [] : tokens) {
    if (typeof token === 'string' && !(glob.caseless && hasCase(token))) {
      texts[texts.length - 1] += token;
    } else {
      texts.push('');
      hasOnlyStars &&= token === ANY_TEXT;
    }
  }
  return { texts, hasOnlyStars };
}

function hasCase(character: string): boolean {
  return character.toLowerCase() !== character.toUpperCase();
}
