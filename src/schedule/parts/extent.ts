import { fstatSync } from 'node:fs';
import { readAt } from '../../input/descriptor.js';
import type { SelectSpec } from '../../search/spec.js';
import type { LinesPart } from './lines-part.js';

/** Offsets in a file, each the start of a line or the file's end. */
export interface Extent {
  /** A part's own lines. */
  readonly start: number;
  readonly end: number;
  /** With the lines around them whose matches decide which of its own are context, and where gaps are. */
  readonly from: number;
  readonly to: number;
}

export type Context = Pick<SelectSpec, 'before' | 'after'>;

const FIRST_PROBE_BYTES = 1 << 10;
const LARGEST_PROBE_BYTES = 256 << 10;

/** Finds where lines start by small reads, so that the part itself can be read straight into the searcher. */
export function findExtent(
  descriptor: number,
  { range }: LinesPart,
  context: Context | undefined,
  terminator: number,
): Extent {
  const { size } = fstatSync(descriptor);

  /** The offset after the `count`th terminator from `offset` on, or `limit`. */
  function forward(offset: number, count: number, limit: number): number {
    for (let probe = FIRST_PROBE_BYTES; count > 0 && offset < limit; probe = Math.min(2 * probe, LARGEST_PROBE_BYTES)) {
      const bytes = readAt(descriptor, offset, Math.min(probe, limit - offset));
      if (bytes.length === 0) return limit;
      for (let at = -1; (at = bytes.indexOf(terminator, at + 1)) >= 0;) if (--count === 0) return offset + at + 1;
      offset += bytes.length;
    }
    return Math.min(offset, limit);
  }

  /** The offset after the `count`th terminator before `offset`, or 0. */
  function backward(offset: number, count: number): number {
    for (let probe = FIRST_PROBE_BYTES; offset > 0; probe = Math.min(2 * probe, LARGEST_PROBE_BYTES)) {
      const length = Math.min(probe, offset);
      offset -= length;
      const bytes = readAt(descriptor, offset, length);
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
  // The line before its first may be context too, and the terminator of that line is the first one met.
  return { from: backward(start, context.after + 2), start, end, to: forward(end, context.before, size) };
}
