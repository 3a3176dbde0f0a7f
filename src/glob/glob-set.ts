import { type Glob, longestOf, type NameShape } from './glob.js';
import { type GlobSyntax, normalize } from './parse.js';

export interface GlobSetRule {
  readonly glob: Glob;
  /** It matches no file. */
  readonly isForFolders?: boolean;
}

/** A rule, with a literal text that every name which its glob matches must hold. */
interface Candidate<Rule> {
  readonly rule: Rule;
  /** Its position in the list. The last rule that matches wins. */
  readonly rank: number;
  readonly text: string;
  readonly position: 'start' | 'end' | 'anywhere';
  /** The text alone decides. */
  readonly isExact: boolean;
}

/** The full test of a rule, for a path whose name holds its literal text. */
export type Confirm<Rule> = (rule: Rule, path: string, name: string) => boolean;

const BUCKETS = 128;

/** A list of rules, indexed by their literal texts, so that most names are decided without trying any glob. */
export class GlobSet<Rule extends GlobSetRule> {
  readonly #byName = new Map<string, Candidate<Rule>[]>();
  readonly #byLastCharacter = new Array<Candidate<Rule>[] | undefined>(BUCKETS);
  readonly #byFirstCharacter = new Array<Candidate<Rule>[] | undefined>(BUCKETS);
  #others: Candidate<Rule>[] | undefined;
  readonly #confirm: Confirm<Rule>;
  /** The form in which names are looked up. */
  readonly #syntax: GlobSyntax;

  constructor(rules: readonly Rule[], confirm: Confirm<Rule>) {
    this.#confirm = confirm;
    this.#syntax = { bytes: rules[0]?.glob.syntax.bytes, caseless: rules.some(({ glob }) => glob.syntax.caseless) };
    for (let rank = rules.length - 1; rank >= 0; rank--) {
      for (const shape of rules[rank].glob.nameShapes()) this.#index(rules[rank], rank, shape);
    }
  }

  /** The last rule that matches `path`, which ends in `name`. */
  lastMatch(path: string, name: string, isFolder = false): Rule | undefined {
    const key = normalize(name, this.#syntax);
    const lists = [
      this.#byName.get(key),
      this.#byLastCharacter[bucketOf(key, key.length - 1)],
      this.#byFirstCharacter[bucketOf(key, 0)],
      this.#others,
    ];
    let best: Candidate<Rule> | undefined;
    for (const candidates of lists) {
      for (const candidate of candidates ?? []) {
        const { rule, rank, isExact } = candidate;
        if (best !== undefined && rank <= best.rank) break;
        if ((rule.isForFolders && !isFolder) || !hasLiteral(key, candidate)) continue;
        if (isExact || this.#confirm(rule, path, name)) best = candidate;
      }
    }
    return best?.rule;
  }

  #index(rule: Rule, rank: number, shape: NameShape): void {
    const { caseless } = this.#syntax;
    const texts = shape.literals.map((text) => normalize(text, { caseless }));
    const isExact = shape.isExact && caseless === Boolean(rule.glob.syntax.caseless);
    const candidate = (text: string, position: Candidate<Rule>['position']): Candidate<Rule> => ({
      rule,
      rank,
      text,
      position,
      isExact,
    });
    const first = texts[0];
    const last = texts[texts.length - 1];
    if (texts.length === 1 && !this.#byName.has(first)) this.#byName.set(first, []);
    if (texts.length === 1) this.#byName.get(first)?.push(candidate(first, 'start'));
    else if (last !== '') (this.#byLastCharacter[bucketOf(last, last.length - 1)] ??= []).push(candidate(last, 'end'));
    else if (first !== '') (this.#byFirstCharacter[bucketOf(first, 0)] ??= []).push(candidate(first, 'start'));
    else (this.#others ??= []).push(candidate(longestOf(texts), 'anywhere'));
  }
}

function bucketOf(text: string, at: number): number {
  return text.charCodeAt(at) & (BUCKETS - 1);
}

function hasLiteral(name: string, { text, position }: Candidate<unknown>): boolean {
  if (position === 'anywhere') return name.includes(text);
  return position === 'end' ? name.endsWith(text) : name.startsWith(text);
}
