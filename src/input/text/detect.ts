// The rules that say which encoding a source has, and whether it is binary. Each looks at a sample of fixed size, so the
// result does not depend on how the source is cut into chunks.
import { isAscii, isUtf8 } from 'node:buffer';
import { decodeAt, encodedLength, isContinuation, isStray } from '../../base/utf8.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { InputSpec } from '../spec.js';
import { GUESSED_ENCODING, needsNoDecoding } from './encodings.js';

/**
 * How much of a source's start decides whether it is binary, and how much from its first non-ASCII byte decides between
 * UTF-8 and Windows-1252.
 */
export const SAMPLE_BYTES = 64 << 10;
const UTF16_SAMPLE_BYTES = 4 << 10;
const EARLY_NUL_BYTES = 1024;

export const LINE_FEED = 0x0a;
const SPACE = 0x20;

type EncodingOptions = Pick<InputSpec, 'detection' | 'encoding'>;

/** `ascii`: the text is all ASCII so far, and its first other bytes will decide its encoding. `settled`: that is decided. */
export type TextStage = 'ascii' | 'settled';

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

const MARKS_BY_DETECTION: Readonly<Record<InputSpec['detection'], typeof MARKS>> = {
  guess: MARKS,
  mark: MARKS,
  'web-mark': MARKS.filter(([encoding]) => !encoding.startsWith('UTF-32')),
  none: [],
};

/** The marks of UTF-16 start with this byte or the next. Those of UTF-32 also hold a NUL. */
const LOWEST_UTF16_MARK_BYTE = 0xfe;

/** A quick test of a source in the kernel. If false, `encodingOfHead` detects neither UTF-16 nor UTF-32 in it. */
export function mayBeUtf16Or32(kernel: Kernel, from: number, to: number): boolean {
  const sampleEnd = Math.min(to, from + UTF16_SAMPLE_BYTES);
  return kernel.bytes[from] >= LOWEST_UTF16_MARK_BYTE || kernel.loops.findByte(from, sampleEnd, 0) < sampleEnd;
}

/** The stage of any source whose head is ASCII without a NUL; undefined if the options make even that need decoding. */
export function stageAfterAsciiHead(spec: EncodingOptions): TextStage | undefined {
  const detected = encodingOfHead(Buffer.of(LINE_FEED), spec);
  if (detected === undefined) return 'ascii';
  return needsNoDecoding(detected.encoding) ? 'settled' : undefined;
}

function startsWith(bytes: Uint8Array, prefix: readonly number[]): boolean {
  return prefix.every((byte, at) => bytes[at] === byte);
}

/** The encoding that a source's first bytes, or the options, decide. If undefined, `guessEncoding` decides later. */
export function encodingOfHead(head: Buffer, spec: EncodingOptions): DetectedEncoding | undefined {
  const marked = MARKS_BY_DETECTION[spec.detection].find(([, mark]) => startsWith(head, mark));
  if (marked) return { encoding: marked[0], markLength: marked[1].length };
  const encoding = encodingWithoutMark(head, spec);
  return encoding === undefined ? undefined : { encoding, markLength: 0 };
}

function encodingWithoutMark(head: Buffer, spec: EncodingOptions): string | undefined {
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
    if (unit === 0 || isNonTextControl(unit) || unit >= 0xfffe || isTrail !== awaitsTrail) return 0;
    awaitsTrail = (unit & 0xfc00) === 0xd800;
    hasBlank ||= unit === SPACE || unit === LINE_FEED;
    if (unit < 0x100) latin++;
  }
  if (3 * latin >= 2 * units && (hasBlank || units > 4)) return latin;
  // Pairs of ASCII letters are valid Chinese, so text with a few NULs in it must not pass for another script.
  return hasBlank && !(isUtf8(withoutCutCharacter(sample)) && !sample.some(isNonTextControl)) ? latin : 0;
}

/** A control character that text has no use for: not NUL, bell to carriage return, end of file or escape. */
function isNonTextControl(code: number): boolean {
  return code < SPACE && code !== 0 && (code < 0x07 || code > 0x0d) && code !== 0x1a && code !== 0x1b;
}

/** Drops a last character that may be incomplete. */
export function withoutCutCharacter(sample: Buffer): Buffer {
  let lead = sample.length - 1;
  while (lead > 0 && sample.length - lead < 3 && isContinuation(sample[lead])) lead--;
  return sample[lead] >= 0xc0 ? sample.subarray(0, lead) : sample;
}

/** Whether a source is binary, from its first bytes after any decoding. */
export function isBinary(start: Buffer, rule: InputSpec['binaryRule']): boolean {
  if (rule === 'never') return false;
  const head = start.subarray(0, rule === 'early-nul' ? EARLY_NUL_BYTES : SAMPLE_BYTES);
  if (head.includes(0)) return true;
  if (rule !== 'content' || isUtf8(withoutCutCharacter(head))) return false;
  // One in eleven random bytes is such a control character, while text in a code page has almost none.
  let controls = 0;
  for (const byte of head) if (isNonTextControl(byte)) controls++;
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
  const sample = rest.length < SAMPLE_BYTES ? rest : withoutCutCharacter(rest.subarray(0, SAMPLE_BYTES));
  if (isUtf8(sample)) return 'UTF-8';
  let characters = 0;
  let strays = 0;
  for (let at = 0; at < sample.length;) {
    const codePoint = decodeAt(sample, at, sample.length);
    if (isStray(codePoint)) strays++;
    else if (codePoint >= 0x80 && !isChanceSequence(sample, at)) characters++;
    at += encodedLength(codePoint);
  }
  // Windows-1252 seldom forms a valid sequence, so a few of them outweigh more stray bytes.
  return 3 * characters >= strays ? 'UTF-8' : GUESSED_ENCODING;
}

/** German `ß“` and French `é »` in Windows-1252 happen to be valid UTF-8. */
function isChanceSequence(bytes: Buffer, at: number): boolean {
  return bytes[at] === 0xdf || (bytes[at + 1] === 0xa0 && bytes[at + 2] === 0xbb);
}

/** The guess for a piece of a source, if it has a byte beyond ASCII. `read` takes an index into it, and may pass its end. */
export function guessEncodingIn(piece: Buffer, read: (at: number, length: number) => Buffer): string | undefined {
  return isAscii(piece) ? undefined : guessEncoding(read(firstNonAscii(piece), SAMPLE_BYTES));
}

/** The encoding of a text that is wholly in memory. */
export function detectEncoding(bytes: Buffer, spec: EncodingOptions): DetectedEncoding {
  return (
    encodingOfHead(bytes, spec) ?? { encoding: guessEncoding(bytes.subarray(firstNonAscii(bytes))), markLength: 0 }
  );
}
