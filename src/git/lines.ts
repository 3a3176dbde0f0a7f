import { readFileSync, statSync } from 'node:fs';
import { fsPath, stringOf } from '../base/os-string.js';
import { ignoringSystemErrors } from '../base/location.js';

/** The lines of one of git's own files; none if it is not a readable, regular file. */
export function readLines(file: string): string[] {
  const isFile = (): boolean => statSync(fsPath(file), { throwIfNoEntry: false })?.isFile() ?? false;
  return ignoringSystemErrors(() => (isFile() ? splitLines(readFileSync(fsPath(file))) : [])) ?? [];
}

/** The lines of an ignore file or a git config. As in git, only LF and CR LF end a line, so a rule can hold a CR. */
export function splitLines(bytes: Buffer): string[] {
  return decode(bytes)
    .replace(/^\ufeff|\r(?=\n|$)/g, '')
    .split('\n');
}

/** Windows PowerShell writes UTF-16 with a byte order mark. */
function decode(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes.toString('utf16le');
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  return stringOf(bytes);
}
