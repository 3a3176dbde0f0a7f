import { type Glob, longestOf } from './glob.js';

/** A rule, filed under the plain text that a name needs if the rule's glob is to match it. */
interface Candidate<Rule> {
  readonly rule: Rule;
  readonly rank: number;
  readonly text: string;
}

export type Confirm<Rule> = (rule: Rule, path: string, name: string) => boolean;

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
      if (holds(name, candidate.text) && this.#confirm(candidate.rule, path, name)) return candidate;
    }
    return best;
  }

  #file(rule: Rule, rank: number): void {
    const texts = rule.glob.nameTexts;
    const first = texts[0];
    const last = texts[texts.length - 1];
    const add = (list: Candidate<Rule>[], text: string): number => list.push({ rule, rank, text });
    if (texts.length === 1) {
      const list = this.#byName.get(first) ?? [];
      this.#byName.set(first, list);
      add(list, first);
    } else if (last !== '') {
      add((this.#byLastCharacter[bucketOf(last, last.length - 1)] ??= []), last);
    } else if (first !== '') {
      add((this.#byFirstCharacter[bucketOf(first, 0)] ??= []), first);
    } else {
      add(this.#others, longestOf(texts));
    }
  }
}

const bucketOf = (text: string, at: number): number => text.charCodeAt(at) & (BUCKETS - 1);
const isSame = (): boolean => true;
const endsWith = (name: string, text: string): boolean => name.endsWith(text);
const startsWith = (name: string, text: string): boolean => name.startsWith(text);
const includes = (name: string, text: string): boolean => name.includes(text);
