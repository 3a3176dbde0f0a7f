// The encodings that a source's first bytes show without a byte order mark: UTF-16 and UTF-32 by their NULs, and ISO-2022
// by its escapes.
import { isAscii, isUtf8 } from 'node:buffer';
import { isNonTextControl, withoutCutCharacter } from './samples.js';

export const WIDE_SAMPLE_BYTES = 4 << 10;
/** Longer, since a mail's headers come first. */
export const ISO_2022_SAMPLE_BYTES = 8 << 10;
export const ESCAPE = 0x1b;

/** White space, and the comma and full stop of Chinese and Japanese, which have no spaces between words. */
const SEPARATORS = [0x09, 0x0a, 0x0d, 0x20, 0x3000, 0x3001, 0x3002];
const ISO_2022_ESCAPES = [
  ['ISO-2022-JP', '\x1b$B'],
  ['ISO-2022-JP', '\x1b$@'],
  ['ISO-2022-KR', '\x1b$)C'],
];

export function unmarkedEncoding(head: Buffer): string | undefined {
  const sample = head.subarray(0, WIDE_SAMPLE_BYTES);
  if (!sample.includes(0)) return iso2022Encoding(head);
  if (isUtf32(sample, (at) => sample.readUInt32LE(at))) return 'UTF-32LE';
  return isUtf32(sample, (at) => sample.readUInt32BE(at)) ? 'UTF-32BE' : unmarkedUtf16(sample);
}

function iso2022Encoding(head: Buffer): string | undefined {
  const sample = head.subarray(0, ISO_2022_SAMPLE_BYTES);
  if (!sample.includes(ESCAPE) || !isAscii(head)) return undefined;
  return ISO_2022_ESCAPES.find(([, escape]) => sample.includes(escape))?.[0];
}

/** A table of 32-bit numbers can be all valid characters too, so text must have a separator or be all ASCII. */
function isUtf32(sample: Buffer, unitAt: (at: number) => number): boolean {
  if (sample.length % 4 !== 0 || sample.length < 8) return false;
  let hasSeparator = false;
  let isAllAscii = true;
  for (let at = 0; at < sample.length; at += 4) {
    const unit = unitAt(at);
    if (unit === 0 || isNonTextControl(unit) || unit > 0x10ffff || (unit >= 0xd800 && unit < 0xe000)) return false;
    hasSeparator ||= SEPARATORS.includes(unit);
    isAllAscii &&= unit < 0x80;
  }
  return hasSeparator || (isAllAscii && sample.length > 16);
}

export function unmarkedUtf16(head: Buffer): string | undefined {
  const sample = head.subarray(0, WIDE_SAMPLE_BYTES);
  if (!sample.includes(0)) return undefined;
  const little = utf16Evidence(sample, 0);
  const big = utf16Evidence(sample, 1);
  if (little === 0 && big === 0) return undefined;
  return little >= big ? 'UTF-16LE' : 'UTF-16BE';
}

/** How many Latin characters the sample has as UTF-16 with the low byte at `lowAt`; 0 if it is no text that way. */
function utf16Evidence(sample: Buffer, lowAt: number): number {
  const units = sample.length >> 1;
  let latin = 0;
  let hasSeparator = false;
  let awaitsTrail = false;
  for (let at = 0; at < 2 * units; at += 2) {
    const unit = sample[at + lowAt] | (sample[at + 1 - lowAt] << 8);
    const isTrail = (unit & 0xfc00) === 0xdc00;
    if (unit === 0 || isNonTextControl(unit) || unit >= 0xfffe || isTrail !== awaitsTrail) return 0;
    awaitsTrail = (unit & 0xfc00) === 0xd800;
    hasSeparator ||= SEPARATORS.includes(unit);
    if (unit < 0x100) latin++;
  }
  if (3 * latin >= 2 * units && (hasSeparator || units > 4)) return latin;
  // Pairs of ASCII letters are valid Chinese, so text with a few NULs in it must not pass for another script.
  return hasSeparator && !(isUtf8(withoutCutCharacter(sample)) && !sample.some(isNonTextControl)) ? latin : 0;
}
