// Runs a list of scanners. Each returns the anchor of the first needle that it finds in its range, or the range's end.
import { scanHashes } from './hashes';
import { MAX_NEEDLE_LENGTH, NIBBLES, PROBES, SCANNER_KIND, SCANNER_NEXT, SCANNER_SKIPS_ASCII, SHAPE } from './layout';
import { scanNibbles } from './nibbles';
import { scanProbes } from './probes';
import { scanShape } from './shapes';
import { setText } from './verify';

/**
 * Several scanners read the text one segment at a time. Segments start small, because reading past another scanner's
 * hit is wasted. Their sizes are even, so a scanner with a stride of 2 stays aligned.
 */
const FIRST_SEGMENT_BYTES: usize = 512;
const MAX_SEGMENT_BYTES: usize = 8192;

function scan(scanner: usize, from: usize, to: usize): usize {
  const kind = load<i32>(scanner, SCANNER_KIND);
  if (kind === PROBES) return scanProbes(scanner, from, to);
  if (kind === SHAPE) return scanShape(scanner, from, to);
  return kind === NIBBLES ? scanNibbles(scanner, from, to) : scanHashes(scanner, from, to);
}

/** It may read past `to`, so it can return false for a range that is ASCII. */
function isSurelyAscii(from: usize, to: usize): bool {
  let bits = i8x16.splat(0);
  for (let at = from; at < to; at += 64) {
    const low = v128.or(v128.load(at), v128.load(at, 16));
    bits = v128.or(bits, v128.or(low, v128.or(v128.load(at, 32), v128.load(at, 48))));
  }
  return !i8x16.bitmask(bits);
}

export function findNeedle(first: usize, from: usize, to: usize): usize {
  setText(from, to, false);
  return inline.always(runScanners(first, from, to));
}

/** As `findNeedle`, after `setText`. */
export function runScanners(first: usize, from: usize, to: usize): usize {
  if (!load<usize>(first, SCANNER_NEXT)) return scan(first, from, to);
  for (let at = from, size = FIRST_SEGMENT_BYTES; at < to; at += size, size = min(2 * size, MAX_SEGMENT_BYTES)) {
    const segmentEnd = min(to, at + size);
    let anchor = segmentEnd;
    for (let scanner = first; scanner; scanner = load<usize>(scanner, SCANNER_NEXT)) {
      if (load<u32>(scanner, SCANNER_SKIPS_ASCII) && isSurelyAscii(at - MAX_NEEDLE_LENGTH, anchor + MAX_NEEDLE_LENGTH))
        break;
      anchor = scan(scanner, at, anchor);
    }
    if (anchor < segmentEnd) return anchor;
  }
  return to;
}
