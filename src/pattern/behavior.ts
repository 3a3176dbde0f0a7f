/** The rules on which the grep dialects differ when they read and match a pattern. Plain data. */
export type PatternBehavior = Readonly<typeof DEFAULT_PATTERN_BEHAVIOR>;

/** The rules that docs/patterns.md describes. Each comment says what holds if its rule is true. */
export const DEFAULT_PATTERN_BEHAVIOR = {
  /** ERE and BRE have escapes such as `\d` and `\n`, `(?...)` groups, lazy repeats and set operators. */
  hasRegexExtensions: true,
  /** In an ERE, an operator with nothing to apply to, or a `{` that starts no count, is not an error. */
  toleratesStrayOperators: false,
  /** Named classes have the members that the C library gives them, and invalid UTF-8 belongs to no class. */
  usesLibcClasses: false,
  /** In a Perl pattern, `\w` and the other classes know Unicode without `(*UCP)`, and marks are word characters. */
  perlClassesAreUnicode: true,
  /** A Perl pattern or a fixed string spans lines if it names a newline. Otherwise only `PatternSpec.multiline` lets it. */
  newlineSpansLines: true,
  /** CR LF is one line end, unless the pattern names the CR. */
  crlfEndsLines: true,

  /** The patterns are read as one, `(?:a)|(?:b)`, by ripgrep's rules. Only the rules on empty matches also apply. */
  joinsPatterns: false,
  /** A newline inside a pattern separates alternatives. */
  splitsAtNewlines: true,
  /** An empty line in a list of patterns is the empty pattern, and a CR at the end of a line is kept. */
  keepsListLinesVerbatim: false,
  /** Each pattern numbers its groups from 1, instead of continuing from the pattern before it. */
  numbersGroupsPerPattern: false,
  /** The match is that of the first pattern that matches in the line, not the leftmost of all. */
  triesPatternsInOrder: false,
  /** -w puts `\b` on both sides and knows only ASCII words, instead of forbidding a word character there. */
  wordsUseAsciiBoundaries: false,

  /** Empty matches count even without -Y. */
  alwaysCountsEmptyMatches: false,
  onlyFirstMatchMayBeEmpty: false,
  emptyPatternMatchesWholeLine: true,
  /** After an empty match the search moves on by one byte, even into a character. */
  emptyMatchesSplitCharacters: false,
};
