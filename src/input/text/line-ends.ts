// In text with CR and no LF, as the classic Mac OS and some exports write it, CR ends lines.
import type { Decoder } from './decoders.js';
import { LINE_FEED, SAMPLE_BYTES } from './detect.js';

const CARRIAGE_RETURN = 0x0d;

/** Whether the lines end in CR alone, from a source's first bytes after any decoding. */
export function endsLinesAtCr(start: Buffer): boolean {
  const head = start.subarray(0, SAMPLE_BYTES);
  // A CR at the very end of a sample may be that of a CR LF.
  return !head.includes(LINE_FEED) && head.subarray(0, SAMPLE_BYTES - 1).includes(CARRIAGE_RETURN);
}

/** Turns each CR into LF, which moves no offset. A CR LF further on stays one line end. */
export function crLineDecoder(): Decoder {
  let holdsCr = false;
  return (chunk, isLast) => {
    const text = holdsCr ? Buffer.concat([Buffer.of(CARRIAGE_RETURN), chunk]) : chunk;
    holdsCr = !isLast && text.at(-1) === CARRIAGE_RETURN;
    for (let at = 0; (at = text.indexOf(CARRIAGE_RETURN, at) + 1) > 0;) {
      if (text[at] !== LINE_FEED) text[at - 1] = LINE_FEED;
    }
    return holdsCr ? text.subarray(0, -1) : text;
  };
}
