import { CR, decodeAt, encodedLength, LF } from '../../base/utf8.js';

const FIRST_WINDOW = 8;

let segmenter: Intl.Segmenter | undefined;

/** Where the extended grapheme cluster ends that starts at `at`, which is before `end`. */
export function graphemeEnd(bytes: Uint8Array, at: number, end: number, unicode: boolean): number {
  if (at + 1 === end) return end;
  if (!unicode || (bytes[at] | bytes[at + 1]) < 0x80) return at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1);
  segmenter ??= new Intl.Segmenter('en', { granularity: 'grapheme' });
  let text = '';
  let decodedTo = at;
  for (let window = FIRST_WINDOW; ; window *= 2) {
    while (text.length < window && decodedTo < end) {
      const char = decodeAt(bytes, decodedTo, end);
      text += String.fromCodePoint(char);
      decodedTo += encodedLength(char);
    }
    const cluster = segmenter.segment(text).containing(0)?.segment ?? text;
    if (cluster.length < text.length || decodedTo === end) {
      return [...cluster].reduce((position, char) => position + encodedLength(char.codePointAt(0) ?? 0), at);
    }
  }
}
