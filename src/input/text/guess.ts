// The encoding of a source whose first bytes have left it open. That is decided at its first byte beyond ASCII.
import { isAscii } from 'node:buffer';
import { declaredEncoding, OPENING_BYTES } from './declared.js';
import { type DetectedEncoding, encodingOfHead, type EncodingOptions, SAMPLE_BYTES } from './detect.js';
import { detectLegacyEncoding } from './detector.js';
import { GUESSED_ENCODING } from './encodings.js';
import type { KernelConverter } from './kernel-converter.js';
import { isMostlyUtf8 } from './mostly-utf8.js';
import { firstNonAscii, withoutCutCharacter } from './samples.js';

export interface Guess {
  /** `UTF-8`, `GUESSED_ENCODING`, or a legacy encoding. */
  readonly encoding: string;
  /** The source names it. */
  readonly isDeclared: boolean;
}

/** The part of a source's first bytes in which it may declare its encoding. */
export function openingOf(head: Buffer): string {
  return head.toString('latin1', 0, OPENING_BYTES);
}

/** For text that goes on with `rest`, whose first byte is not ASCII. UTF-8 outranks a declaration, which may be stale. */
export function guessEncoding(opening: string, rest: Buffer, converter?: KernelConverter): Guess {
  if (isSampleUtf8(rest, converter)) return { encoding: 'UTF-8', isDeclared: false };
  const declared = declaredEncoding(opening);
  if (declared !== undefined) return { encoding: declared, isDeclared: true };
  // In a short text, the ASCII before `rest` is much of the evidence for its language.
  const before = opening.slice(0, Math.max(0, opening.search(/[^\0-\x7f]/)));
  return { encoding: detectLegacyEncoding(rest.subarray(0, SAMPLE_BYTES), before), isDeclared: false };
}

export function guessNotice({ encoding, isDeclared }: Guess): string {
  const name = encoding === GUESSED_ENCODING ? 'Windows-1252' : encoding;
  const reason = isDeclared ? 'as it declares' : 'which is a guess';
  return `not UTF-8, so it is read as ${name}, ${reason}; others may be decoded too; use --encoding if that is wrong`;
}

/**
 * `UTF-8`, or `GUESSED_ENCODING` for any other, if a piece of a source has a byte beyond ASCII. `read` takes an index into
 * the piece, and may pass its end.
 */
export function guessEncodingIn(piece: Buffer, read: (at: number, length: number) => Buffer): string | undefined {
  if (isAscii(piece)) return undefined;
  return isSampleUtf8(read(firstNonAscii(piece), SAMPLE_BYTES)) ? 'UTF-8' : GUESSED_ENCODING;
}

/** The encoding of a text that is wholly in memory. */
export function detectEncoding(bytes: Buffer, spec: EncodingOptions): DetectedEncoding & Partial<Guess> {
  const detected = encodingOfHead(bytes, spec);
  return detected ?? { ...guessEncoding(openingOf(bytes), bytes.subarray(firstNonAscii(bytes))), markLength: 0 };
}

function isSampleUtf8(rest: Buffer, converter?: KernelConverter): boolean {
  const sample = rest.length < SAMPLE_BYTES ? rest : withoutCutCharacter(rest.subarray(0, SAMPLE_BYTES));
  return isMostlyUtf8(sample, converter);
}
