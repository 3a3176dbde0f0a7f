// Styled text. All text reaches the screen through `paint`, which measures it and replaces control characters.
import { isStray, STRAY_BASE } from '../../base/utf8.js';
import { graphemesOf, widthOfGrapheme } from './glyphs.js';

export interface Span {
  /** May hold control characters and stray bytes. */
  readonly text: string;
  /** SGR parameters, such as `1;31`. */
  readonly style?: string;
}

/** The columns of a line that are shown. */
export interface Viewport {
  readonly from?: number;
  readonly width: number;
  readonly tabs?: number;
  /** A base style for the whole width, including the columns after the text. */
  readonly fill?: string;
}

export const BOLD = '1';
export const FAINT = '2';
export const UNDERLINE = '4';
export const REVERSE = '7';
const DEFAULT_TABS = 8;
/** Controls, stray bytes, and the characters that reorder text or break its line. They get placeholders such as `^[`. */
const UNSAFE = /([\p{Cc}\p{Cs}\p{Bidi_Control}\p{Zl}\p{Zp}])/u;
const MARK = /^\p{M}/u;
const DOTTED_CIRCLE = '\u25cc';

export function joinStyles(...styles: (string | undefined)[]): string {
  return styles.filter(Boolean).join(';');
}

/** Yields each character as it is printed, with the columns that it takes. */
function* cellsOf(spans: readonly Span[], tabs: number): Generator<Span & { start: number; end: number }> {
  let end = 0;
  for (const span of spans) {
    for (const [index, piece] of span.text.split(UNSAFE).entries()) {
      const isUnsafe = index % 2 === 1 && piece !== '\t';
      const style = isUnsafe ? joinStyles(span.style, REVERSE) : span.style;
      const shown = isUnsafe ? placeholderFor(piece.charCodeAt(0)) : piece;
      for (const grapheme of graphemesOf(piece === '\t' ? ' '.repeat(tabs - (end % tabs)) : shown)) {
        const text = MARK.test(grapheme) ? DOTTED_CIRCLE + grapheme : grapheme;
        yield { text, style, start: end, end: (end += widthOfGrapheme(text)) };
      }
    }
  }
}

function placeholderFor(code: number): string {
  if (code < 0x80) return `^${String.fromCharCode(code ^ 0x40)}`;
  const hex = (value: number): string => value.toString(16).toUpperCase();
  return isStray(code) ? `<${hex(code - STRAY_BASE)}>` : `<U+${hex(code).padStart(4, '0')}>`;
}

/** It measures no further once the width is over `limit`. */
export function widthOf(spans: readonly Span[], tabs = DEFAULT_TABS, limit = Infinity): number {
  let width = 0;
  for (const { end } of cellsOf(spans, tabs)) if ((width = end) > limit) break;
  return width;
}

/** Renders the part of a line that is in the viewport. A wide character that an edge cuts becomes a space. */
export function paint(spans: readonly Span[], { from = 0, width, tabs = DEFAULT_TABS, fill }: Viewport): string {
  const to = from + width;
  let output = '';
  let current = '';
  let reached = from;
  const put = (text: string, style: string): void => {
    output += style === current ? text : `\x1b[${joinStyles('0', style)}m${text}`;
    current = style;
  };
  for (const { text, style, start, end } of cellsOf(spans, tabs)) {
    if (start >= to) break;
    const columns = Math.min(end, to) - reached;
    if (columns <= 0) continue;
    put(columns === end - start ? text : ' '.repeat(columns), joinStyles(fill, style));
    reached += columns;
  }
  if (fill !== undefined) put(' '.repeat(to - reached), fill);
  put('', '');
  return output;
}
