import { DEFAULT_PATTERN_BEHAVIOR } from '../../pattern/behavior.js';
import type { Behavior } from './behavior.js';
import { UGREP_BEHAVIOR } from './ugrep.js';

export const RIPGREP_BEHAVIOR: Behavior = {
  pattern: {
    searchesPatternLibrary: false,
    fixedStringsSkipPatternFiles: false,
    matching: {
      ...DEFAULT_PATTERN_BEHAVIOR,
      joinsPatterns: true,
      keepsListLinesVerbatim: true,
      alwaysCountsEmptyMatches: true,
      emptyPatternMatchesWholeLine: false,
      emptyMatchesSplitCharacters: true,
    },
  },
  walk: {
    expandsBraces: false,
    expandsGlobOperands: false,
    trimsDot: false,
    namesFilesWhenRecursive: false,
    searchesOutputWhenSafe: false,
    filtersRoots: false,
    reportsOutputFile: false,
    reportsBrokenLinks: true,
    reportsLoops: true,
    failsOnLoops: true,
    searchesRootsOfAnySize: true,
    sortsAcrossFolders: true,
    dotsPathsInMessages: true,
  },
  input: { detectsEncoding: true, binaryRule: 'never' },
  output: {
    invertAppliesToFiles: false,
    onlyMatchingDropsEmpty: false,
    hasColumnContext: false,
    zeroContextSeparatesGroups: false,
    countsMatches: false,
    quietKeepsUnmatchedList: true,
    // ripgrep's output has printers of its own, which consult none of this.
    printing: UGREP_BEHAVIOR.output.printing,
  },
};
