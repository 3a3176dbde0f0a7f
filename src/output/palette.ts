/** What is printed before and after a piece of text to highlight it. */
export interface Highlight {
  readonly on: string;
  readonly off: string;
}

/** The highlight for each element of the output: colours, or the tags of --tag. */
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
  readonly inverse: string;
  /** Ends every colour. Empty when there are none. */
  readonly reset: string;
  /** Fills the rest of a row with the current background. */
  readonly eraseLine: string;
  readonly hyperlinks: boolean;
}

/** A hyperlink is `LINK_START`, a URL, `END_OF_URL`, its text and `LINK_END`. */
export const LINK_START = '\x1b]8;;';
export const END_OF_URL = '\x1b\\';
export const LINK_END = LINK_START + END_OF_URL;

export const NO_HIGHLIGHT: Highlight = { on: '', off: '' };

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
  inverse: '',
  reset: '',
  eraseLine: '',
  hyperlinks: false,
};

export function highlighted({ on, off }: Highlight, text: string): string {
  return on + text + off;
}
