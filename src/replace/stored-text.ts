// Matches are found in a file's text, which is UTF-8, and have to be replaced in its bytes, which may be anything.
// Only the replacements are encoded: the rest is copied, so even bytes that decode to nothing sensible stay.
import { isAscii, isUtf8 } from 'node:buffer';
import { InputError } from '../base/errors.js';
import { isContinuation } from '../base/utf8.js';
import { codePage } from '../input/text/code-pages.js';
import { createDecoder, swapNulAndLineFeed } from '../input/text/decoders.js';
import { LINE_FEED, type DetectedEncoding } from '../input/text/detect.js';
import { GUESSED_ENCODING, loadIconv, needsNoDecoding } from '../input/text/encodings.js';
import { Revision } from './revision.js';

/** Walks forward through a text and its stored bytes together. */
interface Cursor {
  /** Moves to an offset in the text, and returns the offset in the stored bytes. */
  moveTo(offset: number): number;
  /** The bytes that store this text where the cursor is. */
  encode(text: Buffer): Uint8Array;
}

export function decodeStored(bytes: Buffer, { encoding, markLength }: DetectedEncoding): Buffer {
  const body = bytes.subarray(markLength);
  return createDecoder(encoding)?.(Buffer.from(body), true) ?? body;
}

/** Makes the edits of `text`, a revision of what `decodeStored` gave, in the stored bytes. */
export function reviseStored(bytes: Buffer, form: DetectedEncoding, text: Revision): Revision {
  const { encoding, markLength } = form;
  if (encoding === 'ASCII' && isAscii(bytes) && !isAscii(text.after)) throw cannotHold(encoding);
  if (markLength === 0 && needsNoDecoding(encoding)) return text;
  const cursor = cursorFor(encoding, bytes.subarray(markLength), text.before);
  const stored = new Revision(bytes);
  const { after } = text;
  for (const { start, end, newStart, newEnd } of text.edits()) {
    const storedStart = markLength + cursor.moveTo(start);
    const replacement = cursor.encode(after.subarray(newStart, newEnd));
    stored.replace(storedStart, markLength + cursor.moveTo(end), replacement);
  }
  // Encoders put `?` for what they lack, and some encodings have state. Reading the result back shows any such fault.
  if (!decodeStored(stored.after, form).equals(after)) throw cannotHold(encoding);
  return stored;
}

function cannotHold(encoding: string): InputError {
  const name = encoding === GUESSED_ENCODING ? 'Windows-1252' : encoding;
  return new InputError(`its encoding, ${name}, cannot hold the replacement`);
}

function cursorFor(encoding: string, stored: Buffer, text: Buffer): Cursor {
  if (encoding === GUESSED_ENCODING) return mixedTextCursor(stored, text);
  const encode = encoderFor(encoding);
  let [storedAt, textAt] = [0, 0];
  // The text on the way is encoded only to measure it. What stands for an invalid byte is as long as that byte.
  const moveTo = (offset: number): number => {
    storedAt += encode(text.subarray(textAt, offset)).length;
    textAt = offset;
    return Math.min(storedAt, stored.length);
  };
  return { moveTo, encode };
}

function encoderFor(encoding: string): Cursor['encode'] {
  if (encoding === 'null-data') return swapNulAndLineFeed;
  if (needsNoDecoding(encoding)) return (text) => text;
  const page = codePage(encoding);
  if (page !== undefined) return pageEncoder(page);
  return (text) => loadIconv().encode(text.toString(), encoding as 'utf8', { addBOM: false });
}

function pageEncoder(page: Uint16Array): Cursor['encode'] {
  const bytesByUnit = new Uint8Array(0x10000);
  page.forEach((unit, byte) => (bytesByUnit[unit] = byte));
  return (text) => {
    const units = text.toString();
    return new Uint8Array(units.length).map((_, at) => bytesByUnit[units.charCodeAt(at)]);
  };
}

/** Each line is UTF-8 if it is valid as such, and otherwise has one byte for each character. */
function mixedTextCursor(stored: Buffer, text: Buffer): Cursor {
  const toWindows1252 = encoderFor('CP1252');
  let [storedAt, textAt, lineEnd, isUtf8Line] = [0, 0, 0, false];
  const enterLine = (): void => {
    lineEnd = stored.indexOf(LINE_FEED, storedAt) + 1 || Infinity;
    const line = stored.subarray(storedAt, lineEnd);
    isUtf8Line = !isAscii(line) && isUtf8(line);
  };
  enterLine();
  const moveTo = (offset: number): number => {
    for (; textAt < offset; textAt++) {
      if (isUtf8Line || !isContinuation(text[textAt])) storedAt++;
      if (storedAt === lineEnd) enterLine();
    }
    return storedAt;
  };
  return { moveTo, encode: (replacement) => (isUtf8Line ? replacement : toWindows1252(replacement)) };
}
