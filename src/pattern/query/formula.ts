import type { Regex } from '../tree.js';

/** The result of parsing a `PatternSpec`. Plain data. */
export interface ParsedPattern {
  /** Finds the matches that are shown. Without a `query` it also selects the lines. */
  readonly regex: Regex;
  /** What a line or file must hold, when that is more than a match of `regex`. */
  readonly query?: Formula<Regex>;
}

/** A Boolean combination of terms. An `and` of nothing holds, and an `or` of nothing does not. */
export type Formula<Term> =
  | { readonly kind: 'term'; readonly term: Term }
  | { readonly kind: 'not'; readonly operand: Formula<Term> }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly Formula<Term>[] };

export function not<Term>(operand: Formula<Term>): Formula<Term> {
  return operand.kind === 'not' ? operand.operand : { kind: 'not', operand };
}

/** Combines operands. Nested operands of the same kind are flattened into the result. */
export function join<Term>(kind: 'and' | 'or', operands: readonly Formula<Term>[]): Formula<Term> {
  if (operands.length === 1) return operands[0];
  return { kind, operands: operands.flatMap((operand) => (operand.kind === kind ? operand.operands : [operand])) };
}

export function mapTerms<From, To>(formula: Formula<From>, convert: (term: From) => To): Formula<To> {
  if (formula.kind === 'term') return { kind: 'term', term: convert(formula.term) };
  if (formula.kind === 'not') return not(mapTerms(formula.operand, convert));
  return { kind: formula.kind, operands: formula.operands.map((operand) => mapTerms(operand, convert)) };
}

/** The distinct terms, from left to right. `wanted` keeps only the plain (true) or only the negated (false) ones. */
export function termsOf<Term>(formula: Formula<Term>, wanted?: boolean, found = new Set<Term>()): Set<Term> {
  if (formula.kind === 'not') termsOf(formula.operand, wanted === undefined ? undefined : !wanted, found);
  else if (formula.kind !== 'term') for (const operand of formula.operands) termsOf(operand, wanted, found);
  else if (wanted !== false) found.add(formula.term);
  return found;
}

/**
 * Evaluates the formula. `test` returns undefined for a term that is not yet known, and so does this if the result
 * depends on that term.
 */
export function evaluate<Term>(formula: Formula<Term>, test: (term: Term) => boolean | undefined): boolean | undefined {
  if (formula.kind === 'term') return test(formula.term);
  if (formula.kind === 'not') {
    const value = evaluate(formula.operand, test);
    return value === undefined ? undefined : !value;
  }
  const decisive = formula.kind === 'or';
  let result: boolean | undefined = !decisive;
  for (const operand of formula.operands) {
    const value = evaluate(operand, test);
    if (value === decisive) return decisive;
    if (value === undefined) result = undefined;
  }
  return result;
}

/** Whether the formula is true when none of its terms matches. */
export function holdsByDefault(formula: Formula<unknown>): boolean {
  return evaluate(formula, () => false) === true;
}
