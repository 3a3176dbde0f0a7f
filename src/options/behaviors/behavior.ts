// The points on which the dialects differ. Each dialect has one row of these, in a file beside this one, and its settings
// carry that row. Code asks the row what to do, and never which dialect is running.
import type { InputSpec } from '../../input/spec.js';
import type { OutputBehavior } from '../../output/behavior.js';
import type { PatternBehavior } from '../../pattern/behavior.js';
import type { WalkBehavior } from '../../walk/spec.js';

/** Plain data. */
export interface Behavior {
  readonly pattern: PatternOptionBehavior;
  readonly walk: FileChoiceBehavior;
  readonly input: InputOptionBehavior;
  readonly output: OutputOptionBehavior;
}

/** How a dialect reads patterns and pattern files, and how it matches them. */
export interface PatternOptionBehavior {
  /** -f also looks in `GREP_PATH` and in the package's pattern library. */
  readonly searchesPatternLibrary: boolean;
  /** If there are other patterns, -F applies only to those, so that `-F name -f zap_comments` works. */
  readonly fixedStringsSkipPatternFiles: boolean;
  readonly matching: PatternBehavior;
}

/** How a dialect chooses files: what the walk needs to know, and what is settled before it starts. */
export interface FileChoiceBehavior extends WalkBehavior {
  /** `{a,b}` in a glob stands for `a` and for `b`. */
  readonly expandsBraces: boolean;
  /** An operand that names no file is expanded as a glob. */
  readonly expandsGlobOperands: boolean;
  /** Paths below the operand `.` are shown without `./`. */
  readonly trimsDot: boolean;
  /** File names are shown under -r even for one file, and operands that do not exist are not counted. */
  readonly namesFilesWhenRecursive: boolean;
  /** The output file is searched like any other if the output is too short to feed the search. */
  readonly searchesOutputWhenSafe: boolean;
}

/** How a dialect reads a file's bytes. */
export interface InputOptionBehavior {
  /** Byte order marks are honoured, and the encoding of other text is guessed. Otherwise bytes are searched as stored. */
  readonly detectsEncoding: boolean;
  /** What makes a file binary, unless an option says that none is. */
  readonly binaryRule: InputSpec['binaryRule'];
}

/** How a dialect reads the output options, and how it prints. */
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
