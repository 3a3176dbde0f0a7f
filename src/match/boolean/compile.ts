// Matchers for Boolean queries. Each term gets a matcher of its own. line-query.ts evaluates the formula for each
// candidate line, and span-query.ts for each match when a term spans lines. For a query on files, the searcher
// evaluates it through a `FileQuery`.
import type { Kernel } from '../../kernel/kernel.js';
import { evaluate, type Formula, holdsByDefault, join, mapTerms, termsOf } from '../../pattern/query/formula.js';
import type { Regex } from '../../pattern/tree.js';
import { everyLine } from '../confirm.js';
import { endsAtByte } from '../line-ends.js';
import type { CompiledPattern, Matcher, MatcherFactory } from '../matcher.js';
import { queryLineFinder } from './line-query.js';
import { queryMatchFinder } from './span-query.js';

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
  const formula = mapTerms(query, (regex) => terms[regexes.indexOf(regex)]);
  const required = mostSelective(formula);
  if (scope === 'files') {
    const matcher = await build(shown);
    const { literals } = required ?? matcher;
    return {
      matcher: { ...matcher, literals: holdsByDefault(query) ? undefined : literals },
      fileQuery: { terms, verdict: (matches) => evaluate(formula, (term) => matches[terms.indexOf(term)]) },
    };
  }

  if (terms.some((term) => term.spansLines)) {
    const matcher = await build({ ...shown, spansLines: true });
    const findMatch = queryMatchFinder(matcher, formula, shown.terminator, kernel);
    return { matcher: { ...matcher, literals: undefined, findSpans: undefined, findMatch } };
  }

  const matcher = await build(shown);
  const candidates = holdsByDefault(query) ? undefined : (required ?? matcher);
  const findCandidates = candidates?.findLines ?? everyLine(endsAtByte(kernel, shown.terminator));
  const others = conjuncts(formula).filter((operand) => operand.kind !== 'term' || operand.term !== required);
  const findLines = queryLineFinder(join('and', others), findCandidates, kernel);
  return { matcher: { ...matcher, literals: candidates?.literals, findSpans: undefined, findLines } };
}

function conjuncts<Term>(formula: Formula<Term>): readonly Formula<Term>[] {
  return formula.kind === 'and' ? formula.operands : [formula];
}

/** Of the terms that every selected line must match, the one that is likely to be found fastest and least often. */
function mostSelective(formula: Formula<Matcher>): Matcher | undefined {
  const required = conjuncts(formula).flatMap((operand) => (operand.kind === 'term' ? [operand.term] : []));
  const chanceOf = ({ literals }: Matcher): number => literals?.chance ?? Number.MAX_VALUE;
  return required.sort((first, second) => chanceOf(first) - chanceOf(second)).at(0);
}
