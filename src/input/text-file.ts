import { closeSync, openSync } from 'node:fs';
import { LimitError } from '../base/errors.js';
import { fsPath, stringOf } from '../base/os-string.js';
import { LF } from '../base/utf8.js';
import { CHUNK_BYTES, readWaiting, STANDARD_INPUT } from './descriptor.js';
import { createDecoder } from './text/decoders.js';
import { encodingOfHead } from './text/head.js';

/** Enough for a million long paths or patterns. It stops an endless input, such as /dev/zero, before memory runs out. */
const MAX_FILE_MIB = 128;

/**
 * The lines of a config, a pattern file or a list, without their LF, CRLF or, if it has no LF, CR. `-` is standard
 * input. Bytes that are not UTF-8 are kept as `os-string` keeps them, since they may be meant for a file name.
 * Throws the system's errors, and a `LimitError` for a file that is too large.
 */
export function readTextLines(path: string): string[] {
  return linesOf(stringOf(asUtf8(readWholeFile(path))));
}

/** As `readTextLines`, but the paths may also each end in a NUL, as `find -print0` writes them. */
export function readPathList(path: string): string[] {
  const bytes = readWholeFile(path);
  // Such a list can pass for UTF-16 without a mark, which would have line ends.
  const isNulEnded =
    bytes.includes(0) && !bytes.includes(LF) && !encodingOfHead(bytes, { detection: 'mark' })?.markLength;
  const text = stringOf(isNulEnded ? bytes : asUtf8(bytes));
  return text.includes('\0') ? text.split('\0').filter(Boolean) : linesOf(text);
}

function linesOf(text: string): string[] {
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
  if (path === '-') return readToEnd(STANDARD_INPUT);
  const descriptor = openSync(fsPath(path), 'r');
  try {
    return readToEnd(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** One buffer serves every call, since a walk may read thousands of small ignore files. */
let readBuffer: Buffer | undefined;

function readToEnd(descriptor: number): Buffer {
  const buffer = (readBuffer ??= Buffer.allocUnsafe(CHUNK_BYTES));
  const chunks: Buffer[] = [];
  for (let total = 0; total <= MAX_FILE_MIB * 2 ** 20;) {
    const length = readWaiting(descriptor, buffer, 0, buffer.length);
    if (length === 0) return Buffer.concat(chunks);
    chunks.push(Buffer.from(buffer.subarray(0, length)));
    total += length;
  }
  throw new LimitError(`larger than ${MAX_FILE_MIB} MiB, the limit for a file of patterns, paths or options`);
}

function asUtf8(bytes: Buffer): Buffer {
  const detected = encodingOfHead(bytes, { detection: 'guess' });
  if (detected === undefined) return bytes;
  const text = bytes.subarray(detected.markLength);
  return createDecoder(detected.encoding)?.(text, true) ?? text;
}
