// Turns stored text into UTF-8, by Node's `TextDecoder` or by iconv-lite.
import { isUtf8 } from 'node:buffer';
import { CR, LF } from '../../base/utf8.js';
import { loadIconv, needsNoDecoding } from './encodings.js';

/**
 * Turns one source into UTF-8, chunk by chunk. A character that spans two chunks comes out with the second. It may overwrite
 * the chunk, and keeps no reference to it.
 */
export type Decoder = (chunk: Buffer, isLast: boolean) => Buffer;

type TextStream = (chunk: Buffer, isLast: boolean) => string;

/** A longer line is decoded piece by piece. */
const MAX_HELD_LINE_BYTES = 1 << 20;
/** The commonest, which saves loading iconv-lite, and one that it lacks. Unlike `UTF-8`, `utf-8` replaces stray bytes. */
const DECODED_BY_NODE = ['UTF-16LE', 'UTF-16BE', 'windows-1252', 'utf-8', 'ISO-2022-JP'];

/** IBM code page 37, as the Latin-1 code of each byte. */
const EBCDIC =
  '000102039c09867f978d8e0b0c0d0e0f101112139d8508871819928f1c1d1e1f' +
  '80818283840a171b88898a8b8c050607909116939495960498999a9b14159e1a' +
  '20a0e2e4e0e1e3e5e7f1a22e3c282b7c26e9eaebe8edeeefecdf21242a293bac' +
  '2d2fc2c4c0c1c3c5c7d1a62c255f3e3ff8c9cacbc8cdcecfcc603a2340273d22' +
  'd8616263646566676869abbbf0fdfeb1b06a6b6c6d6e6f707172aabae6b8c6a4' +
  'b57e737475767778797aa1bfd0dddeae5ea3a5b7a9a7b6bcbdbe5b5dafa8b4d7' +
  '7b414243444546474849adf4f6f2f3f57d4a4b4c4d4e4f505152b9fbfcf9faff' +
  '5cf7535455565758595ab2d4d6d2d3d530313233343536373839b3dbdcd9da9f';

const codePages = new Map<string, string | undefined>();

/**
 * Undefined when the bytes are searched as they are. If a single-byte encoding `isGuessed`, the lines that are valid UTF-8
 * stay so, since logs and mailboxes mix the two.
 */
export function createDecoder(encoding: string, isGuessed = false): Decoder | undefined {
  if (needsNoDecoding(encoding)) return undefined;
  if (encoding === 'null-data') return swapNulAndLineFeed;
  const stream = textStream(encoding);
  const decode: Decoder = (chunk, isLast) => Buffer.from(stream(chunk, isLast));
  if (/^utf/i.test(encoding)) return decode;
  // The East Asian decoders of iconv-lite may drop a character when a chunk starts inside one that is beyond U+FFFF.
  if (codePage(encoding) === undefined) return byLines(decode);
  return isGuessed ? byLines(keepingUtf8Lines(decode)) : decode;
}

function textStream(encoding: string): TextStream {
  if (DECODED_BY_NODE.includes(encoding)) {
    const decoder = new TextDecoder(encoding, { ignoreBOM: true });
    // Without `stream`, some versions of Node read Windows-1252 as Latin-1.
    return (chunk, isLast) => decoder.decode(chunk, { stream: true }) + (isLast ? decoder.decode() : '');
  }
  if (encoding === 'EBCDIC') {
    const latin1 = Buffer.from(EBCDIC, 'hex');
    return (chunk) => Buffer.from(chunk.map((byte) => latin1[byte])).toString('latin1');
  }
  // The classic Mac OS ended its lines with a carriage return.
  if (encoding === 'MAC' || encoding === 'MACROMAN')
    return (chunk) => loadIconv().decode(chunk, 'macroman').replaceAll('\r', '\n');
  const decoder = loadIconv().getDecoder(encoding as 'utf8', { stripBOM: false });
  return (chunk, isLast) => decoder.write(chunk) + (isLast ? (decoder.end() ?? '') : '');
}

/** The character for each of the 256 bytes; undefined if the encoding has characters of several bytes. */
export function codePage(encoding: string): string | undefined {
  if (needsNoDecoding(encoding) || encoding === 'null-data') return undefined;
  if (!codePages.has(encoding)) {
    const stream = textStream(encoding);
    const characters = Array.from({ length: 256 }, (_, byte) => stream(Buffer.of(byte), false));
    codePages.set(encoding, characters.every(({ length }) => length === 1) ? characters.join('') : undefined);
  }
  return codePages.get(encoding);
}

/** Gives `decode` whole lines only. */
export function byLines(decode: Decoder): Decoder {
  let openLine = Buffer.alloc(0);
  return (chunk, isLast) => {
    const bytes = Buffer.concat([openLine, chunk]);
    const afterLines = bytes.lastIndexOf(LF) + 1;
    const end = isLast || bytes.length - afterLines > MAX_HELD_LINE_BYTES ? bytes.length : afterLines;
    openLine = bytes.subarray(end);
    return decode(bytes.subarray(0, end), isLast);
  };
}

function keepingUtf8Lines(decode: Decoder): Decoder {
  return (lines, isLast) => {
    const latin1 = lines.toString('latin1');
    const utf8Start = /[\xc2-\xf4][\x80-\xbf]/g;
    const pieces: Buffer[] = [];
    let done = 0;
    while (utf8Start.test(latin1)) {
      const start = latin1.lastIndexOf('\n', utf8Start.lastIndex - 1) + 1;
      const end = latin1.indexOf('\n', start) + 1 || latin1.length;
      utf8Start.lastIndex = end;
      if (!isUtf8(lines.subarray(start, end))) continue;
      pieces.push(decode(lines.subarray(done, start), false), lines.subarray(start, end));
      done = end;
    }
    return Buffer.concat([...pieces, decode(lines.subarray(done), isLast)]);
  };
}

export function swapNulAndLineFeed(chunk: Buffer): Buffer {
  return Buffer.from(chunk.map((byte) => (byte === 0 || byte === LF ? byte ^ LF : byte)));
}

export function nulToLineFeed(chunk: Buffer): Buffer {
  for (let at = 0, end = chunk.length; at < end; at++) if (chunk[at] === 0) chunk[at] = LF;
  return chunk;
}

/** Turns each CR into LF, which moves no offset. A CR LF further on stays one line end. */
export function crLineDecoder(): Decoder {
  let holdsCr = false;
  return (chunk, isLast) => {
    const text = holdsCr ? Buffer.concat([Buffer.of(CR), chunk]) : chunk;
    holdsCr = !isLast && text.at(-1) === CR;
    for (let at = 0; (at = text.indexOf(CR, at) + 1) > 0;) {
      if (text[at] !== LF) text[at - 1] = LF;
    }
    return holdsCr ? text.subarray(0, -1) : text;
  };
}
