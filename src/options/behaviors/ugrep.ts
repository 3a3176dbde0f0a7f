import { DEFAULT_PATTERN_BEHAVIOR } from '../../pattern/behavior.js';
import type { Behavior } from './behavior.js';

export const UGREP_BEHAVIOR: Behavior = {
  pattern: { searchesPatternLibrary: true, fixedStringsSkipPatternFiles: true, matching: DEFAULT_PATTERN_BEHAVIOR },
  walk: {
    expandsBraces: true,
    expandsGlobOperands: true,
    trimsDot: true,
    namesFilesWhenRecursive: true,
    searchesOutputWhenSafe: false,
    filtersRoots: true,
    reportsOutputFile: false,
    reportsBrokenLinks: false,
    reportsLoops: false,
  },
  input: { detectsEncoding: true, binaryRule: 'content' },
  output: {
    invertAppliesToFiles: true,
    onlyMatchingDropsEmpty: true,
    hasColumnContext: true,
    zeroContextSeparatesGroups: false,
    countsMatches: true,
    quietKeepsUnmatchedList: true,
    printing: {
      colors: {
        defaults: 'cx=33:mt=1;31:fn=1;35:ln=1;32:cn=1;32:bn=1;32:se=36:qp=1;32:qe=1;37;41:qm=1;32:ql=36:qb=1;35',
        variableReplacesDefaults: true,
        specificMatchColorWins: true,
        erasesAfterSequence: false,
        resetParameters: '',
        alwaysResets: true,
        layersMatchOverLine: false,
      },
      emptyMatchesPrint: true,
      positionIsOfMatch: true,
      numberWidths: 'fixed',
      keepsLineEndings: false,
      terminatorEndsAllRows: true,
      separatesFiles: false,
      binaryNotice: 'output',
      withholdsLinesWithNul: true,
      withholdsInvalidUtf8: false,
      listsSkippedBinaries: false,
      listingUnmatchedSucceeds: true,
    },
  },
};
