import { type Glob, longestOf } from './glob.js';

/** A rule, filed under a plain text that a name must hold if the rule's glob is to match it. */
interface Candidate<Rule> {
  readonly rule: Rule;
  readonly rank: number;
  readonly text: string;
  readonly place: 'start' | 'end' | 'anywhere';
}

export type Confirm<Rule> = (rule: Rule, path: string, name: string) => boolean;

const BUCKETS = 128;

/** A list of rules that clears most names with a few array reads, however many rules there are. */
export class GlobSet<Rule extends { readonly glob: Glob }> {
  readonly #byName = new Map<string, Candidate<Rule>[]>();
  readonly #byLastCharacter = new Array<Candidate<Rule>[] | undefined>(BUCKETS);
  readonly #byFirstCharacter = new Array<Candidate<Rule>[] | undefined>(BUCKETS);
  #others: Candidate<Rule>[] | undefined;
  readonly #confirm: Confirm<Rule>;

  constructor(rules: readonly Rule[], confirm: Confirm<Rule>) {
    this.#confirm = confirm;
    for (let rank = rules.length - 1; rank >= 0; rank--) this.#file(rules[rank], rank);
  }

  /** The last rule that matches `path`, which ends in `name`. */
  lastMatch(path: string, name: string): Rule | undefined {
    const named = this.#byName.size > 0 ? this.#byName.get(name) : undefined;
    const ending = this.#byLastCharacter[bucketOf(name, name.length - 1)];
    const starting = this.#byFirstCharacter[bucketOf(name, 0)];
    let best = named && this.#improve(undefined, named, path, name);
    if (ending) best = this.#improve(best, ending, path, name);
    if (starting) best = this.#improve(best, starting, path, name);
    if (this.#others) best = this.#improve(best, this.#others, path, name);
    return best?.rule;
  }

  #improve(
    best: Candidate<Rule> | undefined,
    candidates: readonly Candidate<Rule>[],
    path: string,
    name: string,
  ): Candidate<Rule> | undefined {
    for (const candidate of candidates) {
      if (best !== undefined && candidate.rank < best.rank) break;
      if (holds(name, candidate) && this.#confirm(candidate.rule, path, name)) return candidate;
    }
    return best;
  }

  #file(rule: Rule, rank: number): void {
    const texts = rule.glob.nameTexts;
    const first = texts[0];
    const last = texts[texts.length - 1];
    if (texts.length === 1) {
      const named = this.#byName.get(first) ?? [];
      named.push({ rule, rank, text: first, place: 'start' });
      this.#byName.set(first, named);
    } else if (last !== '') {
      (this.#byLastCharacter[bucketOf(last, last.length - 1)] ??= []).push({ rule, rank, text: last, place: 'end' });
    } else if (first !== '') {
      (this.#byFirstCharacter[bucketOf(first, 0)] ??= []).push({ rule, rank, text: first, place: 'start' });
    } else {
      (this.#others ??= []).push({ rule, rank, text: longestOf(texts), place: 'anywhere' });
    }
  }
}

function bucketOf(text: string, at: number): number {
  return text.charCodeAt(at) & (BUCKETS - 1);
}

function holds(name: string, { text, place }: Candidate<unknown>): boolean {
  if (place === 'anywhere') return name.includes(text);
  return place === 'end' ? name.endsWith(text) : name.startsWith(text);
}
