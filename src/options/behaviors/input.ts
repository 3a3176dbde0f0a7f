// How each dialect reads a file's bytes.
import type { InputSpec } from '../../input/spec.js';
import type { Settings } from '../settings.js';

export interface InputOptionBehavior {
  /** Byte order marks are honoured, and the encoding of other text is guessed. Otherwise bytes are searched as stored. */
  readonly detectsEncoding: boolean;
  /** What makes a file binary, unless an option says that none is. */
  readonly binaryRule: InputSpec['binaryRule'];
}

export const INPUT_BEHAVIORS: Readonly<Record<Settings['flavor'], InputOptionBehavior>> = {
  ugrep: { detectsEncoding: true, binaryRule: 'content' },
  gnu: { detectsEncoding: false, binaryRule: 'nul-ends-lines' },
  pcregrep: { detectsEncoding: false, binaryRule: 'early-nul' },
};

export function inputBehaviorOf(settings: Pick<Settings, 'flavor'>): InputOptionBehavior {
  return INPUT_BEHAVIORS[settings.flavor];
}
