import { transcode } from 'node:buffer';
import { LF } from '../../base/utf8.js';
import { codePage, decodeCodePage, isSingleByte, keepsAscii } from './code-pages.js';
import { GUESSED_ENCODING, loadIconv, needsNoDecoding } from './encodings.js';
import type { KernelConverter } from './kernel-converter.js';
import { decodeIso2022Kr, decodeJohab } from './korean.js';
import { withoutCutCharacter } from './samples.js';
import { mixedLinesDecoder } from './windows-1252.js';

/**
 * Turns one source into UTF-8, chunk by chunk. A character that spans two chunks comes out with the second. It may overwrite
 * the chunk, and keeps no reference to it. Its result is valid until the next call.
 */
export type Decoder = (chunk: Buffer, isLast: boolean) => Buffer;

const NOTHING: Buffer = Buffer.alloc(0);
/** A longer line is decoded piece by piece. */
const MAX_HELD_LINE_LENGTH = 1 << 20;
/** iconv-lite has no ISO-2022-JP. Unlike `UTF-8`, the web's `utf-8` replaces each stray byte. */
const DECODED_BY_NODE = ['ISO-2022-JP', 'utf-8'];

/** Those that change ASCII, keep a state or have units of several bytes, so that a code table cannot decode them. */
const BEYOND_TABLES = /^(MAC|EBCDIC)|^(utf|ucs|unicode|cesu)/;

/** Undefined when the bytes are searched as they are. With a `converter` it is faster, and its results lie in the kernel. */
export function createDecoder(encoding: string, converter?: KernelConverter): Decoder | undefined {
  if (needsNoDecoding(encoding)) return undefined;
  if (encoding === GUESSED_ENCODING) return byLines(mixedLinesDecoder(converter));
  if (encoding === 'UTF-16LE' || encoding === 'UTF-16BE') return utf16Decoder(encoding === 'UTF-16BE', converter);
  if (encoding === 'null-data') return swapNulAndLineFeed;
  if (encoding === 'ISO-2022-KR') return byLines(decodeIso2022Kr);
  if (encoding === 'Johab') return byLines(decodeJohab);
  if (DECODED_BY_NODE.includes(encoding)) return nodeDecoder(encoding);
  if (encoding.startsWith('UTF-32')) return iconvDecoder(encoding);
  const page = isSingleByte(encoding) ? codePage(encoding) : undefined;
  if (converter && !BEYOND_TABLES.test(encoding) && keepsAscii(encoding)) {
    const decodeCharacter = (bytes: Buffer): string =>
      page ? String.fromCharCode(page[bytes[0]]) : iconvStream(encoding).write(bytes);
    return converter.tableDecoder(encoding, decodeCharacter);
  }
  if (page !== undefined) return (chunk) => fromUtf16(decodeCodePage(chunk, page));
  // The East Asian decoders of iconv-lite may drop a character when a chunk starts inside one that is beyond U+FFFF.
  return byLines(iconvDecoder(encoding));
}

function iconvStream(encoding: string): { write(bytes: Buffer): string; end(): string | undefined } {
  return loadIconv().getDecoder(encoding as 'utf8', { stripBOM: false });
}

function iconvDecoder(encoding: string): Decoder {
  const stream = iconvStream(encoding);
  return (chunk, isLast) => Buffer.from(stream.write(chunk) + (isLast ? (stream.end() ?? '') : ''));
}

function nodeDecoder(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  return (chunk, isLast) => Buffer.from(decoder.decode(chunk, { stream: !isLast }));
}

export function swapNulAndLineFeed(chunk: Buffer): Buffer {
  return Buffer.from(chunk.map((byte) => (byte === 0 || byte === LF ? byte ^ LF : byte)));
}

export function nulToLineFeed(chunk: Buffer): Buffer {
  for (let at = 0, end = chunk.length; at < end; at++) if (chunk[at] === 0) chunk[at] = LF;
  return chunk;
}

function utf16Decoder(isBigEndian: boolean, converter: KernelConverter | undefined): Decoder {
  let carried = NOTHING;
  return (chunk, isLast) => {
    const bytes = carried.length === 0 ? chunk : Buffer.concat([carried, chunk]);
    let end = bytes.length & ~1;
    const endsInLeadSurrogate = (bytes[end - (isBigEndian ? 2 : 1)] & 0xfc) === 0xd8;
    if (endsInLeadSurrogate && !isLast) end -= 2;
    carried = Buffer.from(bytes.subarray(end));
    const units = isBigEndian ? Buffer.from(bytes.subarray(0, end)).swap16() : bytes.subarray(0, end);
    const text = converter?.fromUtf16(units) ?? fromUtf16(units);
    return isLast && carried.length > 0 ? Buffer.concat([text, Buffer.from('\ufffd')]) : text;
  };
}

function fromUtf16(units: Buffer): Buffer {
  try {
    // Ten times as fast as a trip through a string, but it refuses half a surrogate pair.
    return transcode(units, 'utf16le', 'utf8');
  } catch {
    return Buffer.from(units.toString('utf16le'));
  }
}

/** Gives `decode` whole lines only. */
function byLines(decode: Decoder): Decoder {
  let openLine = NOTHING;
  let joined = NOTHING;
  return (chunk, isLast) => {
    const length = openLine.length + chunk.length;
    // It is reused, since each page of new memory takes time to touch.
    if (joined.length < length) joined = Buffer.allocUnsafe(length + (length >> 2));
    const bytes = joined.subarray(0, openLine.copy(joined) + chunk.copy(joined, openLine.length));
    let end = isLast ? bytes.length : bytes.lastIndexOf(LF) + 1;
    if (bytes.length - end > MAX_HELD_LINE_LENGTH) end = withoutCutCharacter(bytes).length;
    openLine = Buffer.from(bytes.subarray(end));
    return decode(bytes.subarray(0, end), isLast);
  };
}
