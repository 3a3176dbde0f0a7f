/** What is printed before and after a piece of text to highlight it. */
export interface Highlight {
  readonly on: string;
  readonly off: string;
}

/** The elements of the output that can be highlighted, with their names in GREP_COLORS and in `%[..]=`. */
export const ELEMENTS = {
  sl: 'selectedLine',
  cx: 'contextLine',
  mt: 'selectedMatch',
  ms: 'selectedMatch',
  mc: 'contextMatch',
  fn: 'fileName',
  ln: 'lineNumber',
  cn: 'columnNumber',
  bn: 'byteOffset',
  se: 'separator',
} as const;

type Highlights = Readonly<Record<(typeof ELEMENTS)[keyof typeof ELEMENTS], Highlight>>;

/** The highlight for each element: colours, or the tags of --tag. */
export interface Palette extends Highlights {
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

/** Of two names for one element, the later counts. */
export function highlightsBy(choose: (name: string) => Highlight): Highlights {
  return Object.fromEntries(Object.entries(ELEMENTS).map(([name, element]) => [element, choose(name)])) as Highlights;
}

export const PLAIN_PALETTE: Palette = {
  ...highlightsBy(() => NO_HIGHLIGHT),
  inverse: '',
  reset: '',
  eraseLine: '',
  hyperlinks: false,
};

export function highlighted({ on, off }: Highlight, text: string): string {
  return on + text + off;
}
