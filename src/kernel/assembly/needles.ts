// Finds literals. Each scanner returns the first anchor in its range at which a whole needle stands, or else the end.
import { scanHashes } from './hashes';
import { NIBBLES, PROBES, SCANNER_KIND, SCANNER_NEXT, SCANNER_SKIPS_ASCII, SHAPE } from './layout';
import { scanNibbles } from './nibbles';
import { scanProbes } from './probes';
import { scanShape } from './shapes';
import { setText } from './verify';

/**
 * Several scanners take turns. Those start short, since what one reads beyond another's find is wasted. Their lengths
 * are even, so a scanner that reads every second byte keeps its step.
 */
const FIRST_SEGMENT_BYTES: usize = 512;
const MAX_SEGMENT_BYTES: usize = 8192;

function scan(scanner: usize, from: usize, to: usize): usize {
  const kind = load<i32>(scanner, SCANNER_KIND);
  if (kind === PROBES) return scanProbes(scanner, from, to);
  if (kind === SHAPE) return scanShape(scanner, from, to);
  return kind === NIBBLES ? scanNibbles(scanner, from, to) : scanHashes(scanner, from, to);
}

/** It may look beyond the range. */
function isSurelyAscii(from: usize, to: usize): bool {
  let bits = i8x16.splat(0);
  for (let at = from; at < to; at += 64) {
    const low = v128.or(v128.load(at), v128.load(at, 16));
    bits = v128.or(bits, v128.or(low, v128.or(v128.load(at, 32), v128.load(at, 48))));
  }
  return !i8x16.bitmask(bits);
}

export function findNeedle(first: usize, from: usize, to: usize): usize {
  setText(from, to);
  if (!load<usize>(first, SCANNER_NEXT)) return scan(first, from, to);
  for (let at = from, size = FIRST_SEGMENT_BYTES; at < to; at += size, size = min(2 * size, MAX_SEGMENT_BYTES)) {
    const segmentEnd = min(to, at + size);
    let anchor = segmentEnd;
    for (let scanner = first; scanner; scanner = load<usize>(scanner, SCANNER_NEXT)) {
      if (load<u32>(scanner, SCANNER_SKIPS_ASCII) && isSurelyAscii(at, anchor)) break;
      anchor = scan(scanner, at, anchor);
    }
    if (anchor < segmentEnd) return anchor;
  }
  return to;
}
