import { isUtf8, transcode } from 'node:buffer';
import type { Kernel } from '../../kernel/kernel.js';
import { codePage, decodeCodePage } from './code-pages.js';
import { LINE_FEED, withoutCutCharacter } from './detect.js';
import { GUESSED_ENCODING, loadIconv, needsNoDecoding } from './encodings.js';

/**
 * Turns one source into UTF-8, chunk by chunk. A character that spans two chunks comes out with the second. It may overwrite
 * the chunk, and keeps no reference to it.
 */
export type Decoder = (chunk: Buffer, isLast: boolean) => Buffer;

const NOTHING: Buffer = Buffer.alloc(0);
/** A longer line is decoded piece by piece. */
const LONGEST_HELD_LINE = 1 << 20;
/** iconv-lite has no ISO-2022-JP. Unlike `UTF-8`, the web's `utf-8` replaces each stray byte. */
const DECODED_BY_NODE = ['iso-2022-jp', 'utf-8'];

/** Turns little-endian UTF-16 into UTF-8. */
export type Utf16Converter = (units: Buffer) => Buffer;

/** Undefined when the bytes are searched as they are. */
export function createDecoder(encoding: string, convert: Utf16Converter = fromUtf16): Decoder | undefined {
  if (needsNoDecoding(encoding)) return undefined;
  if (encoding === GUESSED_ENCODING) return byLines(decodeMixedLines);
  if (encoding === 'UTF-16LE' || encoding === 'UTF-16BE') return utf16Decoder(encoding === 'UTF-16BE', convert);
  if (encoding === 'null-data') return swapNulAndLineFeed;
  if (DECODED_BY_NODE.includes(encoding)) return nodeDecoder(encoding);
  const page = codePage(encoding);
  if (page !== undefined) return (chunk) => fromUtf16(decodeCodePage(chunk, page));
  const decoder = loadIconv().getDecoder(encoding as 'utf8', { stripBOM: false });
  const decode: Decoder = (chunk, isLast) => Buffer.from(decoder.write(chunk) + (isLast ? (decoder.end() ?? '') : ''));
  // The East Asian decoders of iconv-lite may drop a character when a chunk starts inside one that is beyond U+FFFF.
  return encoding.startsWith('UTF-32') ? decode : byLines(decode);
}

function nodeDecoder(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  return (chunk, isLast) => Buffer.from(decoder.decode(chunk, { stream: !isLast }));
}

export function swapNulAndLineFeed(chunk: Buffer): Buffer {
  return Buffer.from(chunk.map((byte) => (byte === 0 || byte === LINE_FEED ? byte ^ LINE_FEED : byte)));
}

export function nulToLineFeed(chunk: Buffer): Buffer {
  for (let at = 0, end = chunk.length; at < end; at++) if (chunk[at] === 0) chunk[at] = LINE_FEED;
  return chunk;
}

function utf16Decoder(isBigEndian: boolean, convert: Utf16Converter): Decoder {
  let carried = NOTHING;
  return (chunk, isLast) => {
    const bytes = carried.length === 0 ? chunk : Buffer.concat([carried, chunk]);
    let end = bytes.length & ~1;
    const endsInLeadSurrogate = (bytes[end - (isBigEndian ? 2 : 1)] & 0xfc) === 0xd8;
    if (endsInLeadSurrogate && !isLast) end -= 2;
    carried = Buffer.from(bytes.subarray(end));
    const units = isBigEndian ? Buffer.from(bytes.subarray(0, end)).swap16() : bytes.subarray(0, end);
    const text = convert(units);
    return isLast && carried.length > 0 ? Buffer.concat([text, Buffer.from('\ufffd')]) : text;
  };
}

/**
 * Several times as fast as Node for units that lie in the kernel, and makes no garbage.
 * `target` is a kernel address with space for one and a half times their bytes.
 */
export function kernelConverter(kernel: Kernel, target: number): Utf16Converter {
  return (units) => {
    if (units.buffer !== kernel.bytes.buffer) return fromUtf16(units);
    return kernel.bytes.subarray(
      target,
      kernel.loops.fromUtf16(target, units.byteOffset, units.byteOffset + units.length),
    );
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
  return (chunk, isLast) => {
    const bytes = Buffer.concat([openLine, chunk]);
    let end = isLast ? bytes.length : bytes.lastIndexOf(LINE_FEED) + 1;
    if (bytes.length - end > LONGEST_HELD_LINE) end = withoutCutCharacter(bytes).length;
    openLine = Buffer.from(bytes.subarray(end));
    return decode(bytes.subarray(0, end), isLast);
  };
}

/** Reads Windows-1252, except for lines that are valid UTF-8: logs and mailboxes mix the two. */
function decodeMixedLines(lines: Buffer): Buffer {
  if (isUtf8(lines)) return lines;
  const latin1 = lines.toString('latin1');
  const sequenceStart = /[\xc2-\xf4][\x80-\xbf]/g;
  let text = '';
  let done = 0;
  while (sequenceStart.test(latin1)) {
    const start = latin1.lastIndexOf('\n', sequenceStart.lastIndex - 1) + 1;
    const end = latin1.indexOf('\n', start) + 1 || latin1.length;
    sequenceStart.lastIndex = end;
    if (!isUtf8(lines.subarray(start, end))) continue;
    text += fromWindows1252(latin1.slice(done, start)) + lines.toString('utf8', start, end);
    done = end;
  }
  return Buffer.from(text + fromWindows1252(latin1.slice(done)));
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
