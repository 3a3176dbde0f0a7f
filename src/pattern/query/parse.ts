// Boolean queries. read.ts parses the text of a -% query to a `Formula` of patterns (formula.ts). This file joins those
// with --and and --not, and lowers each term to a `Regex`.
import { LimitError } from '../../base/errors.js';
import { getOrAdd } from '../../base/memoized.js';
import { MAX_QUERY_TERMS } from '../limits.js';
import { loadLowering } from '../lowering.js';
import type { PatternSpec, PatternTerm } from '../spec.js';
import type { Regex } from '../tree.js';
import { type Formula, holdsByDefault, join, mapTerms, not, type ParsedPattern, termsOf } from './formula.js';
import { readQuery } from './read.js';

/** Patterns of which any one may match. They become a single regex. */
type Alternatives = readonly PatternTerm[];

/**
 * Parses patterns that are combined by -%, --and or --not. The formula is not normalized, which could make it
 * exponentially larger.
 */
export async function parseQuery(spec: PatternSpec): Promise<ParsedPattern> {
  const negatives = spec.clauses.flat().filter(isNegative);
  const formulasIn = (terms: Alternatives): Formula<PatternTerm>[] =>
    terms.filter((term) => !isNegative(term)).map((term) => formulaOf(term, spec));
  const clauses = spec.clauses
    .filter((terms) => terms.length === 0 || !terms.every(isNegative))
    .map((terms) => join('or', formulasIn(terms)));
  const words = join(clauses.length > 0 ? 'and' : 'or', clauses);
  const lowerAlone = await loadLowering(spec, [...termsOf(words), ...negatives]);
  const lower = (terms: Alternatives): Regex => lowerAlone([...terms, ...negatives]);

  const formula = mergeAlternatives(words);
  if (formula.kind === 'term') return { regex: lower(formula.term) };
  // For a file, ugrep shows the matches of the negated terms too.
  const shown = [...termsOf(words, spec.scope === 'files' ? undefined : true)];
  const regex = lower(shown);
  const query = mapTerms(formula, lowerOnce(lower));
  // A query such as `-a` selects lines that hold no match. The search across lines only visits matches, so add the
  // empty pattern, which matches every line.
  const spansLines = [...termsOf(query)].some((term) => term.spansLines);
  const needsEveryLine = spec.scope === 'lines' && spansLines && holdsByDefault(query);
  return {
    regex: needsEveryLine ? lowerAlone([...shown, { text: '', syntax: 'fixed', role: 'match' }]) : regex,
    query,
  };
}

/** A negative pattern (-N) is not a term of the formula. It is added to the regex of every term. */
function isNegative(term: PatternTerm): boolean {
  return term.role === 'negative';
}

function formulaOf(term: PatternTerm, spec: PatternSpec): Formula<PatternTerm> {
  const formula: Formula<PatternTerm> =
    spec.boolean && term.origin === undefined && term.syntax !== 'javascript'
      ? readQuery(term)
      : { kind: 'term', term };
  return term.role === 'not' ? not(formula) : formula;
}

/** Merges the plain alternatives of each `or` into one term, so that one pass finds them all. */
function mergeAlternatives(formula: Formula<PatternTerm>): Formula<Alternatives> {
  if (formula.kind === 'term') return { kind: 'term', term: [formula.term] };
  if (formula.kind === 'not') return not(mergeAlternatives(formula.operand));
  if (formula.kind === 'and') return join('and', formula.operands.map(mergeAlternatives));
  const term = formula.operands.flatMap((operand) => (operand.kind === 'term' ? [operand.term] : []));
  const others = formula.operands.filter((operand) => operand.kind !== 'term').map(mergeAlternatives);
  return join('or', term.length === 0 && others.length > 0 ? others : [{ kind: 'term', term }, ...others]);
}

/** Gives the same regex for a term that comes again, so that it is compiled once. */
function lowerOnce(lower: (terms: Alternatives) => Regex): (terms: Alternatives) => Regex {
  const known = new Map<string, Regex>();
  return (terms) => {
    const key = JSON.stringify(terms.map(({ syntax, text }) => [syntax, text]));
    const regex = getOrAdd(known, key, () => lower(terms));
    if (known.size > MAX_QUERY_TERMS) throw new LimitError(`a query has at most ${MAX_QUERY_TERMS} different terms`);
    return regex;
  };
}
