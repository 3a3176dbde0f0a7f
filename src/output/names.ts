// Inside the program a path has `/` and may hold any character. These functions make it fit to be shown.
import { withSlashes } from '../base/location.js';
import { IS_WINDOWS } from '../base/system.js';
import { displayName, type SourceName } from '../input/receiver.js';
import type { OutputSpec } from './spec.js';

/** C0 and C1 controls, the latter also as stray bytes, and the marks that reorder text. */
const CONTROLS = /[\0-\x1f\x7f-\x9f\udc80-\udc9f\u202a-\u202e\u2066-\u2069]/gu;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\t': '\\t', '\n': '\\n', '\r': '\\r' };

export function hexadecimal(value: number, digits: number): string {
  return value.toString(16).padStart(digits, '0');
}

function escapeControl(character: string): string {
  const code = character.charCodeAt(0);
  if (code >> 8 === 0x20) return `\\u${hexadecimal(code, 4)}`;
  return SHORT_ESCAPES[character] ?? `\\x${hexadecimal(code & 0xff, 2)}`;
}

/** On a terminal a name's control characters are escaped; elsewhere it is unchanged. */
export function printable(name: string, spec: Pick<OutputSpec, 'toTerminal'>, escape = escapeControl): string {
  return spec.toTerminal ? name.replace(CONTROLS, escape) : name;
}

/** A source's path and members, not yet escaped. */
export function nameOf(source: SourceName, spec: Pick<OutputSpec, 'pathSeparator'>): string {
  return displayName(source, spec.pathSeparator);
}

/** `{member}` for a source inside an archive, else nothing. */
export function memberName({ members }: SourceName): string {
  return displayName({ path: '', members });
}

/** An absolute path as the path of a URL, not yet encoded: `C:\a` and `\\?\C:\a` become `/C:/a`. */
export function urlPath(path: string): string {
  return IS_WINDOWS ? withSlashes(path).replace(/^\/\/[?.]\/(?:UNC(?=\/))?|^(?!\/)/, '/') : path;
}

export function percentEscape(character: string): string {
  return `%${hexadecimal(character.charCodeAt(0), 2).toUpperCase()}`;
}
