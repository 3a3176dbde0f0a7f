// Small tests of bytes that the rules for encodings share.
import { isAscii } from 'node:buffer';
import { isContinuation } from '../../base/utf8.js';

const SPACE = 0x20;

/** A control character that text has no use for: not NUL, bell to carriage return, end of file or escape. */
export function isNonTextControl(code: number): boolean {
  return code < SPACE && code !== 0 && (code < 0x07 || code > 0x0d) && code !== 0x1a && code !== 0x1b;
}

/** Drops a last character that may be incomplete. */
export function withoutCutCharacter(sample: Buffer): Buffer {
  let lead = sample.length - 1;
  while (lead > 0 && sample.length - lead < 3 && isContinuation(sample[lead])) lead--;
  return sample[lead] >= 0xc0 ? sample.subarray(0, lead) : sample;
}

/** The index of the first byte beyond ASCII, or the length. */
export function firstNonAscii(bytes: Buffer): number {
  const stride = 2048;
  let at = 0;
  while (at < bytes.length && isAscii(bytes.subarray(at, at + stride))) at += stride;
  while (at < bytes.length && bytes[at] < 0x80) at++;
  return Math.min(at, bytes.length);
}
