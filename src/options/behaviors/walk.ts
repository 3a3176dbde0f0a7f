import type { WalkBehavior } from '../../walk/spec.js';
import type { Settings } from '../settings.js';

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

const UGREP: FileChoiceBehavior = {
  expandsBraces: true,
  expandsGlobOperands: true,
  trimsDot: true,
  namesFilesWhenRecursive: true,
  searchesOutputWhenSafe: false,
  filtersRoots: true,
  reportsOutputFile: false,
  reportsBrokenLinks: false,
  reportsLoops: false,
};

const PCREGREP: FileChoiceBehavior = {
  ...UGREP,
  expandsBraces: false,
  expandsGlobOperands: false,
  trimsDot: false,
  namesFilesWhenRecursive: false,
};

const GNU: FileChoiceBehavior = {
  ...PCREGREP,
  searchesOutputWhenSafe: true,
  filtersRoots: false,
  reportsOutputFile: true,
  reportsBrokenLinks: true,
  reportsLoops: true,
};

export const WALK_BEHAVIORS: Readonly<Record<Settings['flavor'], FileChoiceBehavior>> = {
  ugrep: UGREP,
  gnu: GNU,
  pcregrep: PCREGREP,
};
