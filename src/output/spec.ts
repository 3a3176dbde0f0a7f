import type { OutputBehavior } from './behavior.js';
import type { RipgrepStyle } from './ripgrep/spec.js';

/** The five strings of --format-begin, -open, --format, -close and -end. */
export interface FormatStrings {
  readonly begin?: string;
  readonly open?: string;
  readonly match?: string;
  readonly close?: string;
  readonly end?: string;
}

export type Style =
  | { readonly kind: 'text' }
  | { readonly kind: 'jsonl' }
  /** One line of JSON for each result, which the library parses. */
  | { readonly kind: 'records' }
  | { readonly kind: 'json' | 'xml' | 'cpp' }
  | { readonly kind: 'csv'; readonly raw: boolean }
  | { readonly kind: 'format'; readonly strings: FormatStrings }
  | RipgrepStyle;

/** What pcregrep shows of each match, in place of its line. Group 0 is the whole match. */
export type PcregrepRows =
  | { readonly kind: 'groups'; readonly groups: readonly number[]; readonly separator: string }
  | { readonly kind: 'file-offsets' | 'line-offsets' };

/** filter's -N and --report. `patterns` are the terms of the regex, as they were typed. */
export type FilterRows =
  | { readonly kind: 'signs' }
  | { readonly kind: 'report'; readonly syntax: string; readonly patterns: readonly string[] };

/** Where colours come from, weakest first. All are unparsed. */
export interface ColorSpec {
  /** GREP_COLOR. */
  readonly matchVariable?: string;
  /** GREP_COLORS. Mistakes in it are ignored. */
  readonly variable?: string;
  /** --colors. */
  readonly option?: string;
}

/** How results are shown. Plain data. */
export interface OutputSpec {
  readonly behavior: OutputBehavior;
  readonly report: 'lines' | 'count' | 'files-with-matches' | 'files-without-match' | 'quiet';
  readonly style: Style;
  readonly binaryFiles: 'binary' | 'without-match' | 'text' | 'hex' | 'with-hex';
  /** The argument of --hexdump, unparsed; undefined when the option was not given. */
  readonly hexdump?: string;

  readonly withFilename: boolean;
  /** Show where a line stands in its document, such as `page 3`. */
  readonly place: boolean;
  /** Show the `name` of the function around each selected line, or `all` of it. */
  readonly functions?: 'name' | 'all';
  readonly lineNumber: boolean;
  readonly columnNumber: boolean;
  readonly byteOffset: boolean;
  readonly onlyMatching: boolean;
  readonly onlyLineNumber: boolean;
  readonly ungroup: boolean;
  /** -A and -B under -o, where they count columns and `SelectSpec` has no context. */
  readonly columnContext?: { readonly before: number; readonly after: number };
  readonly replace?: string;
  /** A dialect's own way to show lines in the text style. */
  readonly rows?: PcregrepRows | FilterRows;
  /** A match that spans lines gets one header, not one for each line: ugrep's --dotall and pcregrep's -M. */
  readonly wholeMatches?: boolean;

  readonly heading: boolean;
  readonly breaks: boolean;
  readonly tree: boolean;
  readonly initialTab: boolean;
  readonly nullAfterName: boolean;
  /** The byte that ends each line of output. */
  readonly terminator: number;
  /** --separator and --context-separator; undefined if not given. */
  readonly separator?: string;
  readonly contextSeparator?: string;
  /** Undefined when none is printed: without -A, -B or -C, or under --no-group-separator. */
  readonly groupSeparator?: string;
  readonly tabs: number;
  /** Lines are cut to this many columns; 0 for never. */
  readonly width: number;

  /** Undefined when colour is off. */
  readonly colors?: ColorSpec;
  /** The argument of --tag, unparsed. */
  readonly tag?: string;
  /** The argument of --hyperlink, unparsed, if it was given. */
  readonly hyperlink?: string;
  /** What is printed for each `/` of a path. */
  readonly pathSeparator: string;
  /** The absolute working directory, for hyperlinks. */
  readonly directory: string;
  /** The output goes to a terminal, so control characters in names are escaped. */
  readonly toTerminal: boolean;
  /** For -Q: a prefix for escape sequences and line numbers, as `marks.ts` describes. It turns hyperlinks off. */
  readonly marker?: string;
}
