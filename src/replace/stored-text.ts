// Maps edits of a file's decoded text, which is UTF-8, to its stored bytes. Only the replacements are encoded. All
// other bytes are copied, so even those that are invalid in the file's encoding are kept.
import { isAscii, isUtf8 } from 'node:buffer';
import { InputError } from '../base/errors.js';
import { isContinuation, LF } from '../base/utf8.js';
import { codePage, createDecoder, swapNulAndLineFeed } from '../input/text/decoders.js';
import { loadIconv, needsNoDecoding, WINDOWS_1252 } from '../input/text/encodings.js';
import type { DetectedEncoding } from '../input/text/head.js';
import { Revision } from './revision.js';

/** Converts offsets in the decoded text, in rising order, to offsets in the stored bytes. */
interface OffsetMapper {
  /** Moves to an offset in the text, and returns the offset in the stored bytes. */
  moveTo(offset: number): number;
  /** Encodes a replacement for the current position. */
  encode(text: Buffer): Uint8Array;
}

export function decodeStored(bytes: Buffer, { encoding, markLength, isGuessed }: DetectedEncoding): Buffer {
  const body = bytes.subarray(markLength);
  return createDecoder(encoding, isGuessed)?.(Buffer.from(body), true) ?? body;
}

/** Applies the edits of `text`, a revision of the result of `decodeStored`, to the stored bytes. */
export function reviseStored(bytes: Buffer, detected: DetectedEncoding, text: Revision): Revision {
  const { encoding, markLength } = detected;
  if (encoding === 'ASCII' && isAscii(bytes) && !isAscii(text.after)) throw cannotHold(encoding);
  if (markLength === 0 && needsNoDecoding(encoding)) return text;
  const mapper = mapperFor(detected, bytes.subarray(markLength), text.before);
  const stored = new Revision(bytes);
  const { after } = text;
  for (const { start, end, newStart, newEnd } of text.edits()) {
    const storedStart = markLength + mapper.moveTo(start);
    const replacement = mapper.encode(after.subarray(newStart, newEnd));
    stored.replace(storedStart, markLength + mapper.moveTo(end), replacement);
  }
  // Encoders write `?` for a character that they lack, and some keep state. Decoding the result detects both problems.
  if (!decodeStored(stored.after, detected).equals(after)) throw cannotHold(encoding);
  return stored;
}

function cannotHold(encoding: string): InputError {
  const name = encoding === WINDOWS_1252 ? 'Windows-1252' : encoding;
  return new InputError(`its encoding, ${name}, cannot hold the replacement`);
}

function mapperFor({ encoding, isGuessed }: DetectedEncoding, stored: Buffer, text: Buffer): OffsetMapper {
  if (isGuessed && codePage(encoding)) return mixedTextMapper(encoding, stored, text);
  const encode = encoderFor(encoding);
  let [storedAt, textAt] = [0, 0];
  // The skipped text is encoded to learn its stored length. An invalid byte comes back as one `?`, so lengths agree.
  const moveTo = (offset: number): number => {
    storedAt += encode(text.subarray(textAt, offset)).length;
    textAt = offset;
    return Math.min(storedAt, stored.length);
  };
  return { moveTo, encode };
}

function encoderFor(encoding: string): OffsetMapper['encode'] {
  if (encoding === 'null-data') return swapNulAndLineFeed;
  if (needsNoDecoding(encoding)) return (text) => text;
  const page = codePage(encoding);
  if (page !== undefined) return pageEncoder(page);
  if (!loadIconv().encodingExists(encoding)) throw new InputError(`${encoding} can be read but not written`);
  return (text) => loadIconv().encode(text.toString(), encoding as 'utf8', { addBOM: false });
}

function pageEncoder(page: string): OffsetMapper['encode'] {
  const bytesByUnit = new Uint8Array(0x10000);
  for (let byte = 0; byte < page.length; byte++) bytesByUnit[page.charCodeAt(byte)] = byte;
  return (text) => {
    const units = text.toString();
    return new Uint8Array(units.length).map((_, at) => bytesByUnit[units.charCodeAt(at)]);
  };
}

/**
 * For a guessed code page, where a line that is valid UTF-8 is read as UTF-8 and any other has one byte a character.
 */
function mixedTextMapper(encoding: string, stored: Buffer, text: Buffer): OffsetMapper {
  const toCodePage = encoderFor(encoding);
  let [storedAt, textAt, lineEnd, isUtf8Line] = [0, 0, 0, false];
  const enterLine = (): void => {
    lineEnd = stored.indexOf(LF, storedAt) + 1 || Infinity;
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
  return { moveTo, encode: (replacement) => (isUtf8Line ? replacement : toCodePage(replacement)) };
}
