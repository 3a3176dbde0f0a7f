import { bytesOf } from '../../base/os-string.js';
import { decodeAt, encodedLength, isStray } from '../../base/utf8.js';
import { MAX_GROWTH } from '../../kernel/assembly/template-layout.js';
import { isPrintable } from '../characters.js';
import { hexadecimal } from '../names.js';

/** How text is made safe inside some syntax. */
export interface Quoting {
  /** The quotation mark, which may be empty. */
  readonly mark: Uint8Array;
  /** The escape for each ASCII code, or undefined if it needs none. */
  readonly escapes: readonly (Uint8Array | undefined)[];
  /** The printable characters that have an escape, four at most, packed for the kernel's `copyPlain`. */
  readonly stops: number;
  /** The characters beyond ASCII that the syntax cannot hold, which become U+FFFD. */
  readonly forbids?: (codePoint: number) => boolean;
}

const REPLACEMENT = Buffer.from('\ufffd');
const NAMED_CONTROLS: Readonly<Record<string, string>> = { '\b': 'b', '\t': 't', '\n': 'n', '\f': 'f', '\r': 'r' };

function quoting(mark: string, escape: (character: string) => string, forbids?: Quoting['forbids']): Quoting {
  const escapes = Array.from({ length: 0x80 }, (_, code) => {
    const character = String.fromCharCode(code);
    const escaped = escape(character);
    return escaped === character ? undefined : Buffer.from(escaped);
  });
  const stops = escapes.reduce(
    (packed, escaped, code) => (escaped && isPrintable(code) ? (packed << 8) | code : packed),
    0,
  );
  return { mark: Buffer.from(mark), escapes, stops, forbids };
}

function escapeQuotes(character: string): string {
  return character === '"' || character === '\\' ? `\\${character}` : character;
}

/** C's backslashes, with the given notation for the controls that have no name. */
function backslashes(prefix: string, radix: number, digits: number): (character: string) => string {
  return (character) => {
    if (character >= ' ') return escapeQuotes(character);
    return `\\${NAMED_CONTROLS[character] ?? prefix + character.charCodeAt(0).toString(radix).padStart(digits, '0')}`;
  };
}

function escapeCsv(character: string): string {
  if (character === '"') return '""';
  return character === '\t' ? character : backslashes('x', 16, 2)(character);
}

function escapeXml(character: string): string {
  const code = character.charCodeAt(0);
  if ('\t\n\r'.includes(character)) return `&#${code};`;
  // XML has no way to write the other controls, so they become their pictures, such as ␛.
  if (code < 0x20) return String.fromCharCode(0x2400 + code);
  return { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\x7f': '&#x7f;' }[character] ?? character;
}

const MAKERS = {
  plain: () => quoting('"', escapeQuotes),
  c: () => quoting('"', backslashes('', 8, 3)),
  json: () => quoting('"', backslashes('u', 16, 4), isStray),
  csv: () => quoting('"', escapeCsv),
  xml: () => quoting('', escapeXml, (codePoint) => isStray(codePoint) || codePoint === 0xfffe || codePoint === 0xffff),
};

export type Syntax = keyof typeof MAKERS;

/** How a control character in a name is written for a terminal, where the syntax has a way of its own. */
export const CONTROL_ESCAPES: Partial<Record<Syntax, (character: string) => string>> = {
  json: (character) => `\\u${hexadecimal(character.charCodeAt(0), 4)}`,
  xml: (character) => `&#x${hexadecimal(character.charCodeAt(0), 2)};`,
  c: (character) => Array.from(bytesOf(character), (byte) => `\\${byte.toString(8)}`).join(''),
};

const made: Partial<Record<Syntax, Quoting>> = {};

export function quotingOf(syntax: Syntax): Quoting {
  return (made[syntax] ??= MAKERS[syntax]());
}

/** Escapes a range of whole characters into `target`, and returns where the result ends. */
export function escapeInto(
  target: Uint8Array,
  start: number,
  source: Uint8Array,
  from: number,
  to: number,
  { escapes, forbids }: Quoting,
): number {
  let end = start;
  for (let at = from; at < to;) {
    const codePoint = decodeAt(source, at, to);
    const next = at + encodedLength(codePoint);
    const escape = codePoint < 0x80 ? escapes[codePoint] : forbids?.(codePoint) ? REPLACEMENT : undefined;
    if (escape) for (let i = 0; i < escape.length; i++) target[end + i] = escape[i];
    else for (let i = at; i < next; i++) target[end + i - at] = source[i];
    end += escape ? escape.length : next - at;
    at = next;
  }
  return end;
}

export function quote(bytes: Uint8Array, syntax: Syntax): Uint8Array {
  const how = quotingOf(syntax);
  const escaped = Buffer.alloc(bytes.length * MAX_GROWTH);
  const end = escapeInto(escaped, 0, bytes, 0, bytes.length, how);
  return Buffer.concat([how.mark, escaped.subarray(0, end), how.mark]);
}

/** A spreadsheet would take a cell that starts with this byte for a formula. */
export function startsFormula(byte: number | undefined): boolean {
  return byte === 0x3d || byte === 0x2b || byte === 0x2d || byte === 0x40 || byte === 9 || byte === 13;
}
