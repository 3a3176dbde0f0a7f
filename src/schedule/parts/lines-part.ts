import type { InputFile } from '../../input/spec.js';
import type { Plan } from '../plan.js';

/** A part of a large text file: the lines that start in a range of its bytes. Plain data. */
export interface LinesPart extends InputFile {
  readonly range: { readonly start: number; readonly end: number; readonly isLast: boolean };
  /** Counts the files that a search has cut, and `serial` their parts. */
  readonly cut: number;
  readonly serial: number;
  /** The file starts as ASCII, and may yet turn out to be Windows-1252. */
  readonly isEncodingOpen: boolean;
  /** It goes on beyond its range, to the end of the file. */
  readonly takesRest: boolean;
}

/** Whether the output depends on which lines are neighbours. GNU grep marks gaps even with no lines of context. */
export function showsContext({ select, output }: Plan): boolean {
  return select.before + select.after > 0 || output.groupSeparator !== undefined;
}

export function isLinesPart(file: InputFile): file is LinesPart {
  return 'range' in file;
}
