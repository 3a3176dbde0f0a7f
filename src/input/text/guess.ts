// The encoding of text whose first bytes have left it open. That is decided at its first byte beyond ASCII, by jschardet.
import { isAscii, isUtf8 } from 'node:buffer';
import type * as Jschardet from 'jschardet';
import { bytesOf, stringOf } from '../../base/os-string.js';
import { loadPackage } from '../../package-files.js';
import { loadIconv, WINDOWS_1252 } from './encodings.js';
import {
  type DetectedEncoding,
  encodingOfHead,
  type EncodingOptions,
  SAMPLE_BYTES,
  withoutCutCharacter,
} from './head.js';

/** How much of a source's start may declare its encoding. */
export const OPENING_BYTES = 4 << 10;
/** The detector's time grows with this, and its answer hardly improves. */
const EVIDENCE_BYTES = 4 << 10;
/** Below this, the detector's answer is no better than chance. */
const MIN_CONFIDENCE = 0.05;

/** The detector's names for encodings that we decode by another. Latin-1 means Windows-1252, as on the web. */
const SYNONYMS: Readonly<Record<string, string>> = {
  'ISO-8859-1': WINDOWS_1252,
  'Windows-1252': WINDOWS_1252,
  MacLatin2: 'MacCentEuro',
};

/**
 * The detector's code pages for other alphabets than the Latin, and a few rare ones. It takes the lone accents of a short Western
 * line for their letters, with as much confidence as it has in a true line of Polish or Japanese, so no threshold tells the two
 * apart. They are left out unless the text could hold a word in one, or declares its encoding.
 */
// prettier-ignore
const UNLIKELY = [
  'cp720', 'cp737', 'cp855', 'cp856', 'cp862', 'cp864', 'cp866', 'cp869', 'cp874', 'cp1006', 'cp1125', 'cp1251', 'cp1253',
  'cp1255', 'cp1256', 'iso8859-5', 'iso8859-6', 'iso8859-7', 'iso8859-8', 'koi8-r', 'koi8-t', 'koi8-u', 'kz1048',
  'mac-cyrillic', 'mac-greek', 'ptcp154', 'tis-620', 'hp-roman8', 'iso8859-3', 'iso8859-4',
];
const WORD_BEYOND_ASCII = /[\x80-\xff]{3}/;
/** Anything but the quotes, dashes and signs of Windows-1252 in their usual places. From those alone, no language can be told. */
const MAY_BE_LETTER = /[^\0-\x80\x85\x91-\x97\x99\xa0\xa9\xab\xae\xb0\xbb]|[a-z][\x91\x93\x94\xa9-\xbb][a-z]/i;
const MIDDLE_OF_ASCII = /(?<=[\t -~]{32})[\t -~]+(?=[\t -~]{32})/g;
const MAY_DECLARE = /^\s*(<\?xml|#).*coding\s*[:=]|<meta\s[^<>]*charset/im;

const UTF_8: DetectedEncoding = { encoding: 'UTF-8', markLength: 0 };

/**
 * The encoding of some lines of a file, or names in an archive, as `stringOf` gives them. The detector gets the text near
 * their stray bytes, and any declaration. The code around a few Cyrillic comments would outweigh them three times in four.
 */
export function guessEncodingOfLines(lines: readonly string[], fallback: string = WINDOWS_1252): DetectedEncoding {
  if (lines.every((line) => line.isWellFormed())) return UTF_8;
  const telling = lines.flatMap((line) => {
    if (MAY_DECLARE.test(line)) return line;
    return line.isWellFormed() ? [] : line.replace(MIDDLE_OF_ASCII, ' ');
  });
  const evidence = bytesOf(`${telling.join('\n')}\n`.slice(0, EVIDENCE_BYTES)).toString('latin1');
  const saysLittle = !WORD_BEYOND_ASCII.test(evidence) && !MAY_DECLARE.test(evidence);
  if (saysLittle && !MAY_BE_LETTER.test(evidence)) return { encoding: fallback, markLength: 0, isGuessed: true };
  const { detect } = loadPackage('jschardet') as typeof Jschardet;
  const { encoding, confidence, mimeType } = detect(evidence, { excludeEncodings: saysLittle ? UNLIKELY : undefined });
  const name = confidence >= MIN_CONFIDENCE && encoding !== null ? legacyEncodingNamed(encoding) : undefined;
  const isDeclared = name !== undefined && mimeType !== 'text/plain';
  return { encoding: name ?? fallback, markLength: 0, isGuessed: true, isDeclared };
}

/** Undefined if we cannot decode what the detector calls by this name. */
function legacyEncodingNamed(name: string): string | undefined {
  return SYNONYMS[name] ?? (!/^(utf|ascii)/i.test(name) && loadIconv().encodingExists(name) ? name : undefined);
}

/** The ASCII that a source starts with, as far as it may declare the encoding. */
export function openingOf(head: Buffer): string {
  return head.toString('latin1', 0, firstNonAscii(head.subarray(0, OPENING_BYTES)));
}

/** For text that goes on with `rest`, whose first byte is not ASCII. UTF-8 outranks a declaration, which may be stale. */
export function guessEncoding(opening: string, rest: Buffer): DetectedEncoding {
  const sample = sampleOf(rest);
  return isMostlyUtf8(sample) ? UTF_8 : guessEncodingOfLines((opening + stringOf(sample)).split(/[\r\n]/));
}

export function guessNotice({ encoding, isDeclared }: DetectedEncoding): string {
  const name = encoding === WINDOWS_1252 ? 'Windows-1252' : encoding;
  const reason = isDeclared ? 'as it declares' : 'which is a guess';
  return `not UTF-8, so it is read as ${name}, ${reason}; others may be decoded too; use --encoding if that is wrong`;
}

/**
 * `UTF-8`, or Windows-1252 in place of any other, if a piece of a source has a byte beyond ASCII. `read` takes an index into
 * the piece, and may pass its end.
 */
export function guessEncodingIn(piece: Buffer, read: (at: number, length: number) => Buffer): string | undefined {
  if (isAscii(piece)) return undefined;
  return isMostlyUtf8(sampleOf(read(firstNonAscii(piece), SAMPLE_BYTES))) ? 'UTF-8' : WINDOWS_1252;
}

/** The encoding of a text that is wholly in memory. */
export function detectEncoding(bytes: Buffer, spec: EncodingOptions): DetectedEncoding {
  return encodingOfHead(bytes, spec) ?? guessEncoding(openingOf(bytes), bytes.subarray(firstNonAscii(bytes)));
}

/** The index of the first byte beyond ASCII, or the length. */
export function firstNonAscii(bytes: Buffer): number {
  const stride = 2048;
  let at = 0;
  while (at < bytes.length && isAscii(bytes.subarray(at, at + stride))) at += stride;
  while (at < bytes.length && bytes[at] < 0x80) at++;
  return Math.min(at, bytes.length);
}

function sampleOf(rest: Buffer): Buffer {
  return rest.length < SAMPLE_BYTES ? rest : withoutCutCharacter(rest.subarray(0, SAMPLE_BYTES));
}

/** A few stray bytes, as from a cut in a log, do not make UTF-8 another encoding. */
function isMostlyUtf8(sample: Buffer): boolean {
  if (isUtf8(sample)) return true;
  const beyondAscii = sample.toString().replace(/[\0-\x7f]+/g, '');
  return 2 * beyondAscii.replaceAll('\ufffd', '').length >= beyondAscii.length;
}
