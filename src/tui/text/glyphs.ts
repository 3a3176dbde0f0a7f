// Splits text into the characters that a terminal shows as one, and measures them.
const PRINTABLE_ASCII = /^[ -~]*$/;
/** `Intl.Segmenter` takes quadratic time, so long text is segmented in slices. */
const SLICE_LENGTH = 256;

const widths = new Map<string, number>();
let segmenter: Intl.Segmenter;
let measure: (text: string) => number;

/**
 * Must be awaited before measuring text beyond ASCII. `string-width` is an ES module, which Node 20 cannot `require`.
 */
export async function loadWidths(): Promise<void> {
  segmenter = new Intl.Segmenter();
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

export function widthOfGrapheme(grapheme: string): number {
  if (grapheme.length === 1 && grapheme <= '~') return 1;
  const width = widths.get(grapheme) ?? measure(grapheme);
  if (grapheme.length <= 2) widths.set(grapheme, width);
  return width;
}
