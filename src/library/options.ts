// The library's options: the command's long flags in camelCase. docs/options.md has the details of each.

import type { LeftOut } from '../base/left-out.js';

/** A flag that may be given several times. */
type Many = string | readonly string[];

/** A pattern, or several of which any may match. A `RegExp` means what it means in JavaScript. */
export type Pattern = string | RegExp | readonly (string | RegExp)[];

export interface MemoryFile {
  /** Relative to `cwd` unless absolute. No such file need exist. */
  readonly path: string;
  /** Bytes are decoded as a file's would be. */
  readonly content: string | Uint8Array;
}

export interface SearchWarning {
  /** The file, as results name it. */
  readonly path: string;
  readonly message: string;
}

export interface SearchSummary {
  /** Each member of an archive counts as a file. */
  readonly filesSearched: number;
  readonly filesMatched: number;
  readonly leftOut: LeftOut;
  /** It has reached `maxTotal` or `maxFiles`, so there may be more. */
  readonly stoppedEarly: boolean;
}

/** Which files are taken, and in what order. */
export interface FileOptions {
  /** Files, directories and globs. The default is the working directory; an empty list is no files. */
  paths?: Many;
  /** What relative paths start from, in options and in results. The default is the process's working directory. */
  cwd?: string;
  /** Stops all work, and makes the loop over the results throw the signal's reason. */
  signal?: AbortSignal;
  /** Called for each file that cannot be read, in order with the results. The default is one process warning. */
  onWarning?: (warning: SearchWarning) => void;
  /** Called after the last result, unless the loop has ended before that. */
  onSummary?: (summary: SearchSummary) => void;
  /**
   * Files held in memory, such as an editor's unsaved buffers. Only these are searched, unless `paths` is given: then they
   * take the place of the files on disk. `true` is the flag instead: a query's conditions may be met anywhere in a file.
   */
  files?: readonly MemoryFile[] | boolean;

  /** True by default. If false, only the files directly in a directory are taken. */
  recursive?: boolean;
  /** Follow all symbolic links. */
  dereferenceRecursive?: boolean;
  /** Follow symbolic links to files. */
  dereferenceFiles?: boolean;
  /** Follow no symbolic link, not even one in `paths`. */
  noDereference?: boolean;
  /** A maximum, or `'MIN,MAX'`. A directory's own files are at depth 1. */
  depth?: number | string;
  minDepth?: number;
  maxDepth?: number;
  directories?: 'skip' | 'read' | 'recurse' | 'dereference-recurse';
  devices?: 'skip' | 'read';
  /** Files that list more paths, one a line. */
  from?: Many;
  includeFs?: boolean | Many;
  excludeFs?: boolean | Many;
  /** By name unless another key is given; `r` in front reverses. If false, the order is the file system's. */
  sort?: boolean | `${'' | 'r'}${'name' | 'size' | 'used' | 'changed' | 'created' | 'best' | 'list'}`;
  /** Names such as `'ts'` or `'python'`; `ug -tlist` shows them all. A leading `!` excludes. */
  fileType?: Many;
  fileExtension?: Many;
  /** Globs as in gitignore. A leading `!` excludes. */
  glob?: Many;
  iglob?: Many;
  globIgnoreCase?: boolean;
  include?: Many;
  exclude?: Many;
  includeDir?: Many;
  excludeDir?: Many;
  includeFrom?: Many;
  excludeFrom?: Many;
  /** Patterns for a file's first bytes. */
  fileMagic?: Many;
  /** Obey `.gitignore` as git does, or the files of these names. */
  ignoreFiles?: boolean | Many;
  noIgnoreParent?: boolean;
  hidden?: boolean;
  /** In bytes, or with a unit: `'2mb'`. */
  minSize?: number | string;
  maxSize?: number | string;
  /** By modification time: an age such as `'2d'`, a date, or a file to compare with. */
  newer?: string | Date;
  older?: string | Date;
  /** Only the files that git tracks. */
  tracked?: boolean;
  /** Only the files that differ from a commit, by default `HEAD`, and new ones. */
  changed?: boolean | string;
  /** The files of this commit, with paths such as `HEAD:a.ts`. */
  rev?: string;
  /** Stop after this many files have had results. */
  maxFiles?: number;
}

/** What matches, and how files are read. */
export interface MatchOptions extends FileOptions {
  /** Text, bytes or a stream to search instead of files. To search both, put `'-'` for it in `paths`. */
  input?: string | Uint8Array | AsyncIterable<Uint8Array | string>;
  /** The path that results give for `input`. */
  label?: string;

  /** More patterns, any of which may match. */
  regexp?: Pattern;
  /** Files of more patterns, one a line. */
  file?: Many;
  /** Patterns whose absence selects a line too. */
  not?: Pattern;
  /** Patterns whose matches are passed over. */
  negRegexp?: Pattern;
  /** Patterns that must match as well. */
  and?: Pattern;
  /** Patterns that must not match. */
  andnot?: Pattern;
  /** Patterns are Boolean queries: `'foo bar|baz -qux'`. */
  bool?: boolean;
  /** Both `bool` and `files`. */
  boolFiles?: boolean;
  /** This is the default syntax. */
  extendedRegexp?: boolean;
  fixedStrings?: boolean;
  basicRegexp?: boolean;
  perlRegexp?: boolean;
  syntax?: 'ere' | 'bre' | 'fixed' | 'pcre' | 'glob' | 'multilog' | 'loki';
  /** Ignore case unless a pattern has a capital letter. */
  smartCase?: boolean;
  ignoreCase?: boolean;
  /** Match composed and decomposed text alike. */
  normalize?: boolean;
  /** Let `resume` find `résumé`. */
  ignoreAccents?: boolean;
  /** Find an identifier in each spelling: `userId`, `USER_ID` and so on. A replacement takes the spelling of its match. */
  keepCase?: boolean;
  /** Keep the matches that start in `'code'`, `'comments'` or `'strings'`. Files in other languages are passed over. */
  in?: Many;
  /** Keep the matches in the name of a function, class, type or top-level constant, where it is defined. */
  definitions?: boolean;
  wordRegexp?: boolean;
  lineRegexp?: boolean;
  invertMatch?: boolean;
  /** Match bytes instead of Unicode characters. */
  ascii?: boolean;
  /** Count a match of no characters. */
  empty?: boolean;
  dotall?: boolean;
  freeSpace?: boolean;
  /** The most errors in a match; `true` is 1. A string can limit their kinds: `'+-2'`. */
  fuzzy?: boolean | number | string;
  bestMatch?: boolean;

  /** Bounds on the matching lines of each file. */
  minCount?: number;
  maxCount?: number;
  /** Stop the whole search after this many matching lines. */
  maxTotal?: number;
  /** The lines to search in each file: `'MIN,MAX'`. */
  range?: string;
  minLine?: number;
  maxLine?: number;

  /** Search inside archives and compressed files, to `zmax` levels. */
  decompress?: boolean;
  zmax?: number;
  /** Read PDFs, office files and e-books as their text, as `ug+` does. */
  documents?: boolean;
  /** Programs that turn files into text: `'pdf:pdftotext % -'`. */
  filter?: Many;
  filterMagicLabel?: Many;
  encoding?: string;
  /** NUL ends a line. */
  nullData?: boolean;
  /** Skip binary files. */
  ignoreBinary?: boolean;
  /** Take binary files as text. */
  text?: boolean;
  binaryFiles?: 'binary' | 'without-match' | 'text';
  /** Skip the files that an index made by `ugrep-indexer` rules out. */
  index?: boolean;
  /** The most threads that search. */
  jobs?: number;
}

export interface SearchOptions extends MatchOptions {
  /** How many lines each hit has in `before` and in `after`. */
  context?: number;
  beforeContext?: number;
  afterContext?: number;
  /** With `documents`, give each hit in a PDF, presentation or spreadsheet its `place`. */
  place?: boolean;
  /** Give each hit in source code or Markdown its `function`. */
  showFunction?: boolean;
  /** As `showFunction`, and the rest of the function is in the hits' `before` and `after`. */
  functionContext?: boolean;
  /** The most characters in the `text` of a hit or of its context. A longer hit is cut to the parts around its matches. */
  maxColumns?: number;
}

export interface SearchFilesOptions extends MatchOptions {
  /** Give the files that do not match instead. */
  filesWithoutMatch?: boolean;
}

export interface CountOptions extends MatchOptions {
  /** Count matches instead of lines. */
  onlyMatching?: boolean;
}

export interface ReplaceOptions extends Omit<MatchOptions, 'input' | 'label' | 'invertMatch' | 'rev'> {
  /** Change the files. Otherwise only the diffs are made. */
  write?: boolean;
}
