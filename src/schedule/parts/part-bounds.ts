import { readRange, type SeekableInput } from '../../input/input.js';
import type { SelectSpec } from '../../search/spec.js';
import { FIRST_PROBE_BYTES, MAX_PROBE_BYTES } from '../tuning.js';
import type { LinesPart } from './lines-part.js';

/** Offsets in a file, each the start of a line or the file's end. */
export interface PartBounds {
  /** A part's own lines. */
  readonly start: number;
  readonly end: number;
  /** The same, widened by the lines whose matches can make one of its own lines context. */
  readonly from: number;
  readonly to: number;
}

type ContextLines = Pick<SelectSpec, 'before' | 'after'>;

/** Finds where lines start by small reads, so that the part itself can be read straight into the searcher. */
export function findBounds(
  input: SeekableInput,
  { range }: LinesPart,
  context: ContextLines | undefined,
  terminator: number,
): PartBounds {
  const size = input.size();

  /** The offset after the `count`th terminator from `offset` on, or `limit`. */
  function forward(offset: number, count: number, limit: number): number {
    for (let probe = FIRST_PROBE_BYTES; count > 0 && offset < limit; probe = Math.min(2 * probe, MAX_PROBE_BYTES)) {
      const bytes = readRange(input, offset, Math.min(probe, limit - offset));
      if (bytes.length === 0) return limit;
      for (let at = -1; (at = bytes.indexOf(terminator, at + 1)) >= 0;) if (--count === 0) return offset + at + 1;
      offset += bytes.length;
    }
    return Math.min(offset, limit);
  }

  /** The offset after the `count`th terminator before `offset`, or 0. */
  function backward(offset: number, count: number): number {
    for (let probe = FIRST_PROBE_BYTES; offset > 0; probe = Math.min(2 * probe, MAX_PROBE_BYTES)) {
      const length = Math.min(probe, offset);
      offset -= length;
      const bytes = readRange(input, offset, length);
      for (let at = bytes.length; at > 0 && (at = bytes.lastIndexOf(terminator, at - 1)) >= 0;) {
        if (--count === 0) return offset + at + 1;
      }
    }
    return 0;
  }

  const limit = range.isLast ? size : Math.min(size, range.end);
  const start = range.start === 0 ? 0 : forward(range.start - 1, 1, limit);
  if (start >= limit) return { from: start, start, end: start, to: start };
  const end = forward(limit - 1, 1, size);
  if (context === undefined) return { from: start, start, end, to: end };
  // One extra line shows whether a gap precedes the part, and one extra terminator is that of the line just before it.
  return { from: backward(start, context.after + 2), start, end, to: forward(end, context.before, size) };
}
