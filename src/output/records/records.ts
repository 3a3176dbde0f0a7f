// The results that the library gives.

/** A piece of a hit's `text`, with indexes as `slice` takes them. */
export interface Span {
  start: number;
  end: number;
  text: string;
}

export interface HitMatch extends Span {
  /** Only if the hit is `truncated`: the match's index in the whole line. */
  column?: number;
  /** Only if the pattern has groups: group 1 is at index 0, and a group that took no part is null. */
  captures?: (Span | null)[];
  /** Only if the pattern has named groups. */
  groups?: Record<string, Span | null>;
}

export interface ContextLine {
  /** Counted from 1. */
  line: number;
  /** How many bytes come before the line: in the file if that is UTF-8, and else in its text as UTF-8. */
  offset: number;
  /** Without the line's end. A byte that is not valid UTF-8 is U+FFFD. */
  text: string;
  /** `maxColumns` has cut the text. In a hit, `…` stands between the parts that are kept. */
  truncated?: true;
}

export interface Origin {
  path: string;
  /** The name inside the archive at `path`. Names in nested archives are joined by `:`. */
  member?: string;
}

/** A selected line; or several, if a match runs on from one to the next. */
export interface Hit extends Origin, ContextLine {
  /** Where the line stands in a document, such as `page 3` or `Costs!7`. */
  place?: string;
  /** Under `showFunction` or `functionContext`, the line that names the function, class or section around the hit. */
  function?: { line: number; text: string };
  /** Empty if the line is selected for lacking a match, as under `invert`. */
  matches: HitMatch[];
  /** How many more matches the line has, for which `maxColumns` left no room. */
  omittedMatches?: number;
  /** The context that was asked for. It stops short of any other hit. */
  before: ContextLine[];
  after: ContextLine[];
  /** A binary file has one hit, with the place of its first match, and no text or matches. */
  binary?: true;
}

export interface FileCount extends Origin {
  count: number;
}
