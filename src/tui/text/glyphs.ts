// Splits text into glyphs: characters that are safe to print, each with its width in columns.
import { isStray, STRAY_BASE } from '../../base/utf8.js';

export interface Glyph {
  readonly text: string;
  readonly width: number;
  /** It is part of a placeholder such as `^[`, for a character that must not reach the terminal. */
  readonly isPlaceholder: boolean;
}

/** Controls, stray bytes, and the characters that reorder text or break its line. */
const UNSAFE = /([\p{Cc}\p{Cs}\p{Bidi_Control}\p{Zl}\p{Zp}])/u;
const PRINTABLE_ASCII = /^[ -~]*$/;
const DOTTED_CIRCLE = '\u25cc';
const MARK = /^\p{M}/u;
/** `Intl.Segmenter` takes quadratic time, so long text is segmented in slices. */
const SLICE_LENGTH = 256;

const segmenter = new Intl.Segmenter();
const widths = new Map<string, number>();
let measure: (text: string) => number;

/**
 * Must be awaited before measuring text beyond ASCII. `string-width` is an ES module, which Node 20 cannot `require`.
 */
export async function loadWidths(): Promise<void> {
  measure = (await import('string-width')).default;
}

/** Yields grapheme clusters, such as a letter with its accents. */
export function* graphemesOf(text: string): Generator<string> {
  if (PRINTABLE_ASCII.test(text)) return yield* text;
  for (let at = 0; at < text.length;) {
    const slice = Array.from(segmenter.segment(text.slice(at, at + SLICE_LENGTH)), ({ segment }) => segment);
    // The slice may end inside a surrogate pair, which makes its last two clusters unreliable. Segment them again.
    if (at + SLICE_LENGTH < text.length) slice.length = Math.max(1, slice.length - 2);
    for (const grapheme of slice) {
      yield grapheme;
      at += grapheme.length;
    }
  }
}

/** A tab is yielded with width 0, since its real width depends on its column. */
export function* glyphsOf(text: string): Generator<Glyph> {
  for (const [index, piece] of text.split(UNSAFE).entries()) {
    if (index % 2 === 0) for (const grapheme of graphemesOf(piece)) yield glyphOf(grapheme);
    else if (piece === '\t') yield { text: piece, width: 0, isPlaceholder: false };
    else
      for (const character of placeholderFor(piece.charCodeAt(0)))
        yield { text: character, width: 1, isPlaceholder: true };
  }
}

function glyphOf(grapheme: string): Glyph {
  if (grapheme.length === 1 && grapheme <= '~') return { text: grapheme, width: 1, isPlaceholder: false };
  const text = MARK.test(grapheme) ? DOTTED_CIRCLE + grapheme : grapheme;
  const width = widths.get(text) ?? measure(text);
  if (text.length <= 2) widths.set(text, width);
  return { text, width, isPlaceholder: false };
}

function placeholderFor(code: number): string {
  if (code < 0x80) return `^${String.fromCharCode(code ^ 0x40)}`;
  const hex = (value: number): string => value.toString(16).toUpperCase();
  return isStray(code) ? `<${hex(code - STRAY_BASE)}>` : `<U+${hex(code).padStart(4, '0')}>`;
}
