/** The exports of `assembly/`. A range runs from `from` up to, but not including, `to`. */
export interface Loops {
  /** These four are for the modules that the backtracker generates. The functions are as in `base/utf8.ts`. */
  readonly memory: WebAssembly.Memory;
  decodeAt(at: number): number;
  decodeBefore(start: number, at: number): number;
  encodedLength(char: number): number;

  /** The address of the first `byte`, or `to`. */
  findByte(from: number, to: number, byte: number): number;
  /** The address after the last `byte`, or `from`: for a terminator, where the line that holds `to` starts. */
  afterLastByte(from: number, to: number, byte: number): number;
  countByte(from: number, to: number, byte: number): number;
  /** Which of `HOLDS_NUL` and `HOLDS_NON_ASCII` are true of the range. */
  classifyBytes(from: number, to: number): number;
  /** Copies the range to `target` and returns the end of the copy. Up to 15 bytes after it are overwritten. */
  copy(target: number, from: number, to: number): number;

  /**
   * Sets a bit for each gram of the range in an index's filter, whose size is a power of two. It overwrites as many bytes
   * at `scratch`, and 64 after either.
   */
  markGrams(filter: number, size: number, from: number, to: number, scratch: number, hasLongGrams: boolean): void;

  /** Lists up to `wanted` of the range's lines at `slots`, and returns how many. */
  listEveryLine(from: number, to: number, terminator: number, slots: number, wanted: number): number;
  /** Lists the matching lines. The filter's scanner finds candidates, and the DFA checks those that are not certain. */
  listLinesByFilter(filter: number, dfa: number, from: number, to: number, slots: number, wanted: number): number;
  /** Lists the matching lines of the next `LANES` slices by the DFA alone, and stores where they end in `DFA_STOP`. */
  listLinesByDfa(dfa: number, from: number, to: number, slots: number): number;

  /** Lists up to `room` matches at `slots`, and returns how many. `start` is the start of the text. */
  listSpans(lister: number, start: number, from: number, to: number, slots: number, room: number): number;
  /** The same for the matches in `count` listed lines. */
  listSpansInLines(lister: number, lines: number, count: number, slots: number, room: number): number;
  /** The same for a pattern that is the one needle of a scanner. */
  listNeedles(scanner: number, length: number, from: number, to: number, slots: number, room: number): number;

  /** Prints listed lines by a printer's template at `target`, and returns where the output ends. */
  printLines(printer: number, slots: number, count: number, target: number): number;
  /** The same for the text from `from` to `to`, whose matches are listed. Either end may be inside a line. */
  printSpans(printer: number, slots: number, count: number, from: number, to: number, target: number): number;
  /** In how many lines the listed matches start. They have no groups, and those lines end before `to`. */
  countLinesOfSpans(slots: number, count: number, to: number, terminator: number): number;

  /** The anchor of the first needle that lies in the range, or `to`. */
  findNeedle(scanner: number, from: number, to: number): number;
  /**
   * Reduces to its LF each line that is not within `before` and `after` lines of a needle or of the range's ends. Returns
   * where the range now ends.
   */
  emptyLines(scanner: number, from: number, to: number, before: number, after: number): number;
  /** The index of the hash scanner's list for the key at an address. */
  listOfKey(scanner: number, at: number): number;
  /** Adds the key at an address to the hash scanner's filter. */
  markKey(scanner: number, at: number): void;

  /**
   * Runs a DFA from `from` and returns where its last match ended, or 0. `before` and `after` are the characters around
   * the text from `start` to `end`; `after` is -1 if it is unknown. From `idleStopFrom` on, the run also stops when no
   * match is in progress. An `entry` other than 0 resumes an earlier run.
   */
  findEnd(
    dfa: number,
    start: number,
    end: number,
    before: number,
    after: number,
    from: number,
    idleStopFrom: number,
    entry: number,
  ): number;
  /** Runs a DFA backwards from `to` as far as `from`, and returns where its last match was, or `to`. */
  findStart(dfa: number, start: number, end: number, before: number, after: number, from: number, to: number): number;

  /** Turns all of the range but its line ends into spaces. */
  blank(from: number, to: number): void;
  /** The first byte that is not between the tab and the space, or `to`. */
  skipBlanks(from: number, to: number): number;
  /** The closer for the bracket at `from`. It is `to` if there is none, or a brace bars the way. */
  findCloser(from: number, to: number, closer: number, passesBraces: boolean): number;

  /** Escapes the range by a quoting's table, and returns the end of the result. Up to 15 bytes more are overwritten. */
  printQuoted(target: number, from: number, to: number, quoting: number): number;
  /** The column, from 0, after printing the range at `column`, with a tab stop every `tabs` columns. */
  advanceColumn(column: number, from: number, to: number, tabs: number): number;
}
