import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { bytesOf, fsPath, stringOf } from '../../base/os-string.js';
import { nativePath, percentEscape, printable, urlPath } from '../names.js';
import { join, NOTHING } from '../palette.js';
import type { OutputSpec } from '../spec.js';
import type { ColorRole, RipgrepStyle } from './spec.js';

const RESET = '\x1b[0m';
const LINK = '\x1b]8;;';
const END_OF_ESCAPE = '\x1b\\';

/** Escapes the ASCII characters that have a meaning in a URL, and the controls, which could end the link. */
function percentEncode(path: string): string {
  const encode = (text: string): string => bytesOf(text).toString('latin1').replace(/./gs, percentEscape);
  return printable(path.replace(/[^\w/:.~\u0080-\uffff-]/g, encode), { toTerminal: true }, encode);
}

/** What ripgrep prints around the text: colours, hyperlinks, paths and the ends of rows. */
export class Decorations {
  /** What starts each colour. Like `reset`, it is empty when colour is off. */
  readonly colors: Readonly<Record<ColorRole, Uint8Array>>;
  readonly reset: Uint8Array;
  readonly linkEnd = join(LINK, END_OF_ESCAPE);
  readonly newline: Uint8Array;
  readonly #style: RipgrepStyle;
  readonly #spec: OutputSpec;
  /** The last path that was linked, and its form in a URL: undefined if it names no file. */
  #linked: { path: string; encoded: string | undefined } | undefined;

  constructor(spec: OutputSpec, style: RipgrepStyle) {
    const start = (role: ColorRole): Uint8Array => (style.colors ? join(RESET, style.colors[role]) : NOTHING);
    this.colors = {
      path: start('path'),
      line: start('line'),
      column: start('column'),
      match: start('match'),
      highlight: start('highlight'),
    };
    this.reset = style.colors ? join(RESET) : NOTHING;
    this.newline = style.crlf ? join('\r\n') : Buffer.of(spec.terminator);
    this.#style = style;
    this.#spec = spec;
  }

  /** A path as it is printed, without colour. */
  shown(path: string): string {
    return printable(nativePath(path, this.#spec.pathSeparator), this.#spec);
  }

  /** A path in its colour, as a link to its file. */
  decorated(path: string): Uint8Array {
    if (this.reset.length === 0) return bytesOf(this.shown(path));
    const link = this.linkStart(path);
    return join(link ?? NOTHING, this.colors.path, this.shown(path), this.reset, link ? this.linkEnd : NOTHING);
  }

  /** The escape sequence that starts a link; undefined if there is to be none. */
  linkStart(path: string, line = 1, column = 1): Uint8Array | undefined {
    const { url } = this.#style;
    if (url.length === 0) return undefined;
    if (this.#linked?.path !== path) this.#linked = { path, encoded: this.#encode(path) };
    const values = { path: this.#linked.encoded, line, column };
    if (values.path === undefined) return undefined;
    const parts = url.map((part) => (typeof part === 'string' ? part : values[part.variable]));
    return bytesOf(LINK + parts.join('') + END_OF_ESCAPE);
  }

  #encode(path: string): string | undefined {
    try {
      const absolute = resolve(this.#spec.directory, nativePath(path, this.#spec.pathSeparator));
      return percentEncode(urlPath(stringOf(realpathSync.native(fsPath(absolute), 'buffer'))));
    } catch {
      // Standard input has no file to link to.
      return undefined;
    }
  }
}
