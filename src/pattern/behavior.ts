/** The rules on which the grep dialects differ when they read and match a pattern. Plain data. */
export interface PatternBehavior {
  /** ERE and BRE have escapes such as `\d` and `\n`, `(?...)` groups, lazy repeats and set operators. */
  readonly hasRegexExtensions: boolean;
  /** In an ERE, an operator with nothing to apply to, or a `{` that starts no count, is not an error. */
  readonly toleratesStrayOperators: boolean;
  /** Named classes have the members that the C library gives them, and invalid UTF-8 belongs to no class. */
  readonly usesLibcClasses: boolean;
  /** In a Perl pattern, `\w` and the other classes know Unicode without `(*UCP)`, and marks are word characters. */
  readonly perlClassesAreUnicode: boolean;
  /** A Perl pattern or a fixed string spans lines if it names a newline. Otherwise only `PatternSpec.multiline` lets it. */
  readonly newlineSpansLines: boolean;
  /** CR LF is one line end, unless the pattern names the CR. */
  readonly crlfEndsLines: boolean;

  /** The patterns are read as one, `(?:a)|(?:b)`, by ripgrep's rules. Only the rules on empty matches also apply. */
  readonly joinsPatterns: boolean;
  /** A newline inside a pattern separates alternatives. */
  readonly splitsAtNewlines: boolean;
  /** An empty line in a list of patterns is the empty pattern, and a CR at the end of a line is kept. */
  readonly keepsListLinesVerbatim: boolean;
  /** Each pattern numbers its groups from 1, instead of continuing from the pattern before it. */
  readonly numbersGroupsPerPattern: boolean;
  /** The match is that of the first pattern that matches in the line, not the leftmost of all. */
  readonly triesPatternsInOrder: boolean;
  /** -w puts `\b` on both sides and knows only ASCII words, instead of forbidding a word character there. */
  readonly wordsUseAsciiBoundaries: boolean;

  /** Empty matches count even without -Y. */
  readonly alwaysCountsEmptyMatches: boolean;
  readonly onlyFirstMatchMayBeEmpty: boolean;
  readonly emptyPatternMatchesWholeLine: boolean;
  /** After an empty match the search moves on by one byte, even into a character. */
  readonly emptyMatchesSplitCharacters: boolean;
}

/** The rules that docs/patterns.md describes. */
export const DEFAULT_PATTERN_BEHAVIOR: PatternBehavior = {
  hasRegexExtensions: true,
  toleratesStrayOperators: false,
  usesLibcClasses: false,
  perlClassesAreUnicode: true,
  newlineSpansLines: true,
  crlfEndsLines: true,
  joinsPatterns: false,
  splitsAtNewlines: true,
  keepsListLinesVerbatim: false,
  numbersGroupsPerPattern: false,
  triesPatternsInOrder: false,
  wordsUseAsciiBoundaries: false,
  alwaysCountsEmptyMatches: false,
  onlyFirstMatchMayBeEmpty: false,
  emptyPatternMatchesWholeLine: true,
  emptyMatchesSplitCharacters: false,
};
