import { type Glob, longestOf } from './glob.js';

/** A rule, with a literal text that every name which its glob matches must hold. */
interface Candidate<Rule> {
  readonly rule: Rule;
  /** Its position in the list. The last rule that matches wins. */
  readonly rank: number;
  readonly text: string;
  readonly position: 'start' | 'end' | 'anywhere';
}

/** The full test of a rule, for a name that holds its literal text. */
export type Confirm<Rule> = (rule: Rule, path: string, name: string) => boolean;

const BUCKETS = 128;

/** A list of rules, indexed by their literal texts, so that most names are rejected without trying any glob. */
export class GlobSet<Rule extends { readonly glob: Pick<Glob, 'nameLiterals'> }> {
  readonly #byName = new Map<string, Candidate<Rule>[]>();
  readonly #byLastCharacter = new Array<Candidate<Rule>[] | undefined>(BUCKETS);
  readonly #byFirstCharacter = new Array<Candidate<Rule>[] | undefined>(BUCKETS);
  #others: Candidate<Rule>[] | undefined;
  readonly #confirm: Confirm<Rule>;

  constructor(rules: readonly Rule[], confirm: Confirm<Rule>) {
    this.#confirm = confirm;
    for (let rank = rules.length - 1; rank >= 0; rank--) this.#index(rules[rank], rank);
  }

  /** The last rule that matches `path`, which ends in `name`. */
  lastMatch(path: string, name: string): Rule | undefined {
    const named = this.#byName.size > 0 ? this.#byName.get(name) : undefined;
    const ending = this.#byLastCharacter[bucketOf(name, name.length - 1)];
    const starting = this.#byFirstCharacter[bucketOf(name, 0)];
    let best = named && this.#bestOf(undefined, named, path, name);
    if (ending) best = this.#bestOf(best, ending, path, name);
    if (starting) best = this.#bestOf(best, starting, path, name);
    if (this.#others) best = this.#bestOf(best, this.#others, path, name);
    return best?.rule;
  }

  #bestOf(
    best: Candidate<Rule> | undefined,
    candidates: readonly Candidate<Rule>[],
    path: string,
    name: string,
  ): Candidate<Rule> | undefined {
    for (const candidate of candidates) {
      if (best !== undefined && candidate.rank < best.rank) break;
      if (hasLiteral(name, candidate) && this.#confirm(candidate.rule, path, name)) return candidate;
    }
    return best;
  }

  #index(rule: Rule, rank: number): void {
    const texts = rule.glob.nameLiterals;
    const first = texts[0];
    const last = texts[texts.length - 1];
    if (texts.length === 1) {
      const named = this.#byName.get(first) ?? [];
      named.push({ rule, rank, text: first, position: 'start' });
      this.#byName.set(first, named);
    } else if (last !== '') {
      (this.#byLastCharacter[bucketOf(last, last.length - 1)] ??= []).push({ rule, rank, text: last, position: 'end' });
    } else if (first !== '') {
      (this.#byFirstCharacter[bucketOf(first, 0)] ??= []).push({ rule, rank, text: first, position: 'start' });
    } else {
      (this.#others ??= []).push({ rule, rank, text: longestOf(texts), position: 'anywhere' });
    }
  }
}

function bucketOf(text: string, at: number): number {
  return text.charCodeAt(at) & (BUCKETS - 1);
}

function hasLiteral(name: string, { text, position }: Candidate<unknown>): boolean {
  if (position === 'anywhere') return name.includes(text);
  return position === 'end' ? name.endsWith(text) : name.startsWith(text);
}
