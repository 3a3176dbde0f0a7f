// This folder builds a `Matcher` (matcher.ts) from a parsed pattern. This file picks the kind of matcher, and
// regex-matcher.ts picks the engines for one regex.
//
// The prefilters in literals/ and shapes/ skip text that cannot match. automaton/ holds the lazy DFA, which checks the
// remaining lines and finds where matches start and end. backtrack/ handles what a DFA cannot: Perl patterns,
// back-references and captures. fuzzy/ and boolean/ build on these. The inner loops run in the kernel.
import type { Kernel } from '../kernel/kernel.js';
import { type ParsedPattern, parsePattern } from '../pattern/parse.js';
import type { PatternSpec } from '../pattern/spec.js';
import {
  type Assertion,
  childrenOf,
  mayBeEmpty,
  needsBacktracking,
  type Node,
  type Regex,
  someNode,
} from '../pattern/tree.js';
import type { CompiledPattern, Matcher, MatcherFactory } from './matcher.js';
import { createRegexMatcher } from './regex-matcher.js';

/** Each pattern needs a matcher of its own, so a longer list is searched as one, and its leftmost match wins. */
const MAX_ORDERED_PATTERNS = 100;
const INPUT_EDGES = ['input-end', 'input-start'] as const;

/** Parses `spec` and builds its matchers in `kernel`. Throws a `PatternError` or a `LimitError`. */
export async function compilePattern(spec: PatternSpec, kernel: Kernel): Promise<CompiledPattern> {
  const parsed = await parsePattern(spec);
  const { preference, emptyIterations, captures, branches, namesCr, warnings, spansLines } = parsed.regex;
  const mayLoopByBacktracking = preference === 'first' && emptyIterations !== 'visited-once';
  const backtracks = mayLoopByBacktracking || captures || branches.some(({ tree }) => needsBacktracking(tree));
  // `parsed.regex` omits the negated terms of a query, and one of those may need the backtracker.
  return {
    ...(await compileParsed(parsed, spec, kernel)),
    namesCr,
    warnings,
    inputEdge: INPUT_EDGES.find((edge) => spansLines && branches.some(({ tree }) => asserts(tree, edge))),
    matchesBytes: !parsed.regex.unicode,
    mayMatchEmpty: branches.some(({ tree }) => mayBeEmpty(tree) || (backtracks && hasVerb(tree))),
    mayHitBacktrackLimit: backtracks || parsed.query !== undefined,
  };
}

/** `\K` and `(*ACCEPT)` can make a match shorter than the text that its pattern needs. */
function hasVerb(tree: Node): boolean {
  return someNode(tree, (node) => node.kind === 'verb');
}

/** A lookaround does not count, since `\Z` is one, and has its match before the last terminator. */
function asserts(node: Node, assertion: Assertion): boolean {
  if (node.kind === 'assertion') return node.assertion === assertion;
  return node.kind !== 'look' && childrenOf(node).some((child) => asserts(child, assertion));
}

async function compileParsed(
  { regex, query }: ParsedPattern,
  spec: PatternSpec,
  kernel: Kernel,
): Promise<CompiledPattern> {
  const { newline } = spec;
  if (newline === 'crlf' || newline === 'anycrlf' || newline === 'any') {
    const { mixedNewlines } = await import('./mixed-newlines.js');
    const { build, ...lines } = mixedNewlines(newline, regex.unicode, kernel);
    return { matcher: await withEmptyMatchRule(regex, build, spec, kernel), unicode: regex.unicode, ...lines };
  }
  const { terminator } = regex;
  // No other match can start inside a character.
  const splitsCharacters =
    spec.behavior.emptyMatchesSplitCharacters && regex.branches.some(({ tree }) => matchesEmptyAnywhere(tree));
  const unicode = regex.unicode && !splitsCharacters;
  const syntax = spec.within && new (await import('./syntax-filter.js')).SyntaxFilter(spec.within, kernel);
  const build: MatcherFactory = async (term) => {
    const matcher = await createMatcher(term, spec, kernel);
    return syntax?.restrict(matcher) ?? matcher;
  };
  if (!query) {
    const matcher = await withEmptyMatchRule(regex, build, spec, kernel);
    return { matcher, terminator, unicode, syntax, matchesAll: isEmptyPattern(spec) };
  }
  const { compileQuery } = await import('./boolean/compile.js');
  return { ...(await compileQuery(regex, query, spec.scope, build, kernel)), terminator, unicode, syntax };
}

async function withEmptyMatchRule(
  regex: Regex,
  build: MatcherFactory,
  { behavior }: PatternSpec,
  kernel: Kernel,
): Promise<Matcher> {
  const followsJavaScript = regex.emptyIterations === 'rejected';
  const hasRule = followsJavaScript || behavior.onlyFirstMatchMayBeEmpty;
  const matcher = await build(regex);
  if (!hasRule || !regex.branches.some(({ tree }) => mayBeEmpty(tree))) return matcher;
  if (followsJavaScript) return { ...matcher, findSpans: undefined, allowsAdjoiningEmptyMatch: true };

  // After the start of a line, the search backtracks past an empty match, so `|a` finds an `a`.
  const later = await build({ ...regex, emptyMatches: false });
  const findMatch: Matcher['findMatch'] = (subject, from, match) => {
    const startsLine = from === subject.start || (regex.spansLines && kernel.bytes[from - 1] === regex.terminator);
    return (startsLine ? matcher : later).findMatch(subject, from, match);
  };
  return { ...matcher, findSpans: undefined, findMatch };
}

async function createMatcher(regex: Regex, { behavior, fuzzy }: PatternSpec, kernel: Kernel): Promise<Matcher> {
  if (fuzzy) return (await import('./fuzzy/fuzzy-matcher.js')).createFuzzyMatcher(regex, fuzzy, kernel);
  if (behavior.triesPatternsInOrder && regex.branches.length > 1) return createOrderedMatcher(regex, kernel);
  return createRegexMatcher(regex, kernel);
}

function matchesEmptyAnywhere(node: Node): boolean {
  if (node.kind === 'assertion') return node.assertion === 'outside-crlf';
  if (node.kind === 'alternation') return node.items.some(matchesEmptyAnywhere);
  if (node.kind === 'repeat' && node.min === 0) return true;
  return ['empty', 'concat', 'group', 'repeat'].includes(node.kind) && childrenOf(node).every(matchesEmptyAnywhere);
}

function isEmptyPattern({ clauses, behavior }: PatternSpec): boolean {
  return behavior.emptyPatternMatchesWholeLine && clauses.every((terms) => terms.length === 1 && terms[0].text === '');
}

/** Reports the match of the first pattern that matches in the line, instead of the leftmost match of all. */
async function createOrderedMatcher(regex: Regex, kernel: Kernel): Promise<Matcher> {
  const any = await createRegexMatcher(regex, kernel);
  if (regex.spansLines || regex.branches.length > MAX_ORDERED_PATTERNS) return any;
  const each: Matcher[] = [];
  for (const branch of regex.branches) each.push(await createRegexMatcher({ ...regex, branches: [branch] }, kernel));
  return {
    ...any,
    findSpans: undefined,
    findMatch: (subject, from, match) =>
      each.some((matcher) => matcher.findMatch(subject, from, match) === 'found') ? 'found' : 'none',
  };
}
