// The settings that may open a pattern, such as `(*UTF)` and `(*CRLF)`.
import { stringOf } from '../../base/os-string.js';
import type { Node, Verb } from '../tree.js';
import type { Mode } from './context.js';
import { Cursor } from '../cursor.js';

export interface Preamble {
  readonly mode: Mode;
  /** The settings that affect matching, as nodes to put at the start of the tree. */
  readonly directives: readonly Node[];
  /** The whole pattern, decoded if the preamble says that it is UTF-8. */
  readonly source: string;
  readonly length: number;
}

const SETTINGS = new Map<string, Partial<Mode>>([
  ['UTF', { unicode: true }],
  ['UTF8', { unicode: true }],
  ['UCP', { unicodeClasses: true }],
  ['CR', { newline: 'cr' }],
  ['LF', { newline: 'lf' }],
  ['CRLF', { newline: 'crlf' }],
  ['ANYCRLF', { newline: 'anycrlf' }],
  ['ANY', { newline: 'any' }],
  ['NUL', { newline: 'nul' }],
  ['BSR_ANYCRLF', { plainLineBreaks: true }],
  ['BSR_UNICODE', { plainLineBreaks: false }],
]);

const DIRECTIVES = new Map<string, Verb>([
  ['NO_START_OPT', 'try-every-start'],
  ['NOTEMPTY', 'not-empty'],
]);

/** These steer PCRE2's own optimiser and limits, and change no match. */
const TUNING = /^(NO_AUTO_POSSESS|NO_DOTSTAR_ANCHOR|NO_JIT|LIMIT_(DEPTH|HEAP|MATCH|RECURSION)=\d+)$/;

export function readPreamble(text: string, given: Mode): Preamble {
  const mode = { ...given };
  const directives: Node[] = [];
  const cursor = new Cursor(text);
  for (let item; (item = cursor.peek(/\(\*([\w=]+)\)/y)); cursor.eat(item[0])) {
    const name = item[1];
    const verb = DIRECTIVES.get(name);
    if (verb) directives.push({ kind: 'verb', verb });
    else if (SETTINGS.has(name)) Object.assign(mode, SETTINGS.get(name));
    else if (name === 'NOTEMPTY_ATSTART') cursor.refuse(item[0]);
    else if (!TUNING.test(name)) break;
  }
  const source = mode.unicode && !given.unicode ? stringOf(Buffer.from(text, 'latin1')) : text;
  return { mode, directives, source, length: cursor.index };
}
