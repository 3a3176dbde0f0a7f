// The encoding of a source whose first bytes have left it open. That is decided at its first byte beyond ASCII.
import { isAscii, isUtf8 } from 'node:buffer';
import { decodeAt, encodedLength, isStray } from '../../base/utf8.js';
import { declaredEncoding, OPENING_BYTES } from './declared.js';
import { type DetectedEncoding, encodingOfHead, type EncodingOptions, SAMPLE_BYTES } from './detect.js';
import { detectLegacyEncoding } from './detector.js';
import { GUESSED_ENCODING } from './encodings.js';
import { firstNonAscii, withoutCutCharacter } from './samples.js';

export interface Guess {
  /** `UTF-8`, `GUESSED_ENCODING`, or a legacy encoding. */
  readonly encoding: string;
  /** The source names it. */
  readonly isDeclared: boolean;
}

/** Pairs of bytes in East Asian text often form one or two characters of UTF-8, but seldom this many in a row. */
const TELLING_RUN = 4;
/** Legacy text seldom forms such a run or a whole valid word, so each of their characters outweighs this many stray bytes. */
const WORD_WEIGHT = 3;

/** The part of a source's first bytes in which it may declare its encoding. */
export function openingOf(head: Buffer): string {
  return head.toString('latin1', 0, OPENING_BYTES);
}

/** For text that goes on with `rest`, whose first byte is not ASCII. UTF-8 outranks a declaration, which may be stale. */
export function guessEncoding(opening: string, rest: Buffer): Guess {
  if (isMostlyUtf8(rest)) return { encoding: 'UTF-8', isDeclared: false };
  const declared = declaredEncoding(opening);
  if (declared !== undefined) return { encoding: declared, isDeclared: true };
  // In a short text, the ASCII before `rest` is much of the evidence for its language.
  const before = Buffer.from(/^[\0-\x7f]*(?=[^\0-\x7f])/.exec(opening)?.[0] ?? '');
  return { encoding: detectLegacyEncoding(Buffer.concat([before, rest.subarray(0, SAMPLE_BYTES)])), isDeclared: false };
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
  return isMostlyUtf8(read(firstNonAscii(piece), SAMPLE_BYTES)) ? 'UTF-8' : GUESSED_ENCODING;
}

/** The encoding of a text that is wholly in memory. */
export function detectEncoding(bytes: Buffer, spec: EncodingOptions): DetectedEncoding & Partial<Guess> {
  const detected = encodingOfHead(bytes, spec);
  return detected ?? { ...guessEncoding(openingOf(bytes), bytes.subarray(firstNonAscii(bytes))), markLength: 0 };
}

function isMostlyUtf8(rest: Buffer): boolean {
  const sample = rest.length < SAMPLE_BYTES ? rest : withoutCutCharacter(rest.subarray(0, SAMPLE_BYTES));
  if (isUtf8(sample)) return true;
  let [weight, strays] = [0, 0];
  // The valid characters since the last ASCII or stray byte, and whether it was a stray one.
  let [run, followsStray] = [0, false];
  const endRun = (atStray: boolean): void => {
    weight += run >= TELLING_RUN || !(followsStray || atStray) ? WORD_WEIGHT * run : run;
    run = 0;
    followsStray = atStray;
  };
  for (let at = 0; at < sample.length;) {
    const codePoint = decodeAt(sample, at, sample.length);
    if (isStray(codePoint)) strays++;
    if (isStray(codePoint) || codePoint < 0x80) endRun(isStray(codePoint));
    else if (!isChanceSequence(sample, at)) run++;
    at += encodedLength(codePoint);
  }
  endRun(false);
  return weight >= strays;
}

/** German `ß“` and French `é »` in Windows-1252 happen to be valid UTF-8. */
function isChanceSequence(bytes: Buffer, at: number): boolean {
  return bytes[at] === 0xdf || (bytes[at + 1] === 0xa0 && bytes[at + 2] === 0xbb);
}
