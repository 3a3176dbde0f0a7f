// How each dialect reads the output options, and how it prints.
import type { OutputBehavior } from '../../output/behavior.js';
import type { Settings } from '../settings.js';

export interface OutputOptionBehavior {
  /** -v swaps -l and -L, and -v and -y turn off -o and -u. */
  readonly invertAppliesToFiles: boolean;
  /** -o and -u turn off -Y. */
  readonly onlyMatchingDropsEmpty: boolean;
  /** Under -o, the amounts of -A, -B and -C are columns around the match. */
  readonly hasColumnContext: boolean;
  /** -A0, -B0 and -C0 print group separators. */
  readonly zeroContextSeparatesGroups: boolean;
  /** With -u, and with -o for a count or a format, -c and -m count matches instead of lines. */
  readonly countsMatches: boolean;
  /** -qL has the exit status of -L. */
  readonly quietKeepsUnmatchedList: boolean;
  readonly printing: OutputBehavior;
}

export const OUTPUT_BEHAVIORS: Readonly<Record<Settings['flavor'], OutputOptionBehavior>> = {
  ugrep: {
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
  gnu: {
    invertAppliesToFiles: false,
onlyMatchingDropsEmpty: false,
    hasColumnContext: false,
    zeroContextSeparatesGroups: true,
    countsMatches: false,
    quietKeepsUnmatchedList: false,
    printing: {
      colors: {
        defaults: 'mt=01;31:fn=35:ln=32:bn=32:se=36',
        variableReplacesDefaults: false,
        specificMatchColorWins: false,
        erasesAfterSequence: true,
        resetParameters: '',
        alwaysResets: false,
        layersMatchOverLine: true,
      },
      emptyMatchesPrint: false,
      positionIsOfMatch: false,
      numberWidths: 'file-size',
      keepsLineEndings: false,
      terminatorEndsAllRows: false,
      separatesFiles: true,
      binaryNotice: 'errors',
      withholdsLinesWithNul: true,
      withholdsInvalidUtf8: true,
      listsSkippedBinaries: true,
      listingUnmatchedSucceeds: false,
    },
  },
  pcregrep: {
    invertAppliesToFiles: false,
onlyMatchingDropsEmpty: false,
    hasColumnContext: false,
    zeroContextSeparatesGroups: false,
    countsMatches: false,
    quietKeepsUnmatchedList: false,
    printing: {
      colors: {
        defaults: 'mt=1;31',
        variableReplacesDefaults: false,
        specificMatchColorWins: false,
        erasesAfterSequence: false,
        resetParameters: '00',
        alwaysResets: false,
        layersMatchOverLine: false,
      },
      emptyMatchesPrint: true,
      positionIsOfMatch: false,
      numberWidths: 'fixed',
      keepsLineEndings: true,
      terminatorEndsAllRows: false,
      separatesFiles: true,
      binaryNotice: 'output',
      withholdsLinesWithNul: false,
      withholdsInvalidUtf8: false,
      listsSkippedBinaries: false,
      listingUnmatchedSucceeds: true,
    },
  },
};

export function outputBehaviorOf(settings: Pick<Settings, 'flavor'>): OutputOptionBehavior {
  return OUTPUT_BEHAVIORS[settings.flavor];
}
