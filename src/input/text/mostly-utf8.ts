// Tells UTF-8 with a few stray bytes from legacy text with a few sequences that happen to be valid.
import { isUtf8 } from 'node:buffer';
import type { KernelConverter } from './kernel-converter.js';

/** Pairs of bytes in East Asian text often form one or two characters of UTF-8, but seldom this many in a row. */
const TELLING_RUN = 4;
/** Legacy text seldom forms such a run or a whole valid word, so each of their characters outweighs this many stray bytes. */
const WORD_WEIGHT = 3;

/** Valid characters beyond ASCII, in bytes that are read as Latin-1. */
const VALID_RUN =
  /(?:(?:[\xc2-\xdf]|\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf])+/g;

/** With a `converter` it is faster. */
export function isMostlyUtf8(sample: Buffer, converter?: KernelConverter): boolean {
  if (isUtf8(sample)) return true;
  if (converter?.hasMostlyStrays(sample, WORD_WEIGHT)) return false;
  const text = sample.toString('latin1');
  // As UTF-8, each character of Latin-1 beyond ASCII takes one byte more.
  let strays = Buffer.byteLength(text) - text.length;
  let weight = 0;
  for (let run; (run = VALID_RUN.exec(text));) {
    const [start, end] = [run.index, VALID_RUN.lastIndex];
    let characters = 0;
    for (let at = start; at < end; at++) if (sample[at] >= 0xc0 && !isChanceSequence(sample, at)) characters++;
    const touchesStray = text.charCodeAt(start - 1) >= 0x80 || text.charCodeAt(end) >= 0x80;
    weight += characters >= TELLING_RUN || !touchesStray ? WORD_WEIGHT * characters : characters;
    strays -= end - start;
  }
  return weight >= strays;
}

/** German `ß“` and French `é »` in Windows-1252 happen to be valid UTF-8. */
function isChanceSequence(bytes: Buffer, at: number): boolean {
  return bytes[at] === 0xdf || (bytes[at + 1] === 0xa0 && bytes[at + 2] === 0xbb);
}
