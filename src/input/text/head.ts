// What a source's first bytes say: its encoding, whether it is binary, and how its lines end. Each rule looks at a sample of
// fixed size, so the result does not depend on how the source is cut into chunks.
import { isAscii, isUtf8 } from 'node:buffer';
import { CR, isContinuation, LF } from '../../base/utf8.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { InputSpec } from '../spec.js';
import { needsNoDecoding } from './encodings.js';

/**
 * How much of a source's start decides whether it is binary and how its lines end, and how much from its first non-ASCII
 * byte decides between UTF-8 and the legacy encodings.
 */
export const SAMPLE_BYTES = 64 << 10;
const EARLY_NUL_BYTES = 1024;
const WIDE_SAMPLE_BYTES = 4 << 10;
/** Longer, since a mail's headers come first. */
const ESCAPE_SAMPLE_BYTES = 8 << 10;
const ESCAPE = 0x1b;
const PERCENT = 0x25;

export type EncodingOptions = Pick<InputSpec, 'detection' | 'encoding'>;

/** `ascii`: the text is all ASCII so far, and its first other bytes will decide its encoding. `settled`: that is decided. */
export type TextStage = 'ascii' | 'settled';

/** How text is stored in a file. */
export interface DetectedEncoding {
  readonly encoding: string;
  /** The length of its byte order mark; 0 without one. */
  readonly markLength: number;
  /** It is a legacy encoding that no option has named. */
  readonly isGuessed?: boolean;
  /** The guess follows a declaration in the text. */
  readonly isDeclared?: boolean;
}

/** UTF-32LE's mark starts with UTF-16LE's, so it comes first. */
const MARKS: readonly (readonly [encoding: string, mark: readonly number[]])[] = [
  ['UTF-8', [0xef, 0xbb, 0xbf]],
  ['UTF-32LE', [0xff, 0xfe, 0, 0]],
  ['UTF-32BE', [0, 0, 0xfe, 0xff]],
  ['UTF-16LE', [0xff, 0xfe]],
  ['UTF-16BE', [0xfe, 0xff]],
];

/** The marks of UTF-16 start with this byte or the next. Those of UTF-32 also hold a NUL. */
const MIN_UTF16_MARK_BYTE = 0xfe;

/** The control characters that text has no use for: not NUL, bell to carriage return, end of file or escape. */
const NON_TEXT_CONTROLS = /[\x01-\x06\x0e-\x19\x1c-\x1f]/g;
/** White space, and the comma and full stop of Chinese and Japanese, which have no spaces between words. */
const SEPARATOR = /[\t\n\r \u3000-\u3002]/;

/** The encoding that a source's first bytes, or the options, decide. If undefined, `guessEncoding` decides later. */
export function encodingOfHead(head: Buffer, spec: EncodingOptions): DetectedEncoding | undefined {
  const marks = spec.detection === 'web-mark' ? MARKS.filter(([name]) => !name.startsWith('UTF-32')) : MARKS;
  const marked = marks.find(([, mark]) => mark.every((byte, at) => head[at] === byte));
  if (marked && spec.detection !== 'none') return { encoding: marked[0], markLength: marked[1].length };
  const encoding = encodingWithoutMark(head, spec);
  if (encoding !== undefined) return { encoding, markLength: 0 };
  return isIso2022Jp(head) ? { encoding: 'ISO-2022-JP', markLength: 0, isGuessed: true } : undefined;
}

function encodingWithoutMark(head: Buffer, spec: EncodingOptions): string | undefined {
  const sample = head.subarray(0, WIDE_SAMPLE_BYTES);
  if (spec.encoding === 'UTF-16') return unmarkedUtf16(sample) ?? 'UTF-16BE';
  if (spec.encoding === 'UTF-32') return head[0] === 0 ? 'UTF-32BE' : 'UTF-32LE';
  if (spec.encoding !== undefined || spec.detection !== 'guess') return spec.encoding ?? 'UTF-8';
  return sample.includes(0) ? (unmarkedUtf32(sample) ?? unmarkedUtf16(sample)) : undefined;
}

/** It writes Japanese in bytes of ASCII, so its escapes stand in for a mark. */
function isIso2022Jp(head: Buffer): boolean {
  const sample = head.subarray(0, ESCAPE_SAMPLE_BYTES);
  return (
    sample.includes(ESCAPE) && /\x1b\$[@B]/.test(sample.toString('latin1')) && isAscii(head.subarray(0, SAMPLE_BYTES))
  );
}

function unmarkedUtf32(sample: Buffer): string | undefined {
  if (sample.length % 4 !== 0 || sample.length < 8) return undefined;
  if (isUtf32(sample, (at) => sample.readUInt32LE(at))) return 'UTF-32LE';
  return isUtf32(sample, (at) => sample.readUInt32BE(at)) ? 'UTF-32BE' : undefined;
}

/** A table of 32-bit numbers can be all valid characters too, so text must have a separator or be all ASCII. */
function isUtf32(sample: Buffer, unitAt: (at: number) => number): boolean {
  let text = '';
  for (let at = 0; at < sample.length; at += 4) {
    if (unitAt(at) === 0 || unitAt(at) > 0x10ffff) return false;
    text += String.fromCodePoint(unitAt(at));
  }
  return isText(text) && (SEPARATOR.test(text) || /^[\0-\x7f]{5,}$/.test(text));
}

function unmarkedUtf16(sample: Buffer): string | undefined {
  if (!sample.includes(0)) return undefined;
  const units = Buffer.from(sample.subarray(0, sample.length & ~1));
  const little = utf16Evidence(units.toString('utf16le'), sample);
  const big = utf16Evidence(units.swap16().toString('utf16le'), sample);
  if (little === 0 && big === 0) return undefined;
  return little >= big ? 'UTF-16LE' : 'UTF-16BE';
}

/** How many Latin characters a sample has when it is read as UTF-16; 0 if it is no text that way. */
function utf16Evidence(reading: string, sample: Buffer): number {
  // The sample may end inside a surrogate pair.
  if (!isText(reading.replace(/[\ud800-\udbff]$/, ''))) return 0;
  const latin = reading.replace(/[^\0-\xff]+/g, '').length;
  const hasSeparator = SEPARATOR.test(reading);
  if (3 * latin >= 2 * reading.length && (hasSeparator || reading.length > 4)) return latin;
  // Pairs of ASCII letters are valid Chinese, so text with a few NULs in it must not pass for another script.
  return hasSeparator && !(isUtf8(withoutCutCharacter(sample)) && countNonTextControls(sample) === 0) ? latin : 0;
}

function isText(text: string): boolean {
  return !/[\0\ufffe\uffff]/.test(text) && text.search(NON_TEXT_CONTROLS) < 0 && text.isWellFormed();
}

function countNonTextControls(bytes: Buffer): number {
  return bytes.length - bytes.toString('latin1').replace(NON_TEXT_CONTROLS, '').length;
}

/** Whether a source is binary, from its first bytes after any decoding. */
export function isBinary(start: Buffer, rule: InputSpec['binaryRule']): boolean {
  if (rule === 'never') return false;
  const head = start.subarray(0, rule === 'early-nul' ? EARLY_NUL_BYTES : SAMPLE_BYTES);
  if (head.includes(0)) return true;
  // One in eleven random bytes is such a control character, while text in a code page has almost none.
  return rule === 'content' && !isUtf8(withoutCutCharacter(head)) && countNonTextControls(head) > head.length / 50;
}

/** Whether the lines end in CR alone, as on the classic Mac OS, from a source's first bytes after any decoding. */
export function endsLinesAtCr(start: Buffer): boolean {
  const head = start.subarray(0, SAMPLE_BYTES);
  // A CR at the very end of a sample may be that of a CR LF.
  return !head.includes(LF) && head.subarray(0, SAMPLE_BYTES - 1).includes(CR);
}

/** Whether `%PDF` stands at `at`. Such a file may look like text. */
export function isPdf(bytes: Buffer, at: number): boolean {
  return bytes[at] === PERCENT && bytes.toString('latin1', at + 1, at + 4) === 'PDF';
}

/** Drops a last character that may be incomplete. */
export function withoutCutCharacter(sample: Buffer): Buffer {
  let lead = sample.length - 1;
  while (lead > 0 && sample.length - lead < 3 && isContinuation(sample[lead])) lead--;
  return sample[lead] >= 0xc0 ? sample.subarray(0, lead) : sample;
}

/** The stage of any source whose head is ASCII without a NUL; undefined if the options make even that need decoding. */
export function stageAfterAsciiHead(spec: EncodingOptions): TextStage | undefined {
  const detected = encodingOfHead(Buffer.of(LF), spec);
  if (detected === undefined) return 'ascii';
  return needsNoDecoding(detected.encoding) ? 'settled' : undefined;
}

/** A quick test of a source in the kernel. If false, `encodingOfHead` detects neither UTF-16 nor UTF-32 in it. */
export function mayBeUtf16Or32(kernel: Kernel, from: number, to: number): boolean {
  const sampleEnd = Math.min(to, from + WIDE_SAMPLE_BYTES);
  return kernel.bytes[from] >= MIN_UTF16_MARK_BYTE || kernel.loops.findByte(from, sampleEnd, 0) < sampleEnd;
}

/** As `mayBeUtf16Or32`, for ISO-2022-JP. */
export function mayBeIso2022(kernel: Kernel, from: number, to: number): boolean {
  const sampleEnd = Math.min(to, from + ESCAPE_SAMPLE_BYTES);
  return kernel.loops.findByte(from, sampleEnd, ESCAPE) < sampleEnd;
}

/** As `mayBeUtf16Or32`, for lines that end in CR alone. */
export function mayEndLinesAtCr(kernel: Kernel, from: number, to: number): boolean {
  const sampleEnd = Math.min(to, from + SAMPLE_BYTES);
  return kernel.loops.findByte(from, sampleEnd, LF) >= sampleEnd && from < to;
}

/** A quick test of first bytes in the kernel. If true, they are ASCII in which the rules above find nothing of note. */
export function isPlainAscii(kernel: Kernel, from: number, to: number, { detection }: InputSpec): boolean {
  if (kernel.loops.classifyBytes(from, to) !== 0 || isPdf(kernel.bytes, from)) return false;
  return detection !== 'guess' || !(mayEndLinesAtCr(kernel, from, to) || mayBeIso2022(kernel, from, to));
}
