import type { Kernel } from '../kernel/kernel.js';
import type { RequiredLiterals } from '../match/matcher.js';
import { hasMagic, type InputSpec } from './spec.js';
import { mayBeUtf16Or32, stageAfterAsciiHead } from './text/detect.js';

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
  // Decoding as Windows-1252 leaves ASCII as it is, but may produce any other literal.
  const needsAscii = stage === 'ascii' && !literals.areAscii;
  return (from, to) => {
    if (literals.findNeedle(from, to) < to) return false;
    return needsAscii ? kernel.loops.classifyBytes(from, to) === 0 : !mayBeUtf16Or32(kernel, from, to);
  };
}
