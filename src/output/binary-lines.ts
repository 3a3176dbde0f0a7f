// A source is judged binary by its start, so binary data can still turn up in a later line. This is the rule for that.
import { isUtf8 } from 'node:buffer';
import { HOLDS_NON_ASCII, HOLDS_NUL } from '../kernel/assembly/layout.js';
import type { Kernel } from '../kernel/kernel.js';
import type { CompiledPattern } from '../match/matcher.js';
import type { OutputSpec } from './spec.js';

/** The results of the kernel's `classifyBytes` that may keep a line from being printed; 0 if every line is printed. */
export function binaryMask(spec: OutputSpec, { terminator, unicode }: CompiledPattern): number {
  const { behavior, binaryFiles } = spec;
  if (spec.onlyLineNumber || (binaryFiles !== 'binary' && binaryFiles !== 'without-match')) return 0;
  const checksNul = behavior.withholdsLinesWithNul && terminator !== 0;
  const checksEncoding = behavior.withholdsInvalidUtf8 && unicode && !spec.onlyMatching;
  return (checksNul ? HOLDS_NUL : 0) | (checksEncoding ? HOLDS_NON_ASCII : 0);
}

/** What makes a range of the kernel's memory binary, of the things that `mask` asks about. */
export function binaryKind(kernel: Kernel, start: number, end: number, mask: number): 'nul' | 'not-utf8' | undefined {
  const found = kernel.loops.classifyBytes(start, end) & mask;
  if (found & HOLDS_NUL) return 'nul';
  return found === 0 || isUtf8(kernel.bytes.subarray(start, end)) ? undefined : 'not-utf8';
}
