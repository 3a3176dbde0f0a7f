// The text in the structures that old Excel shares with the rest of Office: drawings (MS-ODRAW) and links (MS-OSHARED).
import { withFragment } from './link-targets.js';

const HEADER_BYTES = 8;
const CONTAINER_VERSION = 0xf;
const PROPERTY_TABLE = 0xf00b;
const PROPERTY_BYTES = 6;
const HAS_DATA = 0x8000;
const DESCRIPTION = 0x0381;

const URL_MONIKER = Buffer.from('e0c9ea79f9bace118c8200aa004ba90b', 'hex');
const FILE_MONIKER = Buffer.from('0303000000000000c000000000000046', 'hex');
const LINK_FLAGS_OFFSET = 26;
const HAS_FRAGMENT = 0x08;
/** What lies between a file's short name and the length of its long one. */
const FILE_MONIKER_FILLER_BYTES = 24;

/** The tokens of a formula, as Latin-1: a string in one of its two widths comes first, and the call of HYPERLINK last. */
const LINK_FORMULA = /^\x17[^][\0\x01][^]*[\x22\x42\x62][\x01\x02]\x67\x01$/;

/** The descriptions of the shapes in a part of a drawing. */
export function altTextsOf(drawing: Buffer): string[] {
  const texts: string[] = [];
  for (let at = 0; at + HEADER_BYTES <= drawing.length;) {
    const options = drawing.readUInt16LE(at);
    const start = at + HEADER_BYTES;
    const end = start + drawing.readUInt32LE(at + 4);
    const isTable = drawing.readUInt16LE(at + 2) === PROPERTY_TABLE;
    if (isTable) texts.push(descriptionOf(drawing.subarray(start, end), options >> 4));
    at = (options & 0xf) === CONTAINER_VERSION ? start : end;
  }
  return texts.filter(Boolean);
}

/** The data of the properties that have any follows the table, in the same order. */
function descriptionOf(table: Buffer, count: number): string {
  let dataAt = count * PROPERTY_BYTES;
  for (let at = 0; at < count * PROPERTY_BYTES && at + PROPERTY_BYTES <= table.length; at += PROPERTY_BYTES) {
    const id = table.readUInt16LE(at);
    const length = id & HAS_DATA ? table.readUInt32LE(at + 2) : 0;
    if ((id & 0x3fff) === DESCRIPTION) return terminated(table.subarray(dataAt, dataAt + length), 'utf16le');
    dataAt += length;
  }
  return '';
}

/** The URL or the file that a link points to. Each follows its class's identifier and its length. */
export function linkOf(link: Buffer): string | undefined {
  const url = link.indexOf(URL_MONIKER);
  const file = link.indexOf(FILE_MONIKER);
  if (url < 0 && file < 0) return undefined;
  const endOfField = (at: number): number => at + 4 + (at + 4 <= link.length ? link.readUInt32LE(at) : 0);
  const lengthAt = url >= 0 ? url + URL_MONIKER.length : file + FILE_MONIKER.length + 2;
  const target = terminated(link.subarray(lengthAt + 4), url >= 0 ? 'utf16le' : 'latin1');
  if (!(link[LINK_FLAGS_OFFSET] & HAS_FRAGMENT)) return target;
  const end = url >= 0 ? endOfField(lengthAt) : endOfField(endOfField(lengthAt) + FILE_MONIKER_FILLER_BYTES);
  return withFragment(target, terminated(link.subarray(end + 4), 'utf16le'));
}

/** The target of a formula that calls HYPERLINK, as far as it is written out. */
export function linkOfFormula(tokens: Buffer): string | undefined {
  if (!LINK_FORMULA.test(tokens.toString('latin1'))) return undefined;
  const [, length, isWide] = tokens;
  const target = tokens.toString(isWide ? 'utf16le' : 'latin1', 3, 3 + (length << isWide));
  return target.startsWith('#') ? undefined : target;
}

function terminated(bytes: Buffer, encoding: BufferEncoding): string {
  return bytes.toString(encoding).split('\0', 1)[0];
}
