// Recognises a single-byte encoding by spelling: a wrong one soon gives letters that no one language has.
import { codePage, decodeCodePage } from './code-pages.js';
import { GUESSED_ENCODING } from './encodings.js';
import { type Language, latinLanguages, otherLanguages } from './languages.js';

/** Signs that text in any language may hold. */
const SIGNS = '\u00a0\u00ad–—‘’‚“”„…•·™©®§°«»¿¡€£№ºª';
/** With fewer bytes beyond ASCII than this, a wrong encoding may fit by chance. */
const MIN_BYTES = { latin: 24, other: 48 };
/** How many bytes beyond ASCII stand in a row, on average. */
const MEAN_RUN = { mostForLatin: 1.5, leastForOthers: 3 };

const MIN_DISTINCT_BYTES = 4;
/** Foreign names and units such as `KiB` are faults too, so there may be this many for each run. */
const MAX_FAULTS_PER_RUN = 0.04;

/** A language in one encoding. */
interface Reading {
  readonly language: Language;
  readonly encoding: string;
  readonly page: Uint16Array;
  /** By byte: 1 if the language uses it. */
  readonly usedBytes: Uint8Array;
}

const readings: { latin?: Reading[]; other?: Reading[] } = {};

function readingsOf(languages: readonly Language[]): Reading[] {
  return languages.flatMap((language) => {
    const used = language.letters + language.letters.toUpperCase() + SIGNS;
    return language.encodings.map((encoding) => {
      const page = codePage(encoding === GUESSED_ENCODING ? 'windows-1252' : encoding);
      const usedBytes = new Uint8Array(0x100);
      for (let byte = 0x80; byte < 0x100; byte++)
        usedBytes[byte] = Number(used.includes(String.fromCharCode(page[byte])));
      return { language, encoding, page, usedBytes };
    });
  });
}

/** The bytes of a text that lie beyond ASCII. */
interface HighBytes {
  readonly count: number;
  /** In how many runs they stand. */
  readonly runs: number;
  readonly distinct: readonly number[];
  /** By byte. */
  readonly counts: Int32Array;
}

/** Undefined unless one reading has few faults, and each that gives other text has more than twice as many. */
export function plainSingleByteEncoding(latin1: string): string | undefined {
  const text = Buffer.from(latin1, 'latin1');
  const bytes = highBytesOf(text);
  const mostFaults = MAX_FAULTS_PER_RUN * bytes.runs;
  const judged: { reading: Reading; misspelled: number; faults: number }[] = [];
  for (const reading of readingsFor(bytes)) {
    const foreign = foreignBytes(bytes, reading);
    if (foreign > 2 * mostFaults) continue;
    // The spelling takes far longer to check than the bytes, and is the same in many readings.
    const alike = judged.find(
      (other) =>
        other.reading.language.misspelling === reading.language.misspelling && agree(other.reading, reading, bytes),
    );
    const misspelled = alike?.misspelled ?? misspellings(text, reading, 2 * mostFaults);
    judged.push({ reading, misspelled, faults: foreign + misspelled });
  }
  const [best] = judged.sort((first, second) => first.faults - second.faults);
  if (best === undefined || best.faults > mostFaults) return undefined;
  const isClear = judged.every(
    ({ reading, faults }) => faults > 2 * best.faults || agree(reading, best.reading, bytes),
  );
  return isClear ? best.reading.encoding : undefined;
}

function highBytesOf(text: Buffer): HighBytes {
  const counts = new Int32Array(0x100);
  let [count, runs] = [0, 0];
  // It has no branch on the byte, which could not be predicted.
  for (let at = 0, last = 0; at < text.length; last = text[at++]) {
    const byte = text[at];
    counts[byte]++;
    count += byte >> 7;
    runs += (byte & ~last) >> 7;
  }
  const distinct: number[] = [];
  for (let byte = 0x80; byte < 0x100; byte++) if (counts[byte] > 0) distinct.push(byte);
  return { count, runs, distinct, counts };
}

function readingsFor({ count, runs, distinct }: HighBytes): readonly Reading[] {
  if (distinct.length < MIN_DISTINCT_BYTES) return [];
  if (count >= MIN_BYTES.latin && count <= MEAN_RUN.mostForLatin * runs) {
    return (readings.latin ??= readingsOf(latinLanguages()));
  }
  const isOther = count >= MIN_BYTES.other && count >= MEAN_RUN.leastForOthers * runs;
  return isOther ? (readings.other ??= readingsOf(otherLanguages())) : [];
}

function foreignBytes({ distinct, counts }: HighBytes, { usedBytes }: Reading): number {
  let sum = 0;
  for (const byte of distinct) if (usedBytes[byte] === 0) sum += counts[byte];
  return sum;
}

/** Infinity if there are more than `most`, or if the text lacks the language's sign. */
function misspellings(text: Buffer, { language: { misspelling, sign }, page }: Reading, most: number): number {
  const decoded = decodeCodePage(text, page).toString('utf16le');
  let count = 0;
  misspelling.lastIndex = 0;
  while (count <= most && misspelling.test(decoded)) count++;
  return count > most || sign?.test(decoded) === false ? Infinity : count;
}

function agree(first: Reading, second: Reading, { distinct }: HighBytes): boolean {
  return distinct.every((byte) => first.page[byte] === second.page[byte]);
}
