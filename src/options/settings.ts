// The settings that options change, and their defaults.
import type { Filter, MagicLabel } from '../input/spec.js';
import type { FormatStrings, OutputSpec } from '../output/spec.js';
import type { Fuzziness, PatternSpec, PatternTerm, Syntax, SyntaxSpec } from '../pattern/spec.js';
import type { GlobRule, WalkSpec } from '../walk/spec.js';
import type { Behavior } from './behaviors/behavior.js';
import { UGREP_BEHAVIOR } from './behaviors/ugrep.js';

export type When = 'never' | 'always' | 'auto';

export type GivenPattern = Pick<PatternTerm, 'text' | 'role'>;

/** A file of globs: --include-from or --exclude-from. */
export interface GlobList {
  readonly file: string;
  readonly action: GlobRule['action'];
  readonly base?: GlobRule['base'];
}

export interface PatternSettings {
  /** The PATTERN operand: one more alternative of the first clause. */
  pattern?: string;
  /** -e and -N add to the last clause, and --and starts another. */
  clauses: GivenPattern[][];
  /** A --not was given without a pattern, so it applies to the next one. */
  negatesNext: boolean;
  patternFiles: string[];
  matchAll: boolean;
  syntax: Syntax;
  caseMode: PatternSpec['caseMode'];
  wholeWords: boolean;
  wholeLines: boolean;
  ascii: boolean;
  normalize: boolean;
  ignoreAccents: boolean;
  keepCase?: boolean;
  /** --in. */
  regions?: SyntaxSpec['regions'];
  definitions?: boolean;
  emptyMatches: boolean;
  dotAll: boolean;
  freeSpace: boolean;
  multiline: boolean;
  boolean: boolean;
  scope: PatternSpec['scope'];
  fuzzy?: Fuzziness;
  bestMatch: boolean;
}

export interface FileSettings {
  /** The FILE operands. */
  paths: string[];
  /** --from. */
  pathLists: string[];
  /** `list` searches the files of a directory, but not its subdirectories. */
  directories: 'list' | 'recurse' | 'skip' | 'read';
  follow: WalkSpec['follow'];
  /** The real path of a folder. A symbolic link that the walk finds is followed only if it leads to a place inside. */
  confineTo?: string;
  devices: WalkSpec['devices'];
  minDepth?: number;
  maxDepth?: number;
  hidden: boolean;
  /** Globs and files of globs, in the order given, since a later one can override an earlier one. */
  globs: (GlobRule | GlobList)[];
  globsIgnoreCase: boolean;
  /** A leading `!` or `^` excludes, here and in `magic`. */
  fileTypes: string[];
  magic: string[];
  ignoreFiles: string[];
  ignoreParents: boolean;
  minSize: number;
  maxSize: number;
  tracked: boolean;
  /** The REV of --changed; empty for its default. */
  changed?: string;
  /** --rev. */
  revision?: string;
  /** The WHEN of --newer and of --older, as written. */
  newer?: string;
  older?: string;
  /** The empty string stands for the file systems of the FILE operands. */
  includeFileSystems: string[];
  excludeFileSystems: string[];
  sort?: WalkSpec['sort'] | false;
  /** Undefined leaves it to UGREP_INDEX. */
  useIndex?: boolean;
  /** The number of threads; 0 chooses it automatically. */
  jobs: number;
}

export interface InputSettings {
  label: string;
  encoding?: string;
  nullData: boolean;
  binaryFiles: OutputSpec['binaryFiles'];
  hexdump?: string;
  decompress: boolean;
  /** Without -z, a compressed file is still read as its content if it is named, as `ug` does. */
  decompressNamed: boolean;
  zmax: number;
  filters: Filter[];
  magicLabels: MagicLabel[];
  documents: boolean;
}

export interface SelectSettings {
  invert: boolean;
  /** Undefined differs from 0, because GNU grep prints group separators even under -A0. */
  before?: number;
  after?: number;
  anyLine: boolean;
  minCount: number;
  maxCount: number;
  firstLine: number;
  lastLine: number;
  maxFiles: number;
  maxTotal: number;
}

/** A switch that is undefined was not given, so --pretty or the number of files decides it. */
export interface OutputSettings {
  count: boolean;
  list?: 'files-with-matches' | 'files-without-match';
  quiet: boolean;
  style: 'text' | 'json' | 'jsonl' | 'xml' | 'cpp' | 'csv' | 'raw-csv';
  format: FormatStrings;
  /** A format string. */
  replace?: string;
  /** `replace` came from --replace-text, so it has no fields and each `%` in it is doubled. */
  replaceIsLiteral: boolean;
  withFilename?: boolean;
  lineNumber?: boolean;
  columnNumber: boolean;
  byteOffset: boolean;
  place?: boolean;
  showFunction?: boolean;
  functionContext?: boolean;
  onlyMatching: boolean;
  onlyLineNumber: boolean;
  ungroup: boolean;
  heading?: boolean;
  breaks?: boolean;
  tree?: boolean;
  initialTab?: boolean;
  nullAfterName: boolean;
  separator?: string;
  contextSeparator?: string;
  pathSeparator?: string;
  groupSeparator: string | false;
  tabs: number;
  width: number | 'terminal';
  pretty: When;
  color?: When;
  colors?: string;
  tag?: string;
  hyperlink?: string;
}

/** What a command does around the search. Of these, only `pager` and `query` affect the plan. */
export interface CommandSettings {
  noMessages: boolean;
  /** Say on standard error what a search has left out. */
  hints: boolean;
  lineBuffered: boolean;
  stats: boolean;
  /** The empty string stands for the user's usual program, here and in `view`. */
  pager?: string;
  edit?: 'diff' | 'write';
  query: boolean;
  /** In tenths of a second. */
  delay?: number;
  split: boolean;
  confirm: boolean;
  view: string | false;
}

/** What the options say, before any file or variable is consulted. Plain data. */
export interface Settings
  extends PatternSettings, FileSettings, InputSettings, SelectSettings, OutputSettings, CommandSettings {
  /** What the dialect does where dialects differ. */
  behavior: Behavior;
}

/** The settings of `ugrep` with no options. */
// prettier-ignore
export function defaultSettings(): Settings {
  return {
    behavior: UGREP_BEHAVIOR,

    clauses: [[]], negatesNext: false, patternFiles: [], matchAll: false, syntax: 'ere', caseMode: 'sensitive',
    wholeWords: false, wholeLines: false, ascii: false, emptyMatches: false, dotAll: false, freeSpace: false,
    multiline: false, boolean: false, scope: 'lines', bestMatch: false, normalize: false, ignoreAccents: false,

    paths: [], pathLists: [], directories: 'list', follow: 'roots', devices: 'roots', hidden: false, globs: [],
    globsIgnoreCase: false, fileTypes: [], magic: [], ignoreFiles: [], ignoreParents: true, minSize: 0,
    maxSize: Infinity, tracked: false, includeFileSystems: [], excludeFileSystems: [], jobs: 0,

    label: '(standard input)', nullData: false, binaryFiles: 'binary', decompress: false, zmax: 1, filters: [],
    decompressNamed: false, magicLabels: [], documents: false,

    invert: false, anyLine: false, minCount: 0, maxCount: Infinity, firstLine: 1, lastLine: Infinity,
    maxFiles: Infinity, maxTotal: Infinity,

    count: false, quiet: false, style: 'text', format: {}, columnNumber: false, byteOffset: false, onlyMatching: false,
    onlyLineNumber: false, ungroup: false, nullAfterName: false, groupSeparator: '--', tabs: 8, width: 0,
    pretty: 'never', replaceIsLiteral: false,

    noMessages: false, hints: false, lineBuffered: false, stats: false, query: false, split: false, confirm: true,
    view: '',
  };
}
