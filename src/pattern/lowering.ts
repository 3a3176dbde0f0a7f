// Parses a list of patterns and joins them into one `Regex`, applying the rules that hold in every pattern language.
import { LimitError, OptionError, PatternError } from '../base/errors.js';
import { bytesOf, stringOf } from '../base/os-string.js';
import { LF } from '../base/utf8.js';
import { complement, single, union } from './char-set.js';
import { withCrlfLineEnds } from './crlf.js';
import { MAX_PATTERN_LENGTH, MAX_TOTAL_LENGTH, MAX_TOTAL_REGEX_LENGTH } from './limits.js';
import type { Normalizer } from './normalization/rewriter.js';
import { namedClass } from './posix/classes.js';
import { hasLiteralCapital, mentionsCapital } from './smart-case.js';
import type { PatternSpec, PatternTerm, Syntax } from './spec.js';
import { isPlainRegex, isRegexSyntax, loadParser, parseFixed } from './syntaxes.js';
import type { ParsedTerm, TermOptions, TermParser } from './term.js';
import { type Assertion, assertion, type Branch, char, concat, type Node, type Regex, repeat } from './tree.js';

/** Makes the regex that matches where any of `terms` does. */
export type Lowering = (terms: readonly PatternTerm[]) => Regex;

type Parsers = ReadonlyMap<Syntax, TermParser>;
type Rules = PatternSpec & TermOptions & { readonly parsers: Parsers; readonly normalizer: Normalizer | undefined };

const ANCHORED = /^(?:\^|\\A)|(?:\$|\\[zZ])$/;
const BLOCK_PROPERTY = /\\p\{\^?\s*(?:i[sn]|bl)/i;

/**
 * Loads the parsers that `allTerms` need. -j looks at all of them, even if they are later lowered in separate groups.
 */
export async function loadLowering(spec: PatternSpec, allTerms: readonly PatternTerm[]): Promise<Lowering> {
  const parsers = new Map<Syntax, TermParser>();
  for (const { syntax } of allTerms) if (!parsers.has(syntax)) parsers.set(syntax, await loadParser(syntax));
  const mayNameBlock = allTerms.some(({ text }) => BLOCK_PROPERTY.test(text));
  const findBlock = mayNameBlock ? (await import('./unicode-blocks.js')).findBlock : undefined;
  const normalizer = await loadNormalizer(spec);
  const rules = { ...spec, parsers, findBlock, normalizer, caseless: spec.caseMode === 'insensitive' };
  if (spec.caseMode === 'smart') rules.caseless = !asksForCapital(splitIntoLines(allTerms, spec), rules);
  return (terms) => lower(splitIntoLines(terms, spec), rules);
}

async function loadNormalizer({ normalize, ignoreAccents, unicode }: PatternSpec): Promise<Normalizer | undefined> {
  if (!normalize && !ignoreAccents) return undefined;
  if (!unicode)
    throw new OptionError('--normalize and --ignore-accents match characters, so they cannot be combined with -U');
  return new (await import('./normalization/rewriter.js')).Normalizer(ignoreAccents === true);
}

function asksForCapital(terms: readonly PatternTerm[], options: Rules): boolean {
  checkSize(terms);
  return terms.some((term) => {
    if (hasLiteralCapital(term)) return true;
    const { mentions } = parseTerm(term, options, 0);
    return mentions !== undefined && mentionsCapital(mentions, options.unicode);
  });
}

/** Splits each term that holds newlines into one term for each line. */
function splitIntoLines(terms: readonly PatternTerm[], { behavior, freeSpace }: PatternSpec): PatternTerm[] {
  const lines: PatternTerm[] = [];
  for (const term of terms) {
    const keepsNewlines = !behavior.splitsAtNewlines || (freeSpace && isRegexSyntax(term.syntax));
    if (keepsNewlines || !term.text.includes('\n')) {
      if (term.text !== '' || term.origin === undefined || behavior.keepsListLinesVerbatim) lines.push(term);
      continue;
    }
    const texts = behavior.keepsListLinesVerbatim ? term.text.split('\n') : term.text.split(/\r?\n/).filter(Boolean);
    for (const text of texts.length > 0 ? texts : ['']) lines.push({ ...term, text });
  }
  return lines;
}

export function checkSize(terms: readonly PatternTerm[]): void {
  const lengthOf = (some: readonly PatternTerm[]): number => some.reduce((sum, { text }) => sum + text.length, 0);
  const refuse = (subject: string, limit: number): never => {
    throw new LimitError(`${subject} more than ${limit / 1e6} million characters`);
  };
  const total = lengthOf(terms);
  if (total <= MAX_PATTERN_LENGTH) return;
  const tooLong = terms.find(({ text }) => text.length > MAX_PATTERN_LENGTH);
  if (tooLong) refuse(`${tooLong.origin ? `${tooLong.origin}: ` : ''}the pattern has`, MAX_PATTERN_LENGTH);
  if (total > MAX_TOTAL_LENGTH) refuse('the patterns have', MAX_TOTAL_LENGTH);
  const regexes = terms.filter((term) => term.syntax !== 'fixed' && !isPlainRegex(term));
  if (lengthOf(regexes) > MAX_TOTAL_REGEX_LENGTH) refuse('the patterns with operators have', MAX_TOTAL_REGEX_LENGTH);
}

function lower(terms: readonly PatternTerm[], rules: Rules): Regex {
  checkSize(terms);
  const { behavior, unicode, terminator, normalizer } = rules;
  const crlf = behavior.crlfEndsLines && terminator === LF;
  const emptyMatches =
    behavior.alwaysCountsEmptyMatches || rules.emptyMatches || rules.extent === 'line' || asksForEmpty(terms);
  const branches: Branch[] = [];
  const groupNames: (string | undefined)[] = [undefined];
  const warnings = new Set<string>();
  let wordChars = namedClass('word', {
    usesLibcClasses: behavior.usesLibcClasses,
    unicode: unicode && !behavior.wordsUseAsciiBoundaries,
  });
  let spansLines = false;
  let namesCr = false;
  let prefersFirst = false;
  let languageRules: ParsedTerm['rules'];
  const options = { ...rules, mayDefineWords: terms.length === 1 && rules.extent !== 'word' };
  for (const [termIndex, term] of terms.entries()) {
    const groupsBefore = behavior.numbersGroupsPerPattern ? 0 : groupNames.length - 1;
    const parsed = parseTerm(normalizer ? composed(term) : term, options, groupsBefore);
    if (parsed.unicode && !unicode) return lower(terms, { ...rules, unicode: true });
    // A pattern of bytes that holds an LF may describe binary data, where no CR must be allowed before that.
    const knowsCrlf = crlf && (unicode || !parsed.spansLines);
    for (const { tree: given, negative } of parsed.branches) {
      const normalized = normalizer?.rewrite(given) ?? given;
      // A pattern file's negative patterns hide comments and strings, whatever stands beside those.
      const whole = negative && term.origin !== undefined ? normalized : applyExtent(normalized, term, rules);
      const tree = knowsCrlf ? withCrlfLineEnds(whole, parsed, { emptyMatches, fuzzy: rules.fuzzy }) : whole;
      branches.push({ tree, negative: negative || term.role === 'negative', term: termIndex });
    }
    parsed.groupNames.forEach((name, index) => (groupNames[groupsBefore + index + 1] ??= name));
    parsed.warnings?.forEach((warning) => warnings.add(warning));
    wordChars = parsed.wordChars ?? wordChars;
    languageRules ??= parsed.rules;
    spansLines ||= parsed.spansLines;
    namesCr ||= parsed.namesCr;
    prefersFirst ||= parsed.prefersFirst ?? false;
  }

  return {
    ...languageRules,
    branches,
    preference: prefersFirst ? 'first' : 'longest',
    unicode,
    wordChars: normalizer ? union(wordChars, normalizer.marks) : wordChars,
    marks: normalizer?.marks,
    emptyMatches,
    terminator,
    crlf,
    namesCr,
    spansLines,
    captures: rules.captures,
    groupNames,
    warnings: [...warnings],
  };
}

/** A letter and its accent must be one character to the parser, in `[é]` and in `é+`. */
function composed(term: PatternTerm): PatternTerm {
  return { ...term, text: term.text.normalize('NFC') };
}

/** Parses one term. An error gets the term's origin and a position in the text as the user wrote it. */
function parseTerm(term: PatternTerm, options: Rules, groupsBefore: number): ParsedTerm {
  const parser =
    (isPlainRegex(term) && !options.freeSpace ? undefined : options.parsers.get(term.syntax)) ?? parseFixed;
  const text = options.unicode || !/[^\0-\x7f]/.test(term.text) ? term.text : bytesOf(term.text).toString('latin1');
  try {
    return parser(text, options, groupsBefore, term.flags);
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    const before = text.slice(0, error.position);
    const position = options.unicode ? error.position : stringOf(Buffer.from(before, 'latin1')).length;
    throw new PatternError(term.origin ? `${term.origin}: ${error.message}` : error.message, term.text, position);
  }
}

/** An empty match counts even without -Y for a lone `.*`, a `RegExp`, and a pattern that is empty or anchored. */
function asksForEmpty(terms: readonly PatternTerm[]): boolean {
  const isDotStar = terms.length === 1 && terms[0].text === '.*' && terms[0].syntax !== 'fixed';
  return isDotStar || terms.some((term) => term.syntax === 'javascript' || isEmptyOrAnchored(term));
}

function isEmptyOrAnchored({ text, syntax }: PatternTerm): boolean {
  if (syntax === 'fixed' || text === '') return text === '';
  return !isRegexSyntax(syntax) || ANCHORED.test(text);
}

/** Applies -w or -x. */
function applyExtent(tree: Node, term: PatternTerm, { extent, behavior, terminator }: PatternSpec): Node {
  if (extent === 'line') return between('line-start', tree, 'line-end');
  if (behavior.emptyPatternMatchesWholeLine && term.text === '') return wholeLine(terminator);
  if (extent === 'any') return tree;
  if (behavior.wordsUseAsciiBoundaries) return between('word-boundary', tree, 'word-boundary');
  return between('no-word-before', tree, 'no-word-after');
}

function between(before: Assertion, tree: Node, after: Assertion): Node {
  return concat([assertion(before), ...(tree.kind === 'concat' ? tree.items : [tree]), assertion(after)]);
}

function wholeLine(terminator: number): Node {
  return concat([assertion('line-start'), repeat(char(complement(single(terminator))), 0, Infinity)]);
}
