import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { bytesOf, fsPath, stringOf } from '../../base/os-string.js';
import { nativePath } from '../../base/location.js';
import { percentEscape, printable, urlPath } from '../names.js';
import { END_OF_URL, LINK_END, LINK_START } from '../palette.js';
import type { OutputSpec } from '../spec.js';
import type { ColorRole, RipgrepStyle } from './spec.js';

const RESET = '\x1b[0m';

/** Escapes the ASCII characters that have a meaning in a URL, and the controls, which could end the link. */
function percentEncode(path: string): string {
  const encode = (text: string): string => bytesOf(text).toString('latin1').replace(/./gs, percentEscape);
  return printable(path.replace(/[^\w/:.~\u0080-\uffff-]/g, encode), { toTerminal: true }, encode);
}

/** What ripgrep prints around the text: colours, hyperlinks, paths and the ends of rows. */
export class Decorations {
  /** Ends a colour. It is empty when colour is off. */
  readonly reset: string;
  readonly newline: string;
  readonly #style: RipgrepStyle;
  readonly #spec: OutputSpec;
  /** The last path that was linked, and its form in a URL: undefined if it names no file. */
  #linked: { path: string; encoded: string | undefined } | undefined;

  constructor(spec: OutputSpec, style: RipgrepStyle) {
    this.reset = style.colors ? RESET : '';
    this.newline = style.crlf ? '\r\n' : String.fromCharCode(spec.terminator);
    this.#style = style;
    this.#spec = spec;
  }

  /** What starts a colour. */
  color(role: ColorRole): string {
    return this.reset + (this.#style.colors?.[role] ?? '');
  }

  /** A path as it is printed, without colour. */
  shown(path: string): string {
    return printable(nativePath(path, this.#spec.pathSeparator), this.#spec);
  }

  /** A path in its colour, as a link to its file. */
  decorated(path: string): string {
    const link = this.linkStart(path);
    return link + this.color('path') + this.shown(path) + this.reset + (link && LINK_END);
  }

  /** The escape sequence that starts a link; empty if there is to be none. */
  linkStart(path: string, line = 1, column = 1): string {
    const { url } = this.#style;
    if (url.length === 0) return '';
    if (this.#linked?.path !== path) this.#linked = { path, encoded: this.#encode(path) };
    const values = { path: this.#linked.encoded, line, column };
    if (values.path === undefined) return '';
    return (
      LINK_START + url.map((item) => (typeof item === 'string' ? item : values[item.variable])).join('') + END_OF_URL
    );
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
