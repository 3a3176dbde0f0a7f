// A delta makes an object from another, its base. It holds the sizes of both, in groups of 7 bits with the lowest
// first, and then instructions:
//
//   0nnnnnnn   insert the next n bytes
//   1sssoooo   copy from the base; the bits say which bytes of the offset and of the size follow, the lowest first
import { constants } from 'node:buffer';
import { damaged } from './object.js';

const SIZE_OF_ZERO = 0x10000;

export function applyDelta(base: Buffer, delta: Buffer): Buffer {
  let at = 0;
  const readSize = (): number => {
    let size = 0;
    for (let scale = 1, byte = 0x80; byte & 0x80; scale *= 0x80) size += ((byte = delta[at++]) & 0x7f) * scale;
    return size;
  };
  const readPresentBytes = (bits: number): number => {
    let value = 0;
    for (let rest = bits, scale = 1; rest !== 0; rest >>= 1, scale *= 0x100) if (rest & 1) value += delta[at++] * scale;
    return value;
  };
  const [baseSize, size] = [readSize(), readSize()];
  if (baseSize !== base.length || !(size <= constants.MAX_LENGTH)) throw damaged();
  const result = Buffer.allocUnsafe(size);
  let filled = 0;
  while (at < delta.length) {
    const code = delta[at++];
    const source = code & 0x80 ? base : delta;
    const start = code & 0x80 ? readPresentBytes(code & 0xf) : at;
    const length = code & 0x80 ? readPresentBytes((code >> 4) & 7) || SIZE_OF_ZERO : code;
    if (source === delta) at += length;
    if (length === 0 || !(start + length <= source.length) || filled + length > size) throw damaged();
    filled += source.copy(result, filled, start, start + length);
  }
  if (filled !== size) throw damaged();
  return result;
}
