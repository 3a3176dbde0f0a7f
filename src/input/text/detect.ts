// What a source's first bytes say: its encoding, and whether it is binary. Each rule looks at a sample of fixed size, so
// the result does not depend on how the source is cut into chunks.
import { isUtf8 } from 'node:buffer';
import { LF } from '../../base/utf8.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { InputSpec } from '../spec.js';
import { needsNoDecoding } from './encodings.js';
import type { KernelConverter } from './kernel-converter.js';
import { countNonTextControls, withoutCutCharacter } from './samples.js';
import { ESCAPE, ISO_2022_SAMPLE_BYTES, unmarkedEncoding, unmarkedUtf16, WIDE_SAMPLE_BYTES } from './unmarked.js';

/**
 * How much of a source's start decides whether it is binary and how its lines end, and how much from its first non-ASCII
 * byte decides between UTF-8 and the legacy encodings.
 */
export const SAMPLE_BYTES = 64 << 10;
const EARLY_NUL_BYTES = 1024;

export type EncodingOptions = Pick<InputSpec, 'detection' | 'encoding'>;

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
const MIN_UTF16_MARK_BYTE = 0xfe;

/** A quick test of a source in the kernel. If false, `encodingOfHead` detects neither UTF-16 nor UTF-32 in it. */
export function mayBeUtf16Or32(kernel: Kernel, from: number, to: number): boolean {
  const sampleEnd = Math.min(to, from + WIDE_SAMPLE_BYTES);
  return kernel.bytes[from] >= MIN_UTF16_MARK_BYTE || kernel.loops.findByte(from, sampleEnd, 0) < sampleEnd;
}

/** As `mayBeUtf16Or32`, for ISO-2022, which writes other scripts in bytes of ASCII. */
export function mayBeIso2022(kernel: Kernel, from: number, to: number): boolean {
  const sampleEnd = Math.min(to, from + ISO_2022_SAMPLE_BYTES);
  return kernel.loops.findByte(from, sampleEnd, ESCAPE) < sampleEnd;
}

/** As `mayBeUtf16Or32`, for lines that end in CR alone. */
export function mayEndLinesAtCr(kernel: Kernel, from: number, to: number): boolean {
  const sampleEnd = Math.min(to, from + SAMPLE_BYTES);
  return kernel.loops.findByte(from, sampleEnd, LF) >= sampleEnd && from < to;
}

/** The stage of any source whose head is ASCII without a NUL; undefined if the options make even that need decoding. */
export function stageAfterAsciiHead(spec: EncodingOptions): TextStage | undefined {
  const detected = encodingOfHead(Buffer.of(LF), spec);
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
  return spec.encoding ?? (spec.detection === 'guess' ? unmarkedEncoding(head.subarray(0, SAMPLE_BYTES)) : 'UTF-8');
}

/** Whether a source is binary, from its first bytes after any decoding. With a `converter` it is faster. */
export function isBinary(start: Buffer, rule: InputSpec['binaryRule'], converter?: KernelConverter): boolean {
  if (rule === 'never') return false;
  const head = start.subarray(0, rule === 'early-nul' ? EARLY_NUL_BYTES : SAMPLE_BYTES);
  if (head.includes(0)) return true;
  if (rule !== 'content' || isUtf8(withoutCutCharacter(head))) return false;
  // One in eleven random bytes is such a control character, while text in a code page has almost none.
  const mostInText = head.length / 50;
  return (converter?.mostControlsIn(head) ?? Infinity) > mostInText && countNonTextControls(head) > mostInText;
}
