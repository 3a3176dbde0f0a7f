import { bytesOf } from '../../base/os-string.js';
import * as layout from '../../kernel/assembly/template-layout.js';
import { isPrintable } from '../characters.js';
import { hexadecimal, printable } from '../names.js';
import type { OutputSpec } from '../spec.js';
import type { Quoting } from '../template/template.js';

interface Rules {
  readonly mark: string;
  /** What is written for an ASCII character. At most four printable ones may change. */
  readonly escape: (character: string) => string;
  /** The characters beyond ASCII that the syntax cannot hold, which become U+FFFD. */
  readonly forbids?: RegExp;
  /** How a control in a name is written for a terminal, if the syntax has a way of its own. */
  readonly escapeControl?: (character: string) => string;
}

const NAMED_CONTROLS: Readonly<Record<string, string>> = { '\b': 'b', '\t': 't', '\n': 'n', '\f': 'f', '\r': 'r' };
const XML_ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

const octal = (character: string): string =>
  Array.from(bytesOf(character), (byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
const unicode = (character: string): string => `\\u${hexadecimal(character.charCodeAt(0), 4)}`;
const hexByte = (character: string): string => `\\x${hexadecimal(character.charCodeAt(0), 2)}`;
const xmlReference = (character: string): string => `&#x${hexadecimal(character.charCodeAt(0), 2)};`;

function escapeQuotes(character: string): string {
  return character === '"' || character === '\\' ? `\\${character}` : character;
}

/** C's backslashes, with the given notation for the controls that have no name. */
function withBackslashes(character: string, notation: (character: string) => string): string {
  if (character >= ' ') return escapeQuotes(character);
  return character in NAMED_CONTROLS ? `\\${NAMED_CONTROLS[character]}` : notation(character);
}

function escapeCsv(character: string): string {
  if (character === '"') return '""';
  return character === '\t' ? character : withBackslashes(character, hexByte);
}

function escapeXml(character: string): string {
  const code = character.charCodeAt(0);
  if ('\t\n\r'.includes(character)) return `&#${code};`;
  // XML has no way to write the other controls, so they become their pictures, such as ␛.
  if (code < 0x20) return String.fromCharCode(0x2400 + code);
  return isPrintable(code) ? (XML_ENTITIES[character] ?? character) : xmlReference(character);
}

const RULES = {
  plain: { mark: '"', escape: escapeQuotes },
  c: { mark: '"', escape: (character) => withBackslashes(character, octal), escapeControl: octal },
  json: {
    mark: '"',
    escape: (character) => withBackslashes(character, unicode),
    forbids: /[\udc80-\udcff]/u,
    escapeControl: unicode,
  },
  csv: { mark: '"', escape: escapeCsv },
  xml: { mark: '', escape: escapeXml, forbids: /[\udc80-\udcff\ufffe\uffff]/u, escapeControl: xmlReference },
} satisfies Record<string, Rules>;

export type Syntax = keyof typeof RULES;

function tableOf({ escape, forbids }: Rules): Uint8Array {
  const table = Buffer.alloc(layout.QUOTING_SIZE);
  table[layout.QUOTING_REPLACES_STRAYS] = Number(forbids?.test('\udc80') === true);
  table[layout.QUOTING_REPLACES_NONCHARACTERS] = Number(forbids?.test('\uffff') === true);
  for (let code = 0, stops = 0; code < 0x80; code++) {
    const escaped = escape(String.fromCharCode(code));
    const entry = layout.QUOTING_ESCAPES + 8 * code;
    table[entry + 7] = table.write(escaped, entry);
    if (isPrintable(code) && escaped.length > 1) table[layout.QUOTING_STOPS + stops++] = code;
  }
  return table;
}

const made: Partial<Record<Syntax, Quoting>> = {};

export function quotingOf(syntax: Syntax): Quoting {
  const rules: Rules = RULES[syntax];
  const escape = (character: string): string => {
    if (character < '\x80') return rules.escape(character);
    return rules.forbids?.test(character) ? '\ufffd' : character;
  };
  return (made[syntax] ??= {
    mark: rules.mark,
    table: tableOf(rules),
    escape: (text) => text.replace(/[^\w ./-]/gu, escape),
  });
}

/** Text that is already in a syntax, with its controls escaped if it goes to a terminal. */
export function printableIn(syntax: Syntax, text: string, spec: Pick<OutputSpec, 'toTerminal'>): string {
  const rules: Rules = RULES[syntax];
  return printable(text, spec, rules.escapeControl);
}

export function quote(text: string, syntax: Syntax): string {
  const { mark, escape } = made[syntax] ?? quotingOf(syntax);
  return mark + escape(text) + mark;
}
