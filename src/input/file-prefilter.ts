import type { Kernel } from '../kernel/kernel.js';
import type { RequiredLiterals } from '../match/matcher.js';
import { hasMagic, type InputSpec } from './spec.js';
import { mayBeIso2022, mayBeUtf16Or32, mayEndLinesAtCr, stageAfterAsciiHead } from './text/detect.js';

/** Says whether a whole file, as it is stored in a range of the kernel, is certain to hold no match. */
export type FilePrefilter = (from: number, to: number) => boolean;

/**
 * Most files of a tree lack the literals that a match needs. One scan of the stored bytes shows that, and saves detecting
 * the encoding and starting the searcher. Undefined if the options make every file need decoding or a magic test.
 */
export function createFilePrefilter(
  spec: InputSpec,
  kernel: Kernel,
  literals: RequiredLiterals,
): FilePrefilter | undefined {
  const stage = stageAfterAsciiHead(spec);
  if (stage === undefined || hasMagic(spec)) return undefined;
  const guesses = stage === 'ascii';
  // Decoding a legacy encoding adds no ASCII, but may produce any other literal.
  const needsAscii = guesses && !literals.areAscii;
  return (from, to) => {
    if (literals.findNeedle(from, to) < to) return false;
    // A literal may hold the LF that a CR becomes.
    if (guesses && mayEndLinesAtCr(kernel, from, to)) return false;
    if (!needsAscii) return !mayBeUtf16Or32(kernel, from, to);
    return kernel.loops.classifyBytes(from, to) === 0 && !mayBeIso2022(kernel, from, to);
  };
}
