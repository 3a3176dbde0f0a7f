// Reads Windows-1252, except for lines that are valid UTF-8: logs and mailboxes mix the two.
import { isUtf8 } from 'node:buffer';
import { GUESSED_ENCODING } from './encodings.js';
import type { KernelConverter } from './kernel-converter.js';

/** Finds, in bytes that are read as Latin-1, what may be a character of UTF-8. */
const SEQUENCE_START = /[\xc2-\xf4][\x80-\xbf]/g;

/** Makes a decoder of whole lines. */
export function mixedLinesDecoder(converter: KernelConverter | undefined): (lines: Buffer) => Buffer {
  const byTable = converter?.tableDecoder(GUESSED_ENCODING, (bytes) => fromWindows1252(bytes.toString('latin1')));
  return (lines) => {
    if (isUtf8(lines)) return lines;
    if (byTable && !converter?.mayHoldUtf8(lines)) return byTable(lines, true);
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

/** The characters from 0x80 on, in which Windows-1252 differs from Latin-1. */
const EXTRAS =
  '\u20ac\u0081\u201a\u0192\u201e\u2026\u2020\u2021\u02c6\u2030\u0160\u2039\u0152\u008d\u017d\u008f\u0090\u2018\u2019\u201c\u201d\u2022\u2013\u2014\u02dc\u2122\u0161\u203a\u0153\u009d\u017e\u0178';

function fromWindows1252(latin1: string): string {
  return latin1.replace(/[\x80-\x9f]/g, (control) => EXTRAS[control.charCodeAt(0) - 0x80]);
}
