import { bytesOf } from '../base/os-string.js';

/** What stands before and after a piece of text to mark it. */
export interface Pen {
  readonly on: Uint8Array;
  readonly off: Uint8Array;
}

/** Every mark that the output can carry: colours, or the tags of --tag. */
export interface Palette {
  readonly selectedLine: Pen;
  readonly contextLine: Pen;
  readonly selectedMatch: Pen;
  readonly contextMatch: Pen;
  readonly fileName: Pen;
  readonly lineNumber: Pen;
  readonly columnNumber: Pen;
  readonly byteOffset: Pen;
  readonly separator: Pen;
  /** Starts inverse video, for the unprintable bytes of a hex dump. */
  readonly inverse: Uint8Array;
  /** Ends every colour. Empty when there are none. */
  readonly reset: Uint8Array;
  /** Fills the rest of a row with the current background. */
  readonly eraseLine: Uint8Array;
  readonly hyperlinks: boolean;
}

export const NOTHING: Uint8Array = Buffer.alloc(0);
export const NO_PEN: Pen = { on: NOTHING, off: NOTHING };

export const BLANK_PALETTE: Palette = {
  selectedLine: NO_PEN,
  contextLine: NO_PEN,
  selectedMatch: NO_PEN,
  contextMatch: NO_PEN,
  fileName: NO_PEN,
  lineNumber: NO_PEN,
  columnNumber: NO_PEN,
  byteOffset: NO_PEN,
  separator: NO_PEN,
  inverse: NOTHING,
  reset: NOTHING,
  eraseLine: NOTHING,
  hyperlinks: false,
};

export function join(...parts: (string | Uint8Array)[]): Uint8Array {
  return Buffer.concat(parts.map((part) => (typeof part === 'string' ? bytesOf(part) : part)));
}

export function paint(pen: Pen, text: string): Uint8Array {
  return pen === NO_PEN ? bytesOf(text) : join(pen.on, text, pen.off);
}
