/** Which lines of a source are reported. Plain data. A maximum that is not set is Infinity. */
export interface SelectSpec {
  readonly invert: boolean;
  /** Lines of context; both are Infinity under -y. */
  readonly before: number;
  readonly after: number;
  /** What -c, `minCount` and `maxCount` count. */
  readonly unit: 'lines' | 'matches';
  /** Lines are shown from the one that reaches this count. A source with a lower count shows nothing. */
  readonly minCount: number;
  readonly maxCount: number;
  /** No context is shown after the line that reaches `maxCount`. */
  readonly stopsAtMaxCount?: boolean;
  /**
   * In the context after the line that reaches `maxCount`, lines are still selected, but get no context of their own.
   */
  readonly selectsInTrailingContext?: boolean;
  /** After a selected line, the first line that is not selected ends the source. It may still be shown as context. */
  readonly stopsAtNonmatch?: boolean;
  /**
   * A match that ends right after a terminator does not reach the next line, which may start with an empty match.
   * Under -v, as `resumesAfterLastLine`.
   */
  readonly terminatorEndsMatch?: boolean;
  /**
   * As in pcregrep, a gap is reported even where the context after one line ends right at the context before the next.
   */
  readonly splitsAdjoiningContext?: boolean;
  /** pcregrep's -M: after a match that spans lines, the search goes on below its last line. */
  readonly resumesAfterLastLine?: boolean;
  /** pcregrep's -Mc: it goes on below the match's first line. This wins over `resumesAfterLastLine`. */
  readonly resumesAfterFirstLine?: boolean;
  /** For a pattern with `\A` or `\z`, an empty line follows the last terminator, so that an edit can insert there. */
  readonly hasLineAfterEnd?: boolean;
  /** -K, counted from 1. */
  readonly firstLine: number;
  readonly lastLine: number;
  /** Keep only each source's fuzzy matches of the lowest cost (-Zbest). */
  readonly bestOnly: boolean;
}

export function terminatorEndsMatch(select: SelectSpec): boolean {
  return select.terminatorEndsMatch === true || select.resumesAfterLastLine === true;
}
