// Matchers for Boolean queries. Each term gets a matcher of its own. line-query.ts evaluates the formula for each
// candidate line, and span-query.ts for each match when a term spans lines. For a query on files, the searcher
// evaluates it through a `FileQuery`.
import type { Kernel } from '../../kernel/kernel.js';
import { evaluate, type Formula, holdsByDefault, join, mapTerms, termsOf } from '../../pattern/query/formula.js';
import { childrenOf, type Node, type Regex } from '../../pattern/tree.js';
import { everyLine } from '../confirm.js';
import type { CompiledPattern, Matcher, MatcherFactory } from '../matcher.js';
import { LineQueryMatcher } from './line-query.js';
import { SpanQueryMatcher } from './span-query.js';

/** `shown` finds the matches to display, and `build` makes the matcher for it and for each term. */
export async function compileQuery(
  shown: Regex,
  query: Formula<Regex>,
  scope: 'lines' | 'files',
  build: MatcherFactory,
  kernel: Kernel,
): Promise<Pick<CompiledPattern, 'matcher' | 'fileQuery'>> {
  const regexes = [...termsOf(query)];
  const terms: Matcher[] = [];
  for (const regex of regexes) terms.push(await build(regex));
  const numbered = mapTerms(query, (regex) => regexes.indexOf(regex));
  const required = mostSelective(query);
  if (scope === 'files') {
    const matcher = await build(shown);
    const { literals } = required ? terms[regexes.indexOf(required)] : matcher;
    return {
      matcher: { ...matcher, literals: holdsByDefault(query) ? undefined : literals },
      fileQuery: { terms, verdict: (matches) => evaluate(numbered, (index) => matches[index]) },
    };
  }

  const formula = mapTerms(numbered, (index) => terms[index]);
  if (terms.some((term) => term.spansLines)) {
    const matcher = await build({ ...shown, spansLines: true });
    return { matcher: new SpanQueryMatcher(matcher, formula, shown.terminator, kernel) };
  }

  const matcher = await build(shown);
  if (required) {
    const candidates = terms[regexes.indexOf(required)];
    return { matcher: new LineQueryMatcher(matcher, candidates, withoutRequired(formula, candidates), kernel) };
  }
  const candidates = holdsByDefault(query) ? { findLines: everyLine(kernel, shown.terminator) } : matcher;
  return { matcher: new LineQueryMatcher(matcher, candidates, formula, kernel) };
}

function conjuncts<Term>(formula: Formula<Term>): readonly Formula<Term>[] {
  return formula.kind === 'and' ? formula.operands : [formula];
}

function withoutRequired(formula: Formula<Matcher>, required: Matcher): Formula<Matcher> {
  return join(
    'and',
    conjuncts(formula).filter((operand) => operand.kind !== 'term' || operand.term !== required),
  );
}

/** Of the terms that every selected line must match, the one that is likely to be found fastest and least often. */
function mostSelective(query: Formula<Regex>): Regex | undefined {
  const required = conjuncts(query).flatMap((operand) => (operand.kind === 'term' ? [operand.term] : []));
  const rank = ({ branches }: Regex): number =>
    branches.reduce((least, { tree }) => Math.min(least, requiredLength(tree)), Infinity);
  return required.sort((first, second) => rank(second) - rank(first)).at(0);
}

/** The length of the longest literal that every match of `node` holds. */
function requiredLength(node: Node): number {
  if (node.kind === 'literal') return node.text.length;
  if (node.kind !== 'concat' && node.kind !== 'group') return 0;
  return childrenOf(node).reduce((most, child) => Math.max(most, requiredLength(child)), 0);
}
