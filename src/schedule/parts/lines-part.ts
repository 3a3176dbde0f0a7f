import type { InputFile } from '../../input/spec.js';
import type { TextStage } from '../../input/text/head.js';

/** A part of a large text file: the lines that start in a range of its bytes. Plain data. */
export interface LinesPart extends InputFile {
  readonly range: { readonly start: number; readonly end: number; readonly isLast: boolean };
  /** Numbers the files that a search has split. */
  readonly splitId: number;
  /** Numbers the parts of all those files. */
  readonly partId: number;
  /** What the head of the file says about its encoding. */
  readonly stage: TextStage;
  /** It goes on beyond its range, to the end of the file. */
  readonly takesRest: boolean;
}

export function isLinesPart(file: InputFile): file is LinesPart {
  return 'range' in file;
}
