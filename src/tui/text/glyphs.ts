// Splits any text into what a terminal can safely show, cell by cell.
import { isStray, STRAY_BASE } from '../../base/utf8.js';

export interface Glyph {
  readonly text: string;
  readonly width: number;
  /** It stands in for a character that must not reach the terminal. */
  readonly isStandIn: boolean;
}

/** Controls, stray bytes, and the characters that reorder text or break its line. */
const UNSAFE = /([\p{Cc}\p{Cs}\p{Bidi_Control}\p{Zl}\p{Zp}])/u;
const PRINTABLE_ASCII = /^[ -~]*$/;
const DOTTED_CIRCLE = '\u25cc';
const MARK = /^\p{M}/u;
/** Segmenting takes time that grows with the square of the length, so long text goes in slices. */
const SLICE_LENGTH = 256;

const segmenter = new Intl.Segmenter();
const widths = new Map<string, number>();
let measure: (text: string) => number;

/** Await it before measuring text beyond ASCII. The package is an ES module, which Node 20.0 cannot `require`. */
export async function loadWidths(): Promise<void> {
  measure = (await import('string-width')).default;
}

/** The characters as a reader counts them: a letter with its accents is one. */
export function* graphemesOf(text: string): Generator<string> {
  if (PRINTABLE_ASCII.test(text)) return yield* text;
  for (let at = 0; at < text.length;) {
    const slice = Array.from(segmenter.segment(text.slice(at, at + SLICE_LENGTH)), ({ segment }) => segment);
    // The end of the slice may have cut a character, and so the grapheme before it too.
    if (at + SLICE_LENGTH < text.length) slice.length = Math.max(1, slice.length - 2);
    for (const grapheme of slice) {
      yield grapheme;
      at += grapheme.length;
    }
  }
}

/** A tab comes out as itself, with no width, since that depends on where it stands. */
export function* glyphsOf(text: string): Generator<Glyph> {
  for (const [index, part] of text.split(UNSAFE).entries()) {
    if (index % 2 === 0) for (const grapheme of graphemesOf(part)) yield glyphOf(grapheme);
    else if (part === '\t') yield { text: part, width: 0, isStandIn: false };
    else for (const character of standIn(part.charCodeAt(0))) yield { text: character, width: 1, isStandIn: true };
  }
}

function glyphOf(grapheme: string): Glyph {
  if (grapheme.length === 1 && grapheme <= '~') return { text: grapheme, width: 1, isStandIn: false };
  const text = MARK.test(grapheme) ? DOTTED_CIRCLE + grapheme : grapheme;
  const width = widths.get(text) ?? measure(text);
  if (text.length <= 2) widths.set(text, width);
  return { text, width, isStandIn: false };
}

function standIn(code: number): string {
  if (code < 0x80) return `^${String.fromCharCode(code ^ 0x40)}`;
  const hex = (value: number): string => value.toString(16).toUpperCase();
  return isStray(code) ? `<${hex(code - STRAY_BASE)}>` : `<U+${hex(code).padStart(4, '0')}>`;
}
