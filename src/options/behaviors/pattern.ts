// How each dialect reads patterns and pattern files, and how it matches them.
import { DEFAULT_PATTERN_BEHAVIOR, type PatternBehavior } from '../../pattern/behavior.js';
import type { Settings } from '../settings.js';

export interface PatternOptionBehavior {
  /** -f also looks in `GREP_PATH` and in the package's pattern library. */
  readonly searchesPatternLibrary: boolean;
  /** If there are other patterns, -F applies only to those, so that `-F name -f zap_comments` works. */
  readonly fixedStringsSkipPatternFiles: boolean;
  readonly matching: PatternBehavior;
}

export const PATTERN_BEHAVIORS: Readonly<Record<Settings['flavor'], PatternOptionBehavior>> = {
  ugrep: { searchesPatternLibrary: true, fixedStringsSkipPatternFiles: true, matching: DEFAULT_PATTERN_BEHAVIOR },
  gnu: {
    searchesPatternLibrary: false,
    fixedStringsSkipPatternFiles: false,
    matching: {
      ...DEFAULT_PATTERN_BEHAVIOR,
      hasRegexExtensions: false,
      toleratesStrayOperators: true,
      usesLibcClasses: true,
      perlClassesAreUnicode: false,
      perlNewlineSpansLines: false,
      crlfEndsLines: false,
      keepsListLinesVerbatim: true,
      alwaysCountsEmptyMatches: true,
      emptyPatternMatchesWholeLine: false,
    },
  },
  pcregrep: {
    searchesPatternLibrary: false,
    fixedStringsSkipPatternFiles: false,
    matching: {
      ...DEFAULT_PATTERN_BEHAVIOR,
      perlClassesAreUnicode: false,
      perlNewlineSpansLines: false,
      crlfEndsLines: false,
      splitsAtNewlines: false,
      numbersGroupsPerPattern: true,
      triesPatternsInOrder: true,
      wordsUseAsciiBoundaries: true,
      alwaysCountsEmptyMatches: true,
      onlyFirstMatchMayBeEmpty: true,
      emptyPatternMatchesWholeLine: false,
    },
  },
};

export function patternBehaviorOf(settings: Pick<Settings, 'flavor'>): PatternOptionBehavior {
  return PATTERN_BEHAVIORS[settings.flavor];
}
