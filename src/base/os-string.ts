// Names and arguments are bytes to the system and strings to us. These conversions lose no byte: see `STRAY_BASE`.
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
  const parts = text.split(STRAY);
  return Buffer.concat(
    parts.map((part, i) => (i % 2 ? Buffer.of(part.charCodeAt(0) - STRAY_BASE) : Buffer.from(part))),
  );
}

/** The form in which `node:fs` finds the file with exactly this name. */
export function fsPath(path: string): string | Buffer {
  return path.isWellFormed() ? path : bytesOf(path);
}
