import { UGREP_BEHAVIOR } from '../../options/behaviors/ugrep.js';
import { colorsOf } from '../../output/colors.js';
import type { ColorSpec } from '../../output/spec.js';
import { BOLD, REVERSE } from '../text/spans.js';
import type { TokenKind } from './highlight.js';

/** SGR parameters for the parts of the prompt. */
export type Theme = Readonly<Record<TokenKind | 'prompt' | 'error', string>>;

/** `spec` is undefined when colour is off. */
export function themeOf(spec: ColorSpec | undefined): Theme {
  const colors = spec && colorsOf(spec, UGREP_BEHAVIOR.output.printing.colors);
  const color = (name: string): string | undefined => colors?.get(name);
  const plain = color('qr') ?? '';
  return {
    prompt: color('qp') ?? BOLD,
    error: color('qe') ?? REVERSE,
    plain,
    meta: color('qm') ?? plain,
    list: color('ql') ?? plain,
    brace: color('qb') ?? plain,
  };
}
