import type { Kernel } from '../kernel/kernel.js';
import type { RequiredLiterals } from '../match/matcher.js';
import { hasMagic, type InputSpec } from './spec.js';
import { UTF16_SAMPLE_BYTES } from './text/detect.js';
import { needsNoDecoding } from './text/encodings.js';

/** The marks of UTF-16 start with this byte or the next. Those of UTF-32 also hold a NUL. */
const LOWEST_MARK_BYTE = 0xfe;

/** Says whether a whole file, as it is stored in a range of the kernel, is certain to hold no match. */
export type Sieve = (from: number, to: number) => boolean;

/**
 * Most files of a tree lack the literals that a match needs. One scan can tell, before anything is decided about their
 * encoding, and then neither the searcher nor its sink has to hear of them.
 */
export function createSieve(spec: InputSpec, kernel: Kernel, literals: RequiredLiterals): Sieve | undefined {
  const { encoding, detection } = spec;
  if ((encoding !== undefined && !needsNoDecoding(encoding)) || hasMagic(spec)) return undefined;
  const { loops } = kernel;
  // Windows-1252 leaves ASCII as it is, so only other literals can appear through a guess.
  const needsAscii = detection === 'guess' && !literals.survivesGuess;
  return (from, to) => {
    if (literals.findNeedle(from, to) < to || kernel.bytes[from] >= LOWEST_MARK_BYTE) return false;
    if (needsAscii) return loops.survey(from, to) === 0;
    const headEnd = Math.min(to, from + UTF16_SAMPLE_BYTES);
    return loops.findByte(from, headEnd, 0) === headEnd;
  };
}
