import { type Glob, longestOf, type NameShape } from './glob.js';
import { escapeForRegex } from './match.js';
import { type GlobSyntax, NON_ASCII, normalize } from './parse.js';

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

/** Candidates, the last first, and a regex that finds the text of any. Unlike a loop, a regex is fast from the start. */
interface Batch<Rule> {
  readonly candidates: readonly Candidate<Rule>[];
  readonly anyText: RegExp;
}

/** The full test of a rule, for a path whose name holds its literal text. */
export type Confirm<Rule> = (rule: Rule, path: string, name: string) => boolean;

/** Bounds the size of a regex, and the candidates that are tried when it matches. */
const MAX_BATCH_SIZE = 256;
/** A regex looks for no more of a text than this. */
const MAX_REGEX_TEXT = 32;
/** A regex that never matches. */
const NOTHING = '[]';

/** A list of rules, in which most names are decided by literal texts, without trying any glob. */
export class GlobSet<Rule extends GlobSetRule> {
  /** The rules whose last name has no wildcard. */
  readonly #byName = new Map<string, Candidate<Rule>[]>();
  readonly #batches: Batch<Rule>[] = [];
  readonly #confirm: Confirm<Rule>;
  /** The form in which names are looked up. Undefined if they can be taken as they are. */
  readonly #syntax: GlobSyntax | undefined;

  constructor(rules: readonly Rule[], confirm: Confirm<Rule>) {
    const caseless = rules.some(({ glob }) => glob.syntax.caseless);
    this.#confirm = confirm;
    const others: Candidate<Rule>[] = [];
    for (let rank = rules.length - 1; rank >= 0; rank--) {
      for (const shape of rules[rank].glob.nameShapes()) {
        const candidate = candidateOf(rules[rank], rank, shape, caseless);
        if (shape.literals.length > 1) others.push(candidate);
        else if (!this.#byName.get(candidate.text)?.push(candidate)) this.#byName.set(candidate.text, [candidate]);
      }
    }
    const isAscii = !NON_ASCII.test([...this.#byName.keys(), ...others.map(({ text }) => text)].join());
    if (caseless || !isAscii) this.#syntax = { bytes: rules[0].glob.syntax.bytes, caseless };
    while (others.length > 0) this.#batches.push(batchOf(others.splice(0, MAX_BATCH_SIZE)));
  }

  /** The last rule that matches `path`, which ends in `name`. */
  lastMatch(path: string, name: string, isFolder = false): Rule | undefined {
    const key = this.#syntax ? normalize(name, this.#syntax) : name;
    const named = this.#byName.get(key);
    let best = named && this.#bestOf(undefined, named, path, name, key, isFolder);
    // In code that is not optimised yet, `for of` takes several times as long.
    for (let at = 0, batch; (batch = this.#batches[at]); at++) {
      if (batch.anyText.test(key)) best = this.#bestOf(best, batch.candidates, path, name, key, isFolder);
    }
    return best?.rule;
  }

  #bestOf(
    best: Candidate<Rule> | undefined,
    candidates: readonly Candidate<Rule>[],
    path: string,
    name: string,
    key: string,
    isFolder: boolean,
  ): Candidate<Rule> | undefined {
    for (let at = 0, candidate; (candidate = candidates[at]) && candidate.rank > (best?.rank ?? -1); at++) {
      const { rule, text, position, isExact } = candidate;
      const hasText =
        position === 'end' ? key.endsWith(text) : position === 'start' ? key.startsWith(text) : key.includes(text);
      if (hasText && (isFolder || !rule.isForFolders) && (isExact || this.#confirm(rule, path, name))) return candidate;
    }
    return best;
  }
}

function candidateOf<Rule extends GlobSetRule>(
  rule: Rule,
  rank: number,
  shape: NameShape,
  caseless: boolean,
): Candidate<Rule> {
  const { literals } = shape;
  const last = literals[literals.length - 1];
  const position = last !== '' ? 'end' : literals[0] !== '' ? 'start' : 'anywhere';
  const text = position === 'anywhere' ? longestOf(literals) : last || literals[0];
  const isExact = shape.isExact && caseless === Boolean(rule.glob.syntax.caseless);
  return { rule, rank, text: caseless ? normalize(text, { caseless }) : text, position, isExact };
}

function batchOf<Rule>(candidates: readonly Candidate<Rule>[]): Batch<Rule> {
  const textsAt = (place: Candidate<Rule>['position']): string =>
    candidates
      .flatMap(({ text, position }) =>
        position === place
          ? `${escapeForRegex(place === 'end' ? text.slice(-MAX_REGEX_TEXT) : text.slice(0, MAX_REGEX_TEXT))}|`
          : [],
      )
      .join('') + NOTHING;
  return { candidates, anyText: new RegExp(`^(?:${textsAt('start')})|$(?<=${textsAt('end')})|${textsAt('anywhere')}`) };
}
