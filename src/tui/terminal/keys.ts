// Decodes what a terminal sends for keys, the wheel and pasted text: the xterm, VT220, rxvt and Linux console forms.
import { StringDecoder } from 'node:string_decoder';

/** A named key is `up`, `f1`, `wheel-down` and so on, after any of `ctrl-`, `alt-` and `shift-`, in that order. */
export type Key = { readonly kind: 'text'; readonly text: string } | { readonly kind: 'named'; readonly name: string };

/** The first key in the input, and its length. An unknown escape sequence has no key. */
interface Decoded {
  readonly length: number;
  readonly key?: Key;
}

const ESCAPE = '\x1b';
const PASTE_START = '\x1b[200~';
const PASTE_END = '\x1b[201~';
const SEQUENCE = /^\x1b(?:\[\[[A-E]|\[M[^]{3}|\[[0-?]*[$@-Z\\-~]|O\d*[@-~])/;
const OPEN_SEQUENCE = /^\x1b{1,2}(?:\[\[|\[M[^]{0,2}|\[[0-?]*|O\d*)?$/;

const CONTROLS: Readonly<Record<string, string | undefined>> = {
  '\t': 'tab',
  '\n': 'enter',
  '\r': 'enter',
  '\b': 'backspace',
  '\x7f': 'backspace',
  [ESCAPE]: 'escape',
};

/** Key names by the last character of the escape sequence, or by its number if it ends in `~`. */
// prettier-ignore
const SEQUENCE_NAMES: Readonly<Record<string, string | undefined>> = {
  A: 'up', B: 'down', C: 'right', D: 'left', H: 'home', F: 'end', M: 'enter', P: 'f1', Q: 'f2', R: 'f3', S: 'f4',
  Z: 'shift-tab',
  1: 'home', 3: 'delete', 4: 'end', 5: 'page-up', 6: 'page-down', 7: 'home', 8: 'end', 11: 'f1', 12: 'f2',
  13: 'f3', 14: 'f4', '[A': 'f1', '[B': 'f2', '[C': 'f3', '[D': 'f4',
};

const WHEEL_BUTTON = 64;
const WHEEL_SHIFT = 4;
const WHEEL_NAMES = ['wheel-up', 'wheel-down', 'wheel-left', 'wheel-right'];

export class KeyDecoder {
  readonly #utf8 = new StringDecoder();
  #pending = '';

  /** The input ends in what may be the Esc key or the start of a sequence. If no more comes soon, call `flush`. */
  get isUndecided(): boolean {
    return this.#pending !== '';
  }

  /** Pasted text is still arriving, which can take long over a slow connection. */
  get isPasting(): boolean {
    return this.#pending.startsWith(PASTE_START);
  }

  push(bytes: Buffer): Key[] {
    this.#pending += this.#utf8.write(bytes);
    return this.#drain(false);
  }

  flush(): Key[] {
    return this.#drain(true);
  }

  #drain(isFinal: boolean): Key[] {
    const keys: Key[] = [];
    while (this.#pending !== '') {
      const decoded = decode(this.#pending, isFinal);
      if (decoded === undefined) break;
      if (decoded.key) keys.push(decoded.key);
      this.#pending = this.#pending.slice(decoded.length);
    }
    return keys;
  }
}

function named(name: string | undefined): Key | undefined {
  return name === undefined ? undefined : { kind: 'named', name };
}

function decode(input: string, isFinal: boolean): Decoded | undefined {
  if (!input.startsWith(ESCAPE)) return decodeCharacter(input);
  if (input.startsWith(PASTE_START)) return decodePaste(input, isFinal);
  if (!isFinal && OPEN_SEQUENCE.test(input)) return undefined;
  const sequence = SEQUENCE.exec(input)?.[0];
  if (sequence !== undefined) return { length: sequence.length, key: named(nameOfSequence(sequence)) };
  const rest = input.slice(1);
  const inner = SEQUENCE.exec(rest)?.[0];
  const innerName = inner && nameOfSequence(inner);
  if (inner && innerName) return { length: 1 + inner.length, key: named(`alt-${innerName}`) };
  if (rest === '' || rest.startsWith(ESCAPE)) return { length: 1, key: named('escape') };
  const { length, key } = decodeCharacter(rest);
  return { length: 1 + length, key: withAlt(key) };
}

export function withAlt(key: Key): Key {
  return { kind: 'named', name: `alt-${key.kind === 'text' ? key.text : key.name}` };
}

function decodeCharacter(input: string): Required<Decoded> {
  const [text] = input;
  const name = CONTROLS[text] ?? (text < ' ' ? `ctrl-${letterOfControl(text)}` : undefined);
  return { length: text.length, key: named(name) ?? { kind: 'text', text } };
}

function letterOfControl(control: string): string {
  return String.fromCharCode(control.charCodeAt(0) + 0x40).toLowerCase();
}

function decodePaste(input: string, isFinal: boolean): Decoded | undefined {
  const found = input.indexOf(PASTE_END);
  if (found < 0 && !isFinal) return undefined;
  const end = found < 0 ? input.length : found;
  const text = input.slice(PASTE_START.length, end).replace(/\r\n?/g, '\n').replace(/\n$/, '');
  return { length: end + PASTE_END.length, key: { kind: 'text', text } };
}

function nameOfSequence(sequence: string): string | undefined {
  const body = sequence.slice(2);
  if (sequence.startsWith('\x1b[M')) return nameOfWheel(body.charCodeAt(1) - 0x20);
  if (body.startsWith('<')) return body.endsWith('M') ? nameOfWheel(parseInt(body.slice(1))) : undefined;
  if (body.startsWith('[')) return SEQUENCE_NAMES[body];
  const [number, modifiers] = body.slice(0, -1).split(';');
  const name = SEQUENCE_NAMES[body.endsWith('~') ? number : body.slice(-1)];
  return name && prefixOfModifiers(Number(modifiers ?? 1) - 1) + name;
}

function prefixOfModifiers(bits: number): string {
  return (bits & 4 ? 'ctrl-' : '') + (bits & 10 ? 'alt-' : '') + (bits & 1 ? 'shift-' : '');
}

/** With Shift, the wheel scrolls sideways. */
function nameOfWheel(button: number): string | undefined {
  return button & WHEEL_BUTTON ? WHEEL_NAMES[(button & 3) | (button & WHEEL_SHIFT ? 2 : 0)] : undefined;
}
