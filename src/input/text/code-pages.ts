// Single-byte encodings. A code page is the table of its 256 characters.
import { loadIconv } from './encodings.js';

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

const SINGLE_BYTE =
  /^(LATIN1|ISO-8859-|CP\d|KOI8-|MAC|EBCDIC|iso-8859-|windows-|koi8-|ibm866|macintosh|x-user-defined)/;
const pages = new Map<string, Uint16Array>();
const asciiKeepers = new Map<string, boolean>();

/** `encoding` is a canonical name. */
export function isSingleByte(encoding: string): boolean {
  return SINGLE_BYTE.test(encoding);
}

export function codePage(encoding: string): Uint16Array {
  const page = pages.get(encoding) ?? Uint16Array.from(charactersOf(encoding), (character) => character.charCodeAt(0));
  pages.set(encoding, page);
  return page;
}

/** Whether an encoding, of single bytes or not, leaves ASCII as it is. */
export function keepsAscii(encoding: string): boolean {
  let keeps = asciiKeepers.get(encoding);
  if (keeps === undefined) {
    const ascii = Buffer.from(Array.from({ length: 0x80 }, (_, byte) => byte));
    const text = isSingleByte(encoding)
      ? decodeCodePage(ascii, codePage(encoding)).toString('utf16le')
      : loadIconv().decode(ascii, encoding as 'utf8');
    asciiKeepers.set(encoding, (keeps = text === ascii.toString()));
  }
  return keeps;
}

function charactersOf(encoding: string): string {
  if (encoding === 'EBCDIC') return Buffer.from(EBCDIC, 'hex').toString('latin1');
  const everyByte = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
  // The classic Mac OS ended its lines with a carriage return.
  if (encoding.startsWith('MAC')) return loadIconv().decode(everyByte, 'macroman').replace('\r', '\n');
  if (encoding === 'x-user-defined') return String.fromCharCode(...Array.from(everyByte, asUserDefined));
  const characters = loadIconv().decode(everyByte, encoding as 'latin1');
  return encoding.startsWith('windows-') ? characters.replace(/\ufffd/g, controlIfUnassigned) : characters;
}

function asUserDefined(byte: number): number {
  return byte < 0x80 ? byte : 0xf700 + byte;
}

/** On the web, as in Windows itself, an unassigned byte below 0xA0 is the control character with its code. */
function controlIfUnassigned(replacement: string, byte: number): string {
  return byte < 0xa0 ? String.fromCharCode(byte) : replacement;
}

/** The text as UTF-16LE. */
export function decodeCodePage(bytes: Buffer, page: Uint16Array): Buffer {
  const units = Buffer.allocUnsafe(2 * bytes.length);
  for (let at = 0; at < bytes.length; at++) {
    const unit = page[bytes[at]];
    units[2 * at] = unit;
    units[2 * at + 1] = unit >> 8;
  }
  return units;
}
