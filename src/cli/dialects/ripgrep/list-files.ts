import type { InputFile } from '../../../input/spec.js';
import { Decorations } from '../../../output/ripgrep/decorations.js';
import type { RipgrepPlan } from './plan.js';

/** How --files prints each file. */
export function fileRows({ output, input }: RipgrepPlan): (file: InputFile) => string {
  if (output.style.mode === 'quiet') return () => '';
  const decorations = new Decorations(output, output.style);
  const terminator = output.nullAfterName ? '\0' : '\n';
  return (file) => decorations.decorated(file.kind === 'stdin' ? input.label : file.path) + terminator;
}
