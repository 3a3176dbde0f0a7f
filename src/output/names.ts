import { displayName, type Source } from '../input/receiver.js';
import type { OutputSpec } from './spec.js';

/** C0 and C1 controls, the latter also as stray bytes, and the marks that reorder text. */
const CONTROLS = /[\0-\x1f\x7f-\x9f\udc80-\udc9f\u202a-\u202e\u2066-\u2069]/gu;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\t': '\\t', '\n': '\\n', '\r': '\\r' };

function escapeControl(character: string): string {
  const code = character.charCodeAt(0);
  if (code >> 8 === 0x20) return `\\u${code.toString(16)}`;
  return SHORT_ESCAPES[character] ?? `\\x${(code & 0xff).toString(16).padStart(2, '0')}`;
}

/** A name as it is printed. On a terminal its control characters are escaped; elsewhere it is unchanged. */
export function printable(name: string, spec: Pick<OutputSpec, 'toTerminal'>): string {
  return spec.toTerminal ? name.replace(CONTROLS, escapeControl) : name;
}

/** `{member}` for a source inside an archive, else nothing. */
export function memberName(source: Source): string {
  return displayName({ path: '', members: source.members });
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}
