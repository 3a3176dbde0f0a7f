/** Bits in the result of `survey`. */
export const HOLDS_NUL = 1;
export const HOLDS_NON_ASCII = 2;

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
}
