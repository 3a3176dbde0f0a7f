export type ColorRole = 'path' | 'line' | 'column' | 'match' | 'highlight';

/** The escape sequences that start each colour. They are empty for a role without one. */
export type RoleColors = Readonly<Record<ColorRole, string>>;

/** A piece of a hyperlink's URL: fixed text, or a value that depends on the result. */
export type UrlItem = string | { readonly variable: 'path' | 'line' | 'column' };

/** What ripgrep's output needs beyond the common fields of an `OutputSpec`. Plain data. */
export interface RipgrepStyle {
  readonly kind: 'ripgrep';
  readonly mode: 'lines' | 'json' | 'count' | 'count-matches' | 'files-with-matches' | 'files-without-match' | 'quiet';
  /** The form of the totals that follow the results, if any do. */
  readonly stats?: 'text' | 'json';
  /** --vimgrep: a line is printed once for each of its matches. */
  readonly repeatsLines: boolean;
  readonly trimsIndent: boolean;
  /** In bytes; Infinity for no limit. */
  readonly maxColumns: number;
  readonly previewsLongLines: boolean;
  /** With `$1` and `${name}` unparsed. */
  readonly replacement?: string;
  /** Rows end in CR LF. */
  readonly crlf: boolean;
  /** The row between the lines of two files, without its end. */
  readonly fileSeparator?: string;
  /**
   * ripgrep would use several threads. It then puts the file separator before the statistics and a binary file's
   * notice too, ends it with LF alone, and does not count it as printed.
   */
  readonly isParallel: boolean;
  /** Undefined when colour is off. */
  readonly colors?: RoleColors;
  /** Empty for no hyperlinks. */
  readonly url: readonly UrlItem[];
}
