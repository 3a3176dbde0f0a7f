/** A Boolean combination of terms. An `and` of nothing holds, and an `or` of nothing does not. */
export type Formula<Term> =
  | { readonly kind: 'term'; readonly term: Term }
  | { readonly kind: 'not'; readonly operand: Formula<Term> }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly Formula<Term>[] };

export function not<Term>(operand: Formula<Term>): Formula<Term> {
  return operand.kind === 'not' ? operand.operand : { kind: 'not', operand };
}

/** Operands of the same kind are merged into the result, so parentheses that change nothing leave no trace. */
export function join<Term>(kind: 'and' | 'or', operands: readonly Formula<Term>[]): Formula<Term> {
  if (operands.length === 1) return operands[0];
  return { kind, operands: operands.flatMap((operand) => (operand.kind === kind ? operand.operands : [operand])) };
}

export function mapTerms<From, To>(formula: Formula<From>, convert: (term: From) => To): Formula<To> {
  if (formula.kind === 'term') return { kind: 'term', term: convert(formula.term) };
  if (formula.kind === 'not') return not(mapTerms(formula.operand, convert));
  return { kind: formula.kind, operands: formula.operands.map((operand) => mapTerms(operand, convert)) };
}

/** Each distinct term, from left to right. With `wanted`, only those that help (true) or hinder (false) the formula. */
export function termsOf<Term>(formula: Formula<Term>, wanted?: boolean, found = new Set<Term>()): Set<Term> {
  if (formula.kind === 'not') termsOf(formula.operand, wanted === undefined ? undefined : !wanted, found);
  else if (formula.kind !== 'term') for (const operand of formula.operands) termsOf(operand, wanted, found);
  else if (wanted !== false) found.add(formula.term);
  return found;
}

/** Whether the formula holds. A term may be undefined, for not yet known; so is the result if it depends on that. */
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

/** Whether the formula holds where no term matches. */
export function holdsByDefault(formula: Formula<unknown>): boolean {
  return evaluate(formula, () => false) === true;
}
