// The points on which the output of ugrep, GNU grep and pcregrep differs. The option layer has each dialect's values.

export interface ColorBehavior {
  /** The default colours, in the syntax of GREP_COLORS. */
  readonly defaults: string;
  /** GREP_COLORS replaces all the defaults, not only those that it names. */
  readonly variableReplacesDefaults: boolean;
  /** `ms` and `mc` win over `mt` wherever they stand. Otherwise the last one wins. */
  readonly specificMatchColorWins: boolean;
  /** Each colour sequence is followed by the one that erases the rest of the row. */
  readonly erasesAfterSequence: boolean;
  /** The SGR parameters that end a colour. */
  readonly resetParameters: string;
  /** Text without a colour is followed by a reset too, and the notice for a binary file starts with one. */
  readonly alwaysResets: boolean;
  /** The colour of a match is set on top of the line's, with no reset between them. */
  readonly layersMatchOverLine: boolean;
}

export interface OutputBehavior {
  readonly colors: ColorBehavior;
  /** An empty match gets a row under -o, and colour codes on an empty line. */
  readonly emptyMatchesPrint: boolean;
  /** -b and -k give the position of a line's first match, not that of the line. */
  readonly positionIsOfMatch: boolean;
  /** -T pads numbers to fixed widths, or to the digits of the file's size. The latter puts no tab on an empty line. */
  readonly numberWidths: 'fixed' | 'file-size';
  /** A line ends as it did in the input, so a last line may have no terminator. */
  readonly keepsLineEndings: boolean;
  /** Under --null-data, counts, names and separators end in a NUL as lines do. */
  readonly terminatorEndsAllRows: boolean;
  /** The group separator also stands between files. */
  readonly separatesFiles: boolean;

  /** Where the notice goes that a binary file matches. */
  readonly binaryNotice: 'output' | 'errors';
  /** A line with a NUL makes the rest of a file binary, though the file began as text. */
  readonly withholdsLinesWithNul: boolean;
  /** A line that is not valid UTF-8 is not printed, and is reported as binary. */
  readonly withholdsInvalidUtf8: boolean;
  /** Under -I a binary file counts as a file without matches, so -L and -c list it. */
  readonly listsSkippedBinaries: boolean;
  /** -L succeeds when it lists a file, not when a line is selected. */
  readonly listingUnmatchedSucceeds: boolean;
}
