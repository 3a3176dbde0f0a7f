// Small tests of bytes that the rules for encodings share.
import { isAscii } from 'node:buffer';
import { isContinuation } from '../../base/utf8.js';

/** The control characters that text has no use for: not NUL, bell to carriage return, end of file or escape. */
const NON_TEXT_CONTROLS = /[\x01-\x06\x0e-\x19\x1c-\x1f]/g;

export function isNonTextControl(code: number): boolean {
  return code < 0x20 && String.fromCharCode(code).search(NON_TEXT_CONTROLS) === 0;
}

export function countNonTextControls(bytes: Buffer): number {
  return bytes.length - bytes.toString('latin1').replace(NON_TEXT_CONTROLS, '').length;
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
  return skipAscii(bytes, Math.min(at, bytes.length));
}

/** A function of its own, so that V8 optimises this loop without the calls above. */
function skipAscii(bytes: Buffer, from: number): number {
  let at = from;
  while (at < bytes.length && bytes[at] < 0x80) at++;
  return at;
}
