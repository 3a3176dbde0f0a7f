// Styled text. All text reaches the screen through `paint`, which uses `glyphs.ts` to measure it and to replace control
// characters.
import { type Glyph, glyphsOf } from './glyphs.js';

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
const BLANK: Glyph = { text: ' ', width: 1, isPlaceholder: false };

export function joinStyles(...styles: (string | undefined)[]): string {
  return styles.filter(Boolean).join(';');
}

interface Cell {
  readonly glyph: Glyph;
  readonly column: number;
  readonly style: string | undefined;
}

function* cellsOf(spans: readonly Span[], tabs: number): Generator<Cell> {
  let column = 0;
  for (const { text, style } of spans) {
    for (const glyph of glyphsOf(text)) {
      if (glyph.text === '\t') {
        do yield { glyph: BLANK, column, style };
        while (++column % tabs !== 0);
      } else {
        yield { glyph, column, style: glyph.isPlaceholder ? joinStyles(style, REVERSE) : style };
        column += glyph.width;
      }
    }
  }
}

export function widthOf(spans: readonly Span[], tabs = DEFAULT_TABS): number {
  let width = 0;
  for (const { glyph } of cellsOf(spans, tabs)) width += glyph.width;
  return width;
}

/** Unlike `widthOf`, it measures no further than it must. */
export function isWider(spans: readonly Span[], columns: number, tabs = DEFAULT_TABS): boolean {
  for (const { glyph, column } of cellsOf(spans, tabs)) if (column + glyph.width > columns) return true;
  return false;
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
  for (const { glyph, column, style } of cellsOf(spans, tabs)) {
    if (column >= to) break;
    const end = Math.min(column + glyph.width, to);
    if (end <= reached) continue;
    put(end - reached === glyph.width ? glyph.text : ' '.repeat(end - reached), joinStyles(fill, style));
    reached = end;
  }
  if (fill !== undefined) put(' '.repeat(to - reached), fill);
  put('', '');
  return output;
}
