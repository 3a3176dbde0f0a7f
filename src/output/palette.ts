import { bytesOf } from '../base/os-string.js';

/** The bytes that are printed before and after a piece of text to highlight it. */
export interface Highlight {
  readonly on: Uint8Array;
  readonly off: Uint8Array;
}

/** The highlight for each part of the output: colours, or the tags of --tag. */
export interface Palette {
  readonly selectedLine: Highlight;
  readonly contextLine: Highlight;
  readonly selectedMatch: Highlight;
  readonly contextMatch: Highlight;
  readonly fileName: Highlight;
  readonly lineNumber: Highlight;
  readonly columnNumber: Highlight;
  readonly byteOffset: Highlight;
  readonly separator: Highlight;
  /** Starts inverse video, for the unprintable bytes of a hex dump. */
  readonly inverse: Uint8Array;
  /** Ends every colour. Empty when there are none. */
  readonly reset: Uint8Array;
  /** Fills the rest of a row with the current background. */
  readonly eraseLine: Uint8Array;
  readonly hyperlinks: boolean;
}

export const NOTHING: Uint8Array = Buffer.alloc(0);
export const NO_HIGHLIGHT: Highlight = { on: NOTHING, off: NOTHING };

export const PLAIN_PALETTE: Palette = {
  selectedLine: NO_HIGHLIGHT,
  contextLine: NO_HIGHLIGHT,
  selectedMatch: NO_HIGHLIGHT,
  contextMatch: NO_HIGHLIGHT,
  fileName: NO_HIGHLIGHT,
  lineNumber: NO_HIGHLIGHT,
  columnNumber: NO_HIGHLIGHT,
  byteOffset: NO_HIGHLIGHT,
  separator: NO_HIGHLIGHT,
  inverse: NOTHING,
  reset: NOTHING,
  eraseLine: NOTHING,
  hyperlinks: false,
};

export function join(...parts: (string | Uint8Array)[]): Uint8Array {
  return Buffer.concat(parts.map((part) => (typeof part === 'string' ? bytesOf(part) : part)));
}

export function highlighted(highlight: Highlight, text: string): Uint8Array {
  return highlight === NO_HIGHLIGHT ? bytesOf(text) : join(highlight.on, text, highlight.off);
}
