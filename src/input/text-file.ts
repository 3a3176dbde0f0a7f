import { readFileSync } from 'node:fs';
import { fsPath, stringOf } from '../base/os-string.js';
import { readToEnd, STANDARD_INPUT } from './descriptor.js';
import { createDecoder } from './text/decoders.js';
import { formOfHead } from './text/detect.js';

/**
 * The lines of a config, a pattern file or a list, without their LF, CRLF or, if it has no LF, CR. `-` is standard
 * input. Bytes that are not UTF-8 are kept as `os-string` keeps them, since they may be meant for a file name.
 * Throws the system's errors.
 */
export function readTextLines(path: string): string[] {
  const text = stringOf(asUtf8(readWholeFile(path)));
  const lines = text.split(text.includes('\n') ? /\r?\n/ : '\r');
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** A line that is not UTF-8 is read again in this encoding, as the text that it is to match will be. */
export function redecoded(line: string, encoding: string): string {
  const bytes = fsPath(line);
  return typeof bytes === 'string' ? line : stringOf(createDecoder(encoding)?.(bytes, true) ?? bytes);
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
