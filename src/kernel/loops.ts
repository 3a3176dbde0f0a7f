/** The exports of `assembly/`. A range runs from `from` up to, but not including, `to`. */
export interface Loops {
  /** The address of the first `byte`, or `to`. */
  findByte(from: number, to: number, byte: number): number;
  /** The address after the last `byte`, or `from`: for a terminator, where the line that holds `to` starts. */
  afterLastByte(from: number, to: number, byte: number): number;
  countByte(from: number, to: number, byte: number): number;
  /** Which of `HOLDS_NUL` and `HOLDS_NON_ASCII` are true of the range. */
  survey(from: number, to: number): number;
  /** Copies the range to `target` and returns the end of the copy. Up to 15 bytes after it are overwritten. */
  copy(target: number, from: number, to: number): number;
  /** Writes little-endian UTF-16 as UTF-8, half a pair as U+FFFD, and returns the end. It overwrites one byte more. */
  fromUtf16(target: number, from: number, to: number): number;

  /** Lists up to `wanted` of the range's lines at `slots`, and returns how many. The next two list matching ones. */
  listEveryLine(from: number, to: number, terminator: number, slots: number, wanted: number): number;
  /** The DFA judges the lines whose find is not certain. */
  listLinesByFilter(filter: number, dfa: number, from: number, to: number, slots: number, wanted: number): number;
  /** Reads one slice in each of `LANES`, and leaves their end in `DFA_STOP`. */
  listLinesByDfa(dfa: number, from: number, to: number, slots: number): number;
  /** Prints as many of `count` listed lines as fit between `target` and `limit`, and returns how many. */
  printLines(form: number, slots: number, count: number, firstNumber: number, target: number, limit: number): number;

  /** The anchor of the first needle that lies in the range, or `to`. */
  findNeedle(scanner: number, from: number, to: number): number;
  /** The number of the list, in a scanner by hashes, for the window that stands at an address. */
  listOfKey(scanner: number, at: number): number;
  /** Has that scanner look at the list wherever this window stands. */
  markKey(scanner: number, at: number): void;

  /**
   * Runs a DFA from `from` and returns where its last match ended, or 0. The text from `start` to `end` is taken to
   * stand between the characters `before` and `after`; -1 says that `after` is not known. From `idleStopFrom` on, the run
   * also stops when no match is under way. An `entry` other than 0 carries on an earlier run.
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

  /**
   * Copies printable ASCII other than the four bytes packed in `stops`, and returns where in the range that ends.
   * Up to 15 bytes after the copy are overwritten.
   */
  copyPlain(target: number, from: number, to: number, stops: number): number;
  /** The column, counted from 0, that the characters of the range lead to from `column`, with a stop every `tabs`. */
  advanceColumn(column: number, from: number, to: number, tabs: number): number;
}
