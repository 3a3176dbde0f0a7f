import { readFileSync } from 'node:fs';
import { fsPath, stringOf } from '../base/os-string.js';
import { readToEnd, STANDARD_INPUT } from './descriptor.js';
import { createDecoder } from './text/decoders.js';
import { formOfHead } from './text/detect.js';

/**
 * The lines of a config, a pattern file or a list, without their LF or CRLF. `-` is standard input. Bytes that are not
 * UTF-8 are kept as `os-string` keeps them, since they may be meant for a file name. Throws the system's errors.
 */
export function readTextLines(path: string): string[] {
  const lines = stringOf(asUtf8(readWholeFile(path))).split(/\r?\n/);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** The bytes of a file as they are. `-` is standard input. */
export function readWholeFile(path: string): Buffer {
  return path === '-' ? readToEnd(STANDARD_INPUT) : readFileSync(fsPath(path));
}

function asUtf8(bytes: Buffer): Buffer {
  const form = formOfHead(bytes, { detection: 'guess' });
  if (form === undefined) return bytes;
  const text = bytes.subarray(form.markLength);
  return createDecoder(form.encoding)?.(text, true) ?? text;
}
