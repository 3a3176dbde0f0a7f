// Converts file names and arguments between bytes and strings without loss, even if they are not UTF-8. See
// `STRAY_BASE` for how.
import { isUtf8 } from 'node:buffer';
import { decodeAt, encodedLength, STRAY_BASE } from './utf8.js';

const STRAY = /([\udc80-\udcff])/u;

export function stringOf(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let text = '';
  for (let at = 0; at < bytes.length;) {
    const codePoint = decodeAt(bytes, at, bytes.length);
    text += String.fromCodePoint(codePoint);
    at += encodedLength(codePoint);
  }
  return text;
}

export function bytesOf(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  const pieces = text.split(STRAY);
  return Buffer.concat(
    pieces.map((piece, i) => (i % 2 ? Buffer.of(piece.charCodeAt(0) - STRAY_BASE) : Buffer.from(piece))),
  );
}

/** The argument for `node:fs` that names exactly this file: a buffer if the name is not UTF-8. */
export function fsPath(path: string): string | Buffer {
  return path.isWellFormed() ? path : bytesOf(path);
}
