// Reads Windows-1252, except for lines that are valid UTF-8: logs and mailboxes mix the two.
import { isUtf8 } from 'node:buffer';
import { GUESSED_ENCODING, loadIconv } from './encodings.js';
import type { KernelConverter } from './kernel-converter.js';

/** Finds, in bytes that are read as Latin-1, what may be a character of UTF-8. */
const SEQUENCE_START = /[\xc2-\xf4][\x80-\xbf]/g;

/** Makes a decoder of whole lines. */
export function mixedLinesDecoder(converter: KernelConverter | undefined): (lines: Buffer) => Buffer {
  const byTable = converter?.tableDecoder(GUESSED_ENCODING, (bytes) => fromWindows1252(bytes.toString('latin1')));
  return (lines) => {
    if (isUtf8(lines)) return lines;
    const latin1 = lines.toString('latin1');
    let text = '';
    let done = 0;
    for (SEQUENCE_START.lastIndex = 0; SEQUENCE_START.test(latin1);) {
      const start = latin1.lastIndexOf('\n', SEQUENCE_START.lastIndex - 1) + 1;
      const end = latin1.indexOf('\n', start) + 1 || latin1.length;
      SEQUENCE_START.lastIndex = end;
      if (!isUtf8(lines.subarray(start, end))) continue;
      text += fromWindows1252(latin1.slice(done, start)) + lines.toString('utf8', start, end);
      done = end;
    }
    return done === 0 && byTable ? byTable(lines, true) : Buffer.from(text + fromWindows1252(latin1.slice(done)));
  };
}

let windows1252Extras: string | undefined;

/** Windows-1252 is Latin-1 except for 27 characters, so most of its text needs no table to be loaded. */
function fromWindows1252(latin1: string): string {
  return latin1.replace(/[\x80-\x9f]/g, (control) => {
    windows1252Extras ??= loadIconv().decode(Buffer.from(Array.from({ length: 32 }, (_, i) => 0x80 + i)), 'cp1252');
    const extra = windows1252Extras[control.charCodeAt(0) - 0x80];
    return extra === '\ufffd' ? control : extra;
  });
}
