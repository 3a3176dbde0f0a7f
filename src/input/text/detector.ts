// Detects a legacy encoding with jschardet, which compares pairs of bytes with those of many languages. It takes longer to
// load than most searches take, so plain cases are recognised without it: by double-byte.ts, by single-byte.ts, and short
// Western text here.
import type * as Jschardet from 'jschardet';
import { loadPackage } from '../../package-files.js';
import { plainDoubleByteEncoding } from './double-byte.js';
import { GUESSED_ENCODING } from './encodings.js';
import { plainSingleByteEncoding } from './single-byte.js';

/** Encodings that jschardet may choose from, and our names for them. */
type Candidates = Readonly<Record<string, string>>;

// prettier-ignore
const LATIN: Candidates = {
  cp1252: GUESSED_ENCODING, 'iso8859-1': GUESSED_ENCODING, cp1250: 'windows-1250', cp1254: 'windows-1254',
  cp1257: 'windows-1257', cp1258: 'windows-1258', 'iso8859-2': 'ISO-8859-2', 'iso8859-3': 'ISO-8859-3',
  'iso8859-4': 'ISO-8859-4', 'iso8859-10': 'ISO-8859-10', 'iso8859-13': 'ISO-8859-13', 'iso8859-15': 'ISO-8859-15',
  'iso8859-16': 'ISO-8859-16',
};
// prettier-ignore
const MAC_AND_DOS_LATIN: Candidates = {
  'mac-roman': 'macintosh', 'mac-latin2': 'maccenteuro', cp437: 'CP437', cp850: 'CP850', cp852: 'CP852', cp857: 'CP857',
};
// prettier-ignore
const EAST_ASIAN: Candidates = {
  cp932: 'Shift_JIS', euc_jis_2004: 'EUC-JP', cp949: 'EUC-KR', gb18030: 'GB18030', big5hkscs: 'Big5',
};
/** Their words are runs of bytes beyond ASCII. */
// prettier-ignore
const OTHER_SCRIPTS: Candidates = {
  cp1251: 'windows-1251', cp1253: 'windows-1253', cp1255: 'windows-1255', cp1256: 'windows-1256', cp874: 'windows-874',
  'iso8859-5': 'ISO-8859-5', 'iso8859-6': 'ISO-8859-6', 'iso8859-7': 'ISO-8859-7', 'iso8859-8': 'ISO-8859-8',
  'koi8-r': 'KOI8-R', 'koi8-u': 'KOI8-U', 'mac-cyrillic': 'maccyrillic', cp737: 'CP737', cp855: 'CP855', cp862: 'CP862',
  cp866: 'CP866', johab: 'Johab',
};

/** Signs and letters that are common in Western text, and the same in Central European Windows. */
const COMMON = String.raw`[\x80\x84\x85\x91-\x94\x96\x97\x99\xa0\xa7\xa9\xab\xae\xb0\xb1\xb5\xb7\xbb\xc4\xc7\xc9\xd6\xdc\xdf\xe1\xe2\xe4\xe7\xe9\xeb\xed\xee\xf3\xf4\xf6\xfa\xfc]`;
/** One or two of those, one in quotes, or a price in pounds. */
const PLAINLY_WESTERN = new RegExp(String.raw`(?:\x93${COMMON}\x94|${COMMON}{1,2}|\xa3(?=\d))(?![\x80-\xff])`, 'g');
/** Words of French, Italian, Spanish, Portuguese or Scandinavian that make no word in another Latin code page. */
const WESTERN_WORD = /[a-z,] (?:[\xe0\xe8]|p\xe5) [a-z]|[aeiou]\xf1[ao]|\xe7\xe3o/;
/** These bytes are rare in Western Windows, and common letters in other Latin code pages. */
const RARE_IN_THE_WEST = /[\x81-\x83\x86-\x8b\x8d-\x90\x9a\x9e\xa4\xa6\xa8\xb8\xb9\xbc-\xbe]/;
/** The apostrophe of Windows, as in English or French. On the Mac and in DOS it is a letter. */
const WINDOWS_APOSTROPHE = /[a-z]\x92(?:s|t|re|ll|ve)(?![\w\x80-\xff])|(?<![\w\x80-\xff])[ldj]\x92[a-z\xe9]/;
/** French sets a no-break space inside its quotes and before some punctuation. */
const FRENCH_SPACE = /\xab\xa0|\xa0[\xbb:;!?]/g;
const BEYOND_ASCII = /[\x80-\xff]/g;
const WORD_BEYOND_ASCII = /[\x80-\xff]{3}|(?<![a-z])[\x80-\xff]{2}(?![a-z])/i;

/**
 * To win, an encoding must beat Windows-1252's confidence by this share of it plus this amount, each divided by the
 * number of bytes beyond ASCII. So the bias fades as the evidence grows.
 */
const WESTERN_BIAS = { share: 0.5, amount: 0.02 };
/** Below this, no language fits. */
const LOW_CONFIDENCE = 0.03;
/** What jschardet reports for `noMatchEncoding`, when no candidate is valid. */
const FALLBACK_CONFIDENCE = 0.1;
/** jschardet rules out East Asian text that has only a few different characters, once it has this many bytes beyond ASCII. */
const MANY_BYTES = 16;
const SHORT_TEXT = /^(?:[\0-\x7f]*[\x80-\xff][^]){1,7}/;
const PAIRS = /(?:[\x80-\xff][0-\xff]?)+/g;

const EXCERPT_BYTES = 2 << 10;
/** How much of the ASCII on each side of other bytes goes into the excerpt. */
const MARGIN_BYTES = 64;
/** No encoding has a lower byte inside a character. */
const MIN_TRAIL_BYTE = 0x30;

interface Fit {
  readonly encoding: string;
  readonly confidence: number;
}

/** The encoding of text that is not UTF-8, after the ASCII `before`. `GUESSED_ENCODING` unless another fits clearly better. */
export function detectLegacyEncoding(sample: Buffer, before = ''): string {
  const text = excerptOf(sample, before.slice(-MARGIN_BYTES));
  return plainDoubleByteEncoding(text) ?? plainSingleByteEncoding(text) ?? likeliestEncoding(text);
}

function likeliestEncoding(text: string): string {
  const words = text.replace(FRENCH_SPACE, ' ');
  const hasOtherScript = WORD_BEYOND_ASCII.test(words);
  if (words.replace(PLAINLY_WESTERN, '').search(BEYOND_ASCII) < 0) return GUESSED_ENCODING;
  if (!hasOtherScript && WESTERN_WORD.test(words) && !RARE_IN_THE_WEST.test(words)) return GUESSED_ENCODING;
  const fits = rank(text, {
    ...LATIN,
    ...EAST_ASIAN,
    ...(!WINDOWS_APOSTROPHE.test(text) && MAC_AND_DOS_LATIN),
    ...(hasOtherScript && OTHER_SCRIPTS),
  });
  const evidence = text.match(BEYOND_ASCII)?.length ?? 1;
  if (evidence >= MANY_BYTES && !fits.some(({ confidence }) => confidence >= LOW_CONFIDENCE)) {
    // The code around a few East Asian words may have drowned them.
    const pairs = hasOtherScript ? (text.match(PAIRS) ?? []).join(' ') : text;
    for (const part of [pairs, SHORT_TEXT.exec(pairs)?.[0] ?? pairs]) fits.push(...rank(part, EAST_ASIAN));
  }
  const western = fits.find(({ encoding }) => encoding === GUESSED_ENCODING)?.confidence ?? 0;
  const toBeat = western + (WESTERN_BIAS.share * western + WESTERN_BIAS.amount) / evidence;
  const fallback = { encoding: GUESSED_ENCODING, confidence: toBeat };
  return fits.reduce((best, fit) => (fit.confidence > best.confidence ? fit : best), fallback).encoding;
}

/** The candidates in which the bytes of `text` are valid, the best first. */
function rank(text: string, candidates: Candidates): Fit[] {
  const { chardet } = loadPackage('jschardet') as typeof Jschardet;
  const includeEncodings = Object.keys(candidates);
  const options = { includeEncodings, noMatchEncoding: includeEncodings[0], compatNames: false, ignoreThreshold: true };
  return chardet
    .detectAll(Buffer.from(text, 'latin1'), options)
    .filter(({ confidence }) => confidence !== FALLBACK_CONFIDENCE)
    .flatMap(({ encoding, confidence }) =>
      encoding !== null && encoding in candidates ? [{ encoding: candidates[encoding], confidence }] : [],
    );
}

/** The bytes beyond ASCII with the text around them, as Latin-1. Code and markup further away would only blur the comparison. */
function excerptOf(sample: Buffer, before: string): string {
  let excerpt = before;
  // The piece from `start` to `end` is added only when a gap follows, since each call to Node is slow.
  let [start, end] = [0, 0];
  for (let at = 0; at < sample.length && excerpt.length + end - start < EXCERPT_BYTES; at++) {
    if (sample[at] < 0x80) continue;
    if (at - MARGIN_BYTES > end) {
      excerpt += sample.toString('latin1', start, end);
      start = at - MARGIN_BYTES;
    }
    const limit = Math.min(sample.length, at + EXCERPT_BYTES / 2);
    end = Math.min(limit, at + MARGIN_BYTES);
    while (end < limit && sample[end - 1] >= MIN_TRAIL_BYTE) end++;
    at = end - 1;
  }
  return excerpt + sample.toString('latin1', start, end);
}
