// In text with CR and no LF, as the classic Mac OS and some exports write it, CR ends lines.
import { CR, LF } from '../../base/utf8.js';
import type { Decoder } from './decoders.js';
import { SAMPLE_BYTES } from './detect.js';

/** Whether the lines end in CR alone, from a source's first bytes after any decoding. */
export function endsLinesAtCr(start: Buffer): boolean {
  const head = start.subarray(0, SAMPLE_BYTES);
  // A CR at the very end of a sample may be that of a CR LF.
  return !head.includes(LF) && head.subarray(0, SAMPLE_BYTES - 1).includes(CR);
}

/** Turns each CR into LF, which moves no offset. A CR LF further on stays one line end. */
export function crLineDecoder(): Decoder {
  let holdsCr = false;
  return (chunk, isLast) => {
    const text = holdsCr ? Buffer.concat([Buffer.of(CR), chunk]) : chunk;
    holdsCr = !isLast && text.at(-1) === CR;
    for (let at = 0; (at = text.indexOf(CR, at) + 1) > 0;) {
      if (text[at] !== LF) text[at - 1] = LF;
    }
    return holdsCr ? text.subarray(0, -1) : text;
  };
}
