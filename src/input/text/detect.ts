// Pure judgements of what some bytes are. Each looks at a window of fixed size, so chunking cannot sway it.
import { isAscii, isUtf8 } from 'node:buffer';
import { decodeAt, encodedLength, isContinuation, isStray } from '../../base/utf8.js';
import type { InputSpec } from '../spec.js';
import { GUESSED_ENCODING } from './encodings.js';

/**
 * How much of a source's start decides whether it is binary, and how much from its first non-ASCII byte decides between
 * UTF-8 and Windows-1252.
 */
export const WINDOW_BYTES = 64 << 10;
export const UTF16_SAMPLE_BYTES = 4 << 10;
const EARLY_NUL_BYTES = 1024;

export const LINE_FEED = 0x0a;
const SPACE = 0x20;

/** How text is stored in a file. */
export interface DetectedEncoding {
  /** A canonical name, or `GUESSED_ENCODING`. */
  readonly encoding: string;
  /** The length of its byte order mark; 0 without one. */
  readonly markLength: number;
}

/** UTF-32LE's mark starts with UTF-16LE's, so it comes first. */
const MARKS: readonly (readonly [encoding: string, mark: readonly number[]])[] = [
  ['UTF-8', [0xef, 0xbb, 0xbf]],
  ['UTF-32LE', [0xff, 0xfe, 0, 0]],
  ['UTF-32BE', [0, 0, 0xfe, 0xff]],
  ['UTF-16LE', [0xff, 0xfe]],
  ['UTF-16BE', [0xfe, 0xff]],
];

function startsWith(bytes: Uint8Array, prefix: readonly number[]): boolean {
  return prefix.every((byte, at) => bytes[at] === byte);
}

/** The form that a source's first bytes, or the options, settle. Undefined leaves UTF-8 or Windows-1252 open. */
export function formOfHead(
  head: Buffer,
  spec: Pick<InputSpec, 'detection' | 'encoding'>,
): DetectedEncoding | undefined {
  const marked = spec.detection === 'none' ? undefined : MARKS.find(([, mark]) => startsWith(head, mark));
  if (marked) return { encoding: marked[0], markLength: marked[1].length };
  const encoding = encodingWithoutMark(head, spec);
  return encoding === undefined ? undefined : { encoding, markLength: 0 };
}

function encodingWithoutMark(head: Buffer, spec: Pick<InputSpec, 'detection' | 'encoding'>): string | undefined {
  if (spec.encoding === 'UTF-16') return unmarkedUtf16(head) ?? 'UTF-16BE';
  if (spec.encoding === 'UTF-32') return head[0] === 0 ? 'UTF-32BE' : 'UTF-32LE';
  return spec.encoding ?? (spec.detection === 'guess' ? unmarkedUtf16(head) : 'UTF-8');
}

function unmarkedUtf16(head: Buffer): string | undefined {
  const sample = head.subarray(0, UTF16_SAMPLE_BYTES);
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
  let hasBlank = false;
  let awaitsTrail = false;
  for (let at = 0; at < 2 * units; at += 2) {
    const unit = sample[at + lowAt] | (sample[at + 1 - lowAt] << 8);
    const isTrail = (unit & 0xfc00) === 0xdc00;
    if (unit === 0 || isOddControl(unit) || unit >= 0xfffe || isTrail !== awaitsTrail) return 0;
    awaitsTrail = (unit & 0xfc00) === 0xd800;
    hasBlank ||= unit === SPACE || unit === LINE_FEED;
    if (unit < 0x100) latin++;
  }
  if (3 * latin >= 2 * units && (hasBlank || units > 4)) return latin;
  // Pairs of ASCII letters are valid Chinese, so text with a few NULs in it must not pass for another script.
  return hasBlank && !(isUtf8(withoutCutCharacter(sample)) && !sample.some(isOddControl)) ? latin : 0;
}

/** A control character that text has no use for: not NUL, bell to carriage return, end of file or escape. */
function isOddControl(code: number): boolean {
  return code < SPACE && code !== 0 && (code < 0x07 || code > 0x0d) && code !== 0x1a && code !== 0x1b;
}

/** Without a last character that the window's edge may have cut. */
export function withoutCutCharacter(window: Buffer): Buffer {
  let lead = window.length - 1;
  while (lead > 0 && window.length - lead < 3 && isContinuation(window[lead])) lead--;
  return window[lead] >= 0xc0 ? window.subarray(0, lead) : window;
}

/** Judges the start of a source, after any decoding. */
export function isBinary(start: Buffer, rule: InputSpec['binaryRule']): boolean {
  if (rule === 'never') return false;
  const head = start.subarray(0, rule === 'early-nul' ? EARLY_NUL_BYTES : WINDOW_BYTES);
  if (head.includes(0)) return true;
  if (rule !== 'content' || isUtf8(withoutCutCharacter(head))) return false;
  // One in eleven random bytes is such a control. A code page's text has next to none.
  let controls = 0;
  for (const byte of head) if (isOddControl(byte)) controls++;
  return 50 * controls > head.length;
}

/** The index of the first byte beyond ASCII, or the length. */
export function firstNonAscii(bytes: Buffer): number {
  const stride = 2048;
  let at = 0;
  while (at < bytes.length && isAscii(bytes.subarray(at, at + stride))) at += stride;
  while (at < bytes.length && bytes[at] < 0x80) at++;
  return Math.min(at, bytes.length);
}

/** Chooses between UTF-8 and Windows-1252 for text that goes on with these bytes, the first of which is not ASCII. */
export function guessEncoding(rest: Buffer): string {
  const window = rest.length < WINDOW_BYTES ? rest : withoutCutCharacter(rest.subarray(0, WINDOW_BYTES));
  if (isUtf8(window)) return 'UTF-8';
  let characters = 0;
  let strays = 0;
  for (let at = 0; at < window.length;) {
    const codePoint = decodeAt(window, at, window.length);
    if (isStray(codePoint)) strays++;
    else if (codePoint >= 0x80 && !isChanceSequence(window, at)) characters++;
    at += encodedLength(codePoint);
  }
  // Windows-1252 seldom forms a valid sequence, so a few of them outweigh more stray bytes.
  return 3 * characters >= strays ? 'UTF-8' : GUESSED_ENCODING;
}

/** German `ß“` and French `é »` in Windows-1252 happen to be valid UTF-8. */
function isChanceSequence(bytes: Buffer, at: number): boolean {
  return bytes[at] === 0xdf || (bytes[at + 1] === 0xa0 && bytes[at + 2] === 0xbb);
}

/** The form of a text that is wholly in memory. */
export function detectEncoding(bytes: Buffer, spec: Pick<InputSpec, 'detection' | 'encoding'>): DetectedEncoding {
  return formOfHead(bytes, spec) ?? { encoding: guessEncoding(bytes.subarray(firstNonAscii(bytes))), markLength: 0 };
}
