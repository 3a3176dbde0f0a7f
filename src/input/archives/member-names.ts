// Decodes the names of members that are not UTF-8. A name is too short for statistics on text, so each likely encoding
// is scored by how usual its reading of the bytes is. The scores add up over an archive, whose names share one encoding.
import { bytesOf } from '../../base/os-string.js';
import type { InputSpec } from '../spec.js';
import { loadIconv } from '../text/encodings.js';

/** Enough to tell. A damaged archive could otherwise make scoring take long. */
const SAMPLE_BYTES = 4096;

interface Candidate {
  readonly encoding: string;
  /** How many of the bytes beyond ASCII read as usual text. `bytes` has them as Latin-1, and `text` is their reading. */
  score(bytes: string, text: string): number;
}

/** Accented letters that stand alone or in pairs beside plain ones, with no capital after a small letter. */
const WESTERN = new RegExp(
  [
    /(?<=[a-z])[ß-öø-ÿœ]{1,2}(?![^\0-@[-\x7f])/,
    /(?<![^\0-`{-\x7f])([À-ÖØ-öø-ÿ][ß-öø-ÿ]?(?=[a-z])|[À-ÖØ-Þ](?=[A-Z])|à(?=[ _-]))/,
    /(?<=[A-Z])[À-ÖØ-öø-ÿ](?![^\0-\x7f])/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);
/** Whole words in one case, or with a capital, that have a vowel and start as a word can. */
const CYRILLIC = /(?<![^\0-@[-`{-\x7f№])(?![ъыь])(?=[а-яё]*[аеёиоуыэюя])[а-яё]+(?![^\0-@[-`{-\x7f])/gi;
/** The Hangul syllables, taken apart, that have no doubled first consonant, no rare vowel and a common ending. */
const COMMON_HANGUL = /^[^\u1101\u1104\u1108\u110a\u110d][^\u1164\u116b\u1170][\u11a8\u11ab\u11af\u11b7\u11b8\u11bc]?$/;

/** In a tie, the first wins. */
const CANDIDATES: readonly Candidate[] = [
  ...['cp437', 'cp1252', 'cp850'].map((encoding) => ({ encoding, score: scoreWestern })),
  doubleByte('cp932', /^(\x82[\x9f-\xf1]|\x83[\x40-\x96]|\x81[\x40-\x5b]|[\x88-\x98])/),
  ...['cp866', 'cp1251'].map((encoding) => ({ encoding, score: scoreCyrillic })),
  { encoding: 'cp949', score: scoreKorean },
  doubleByte('gbk', /^[\xa1\xa3\xb0-\xd7][\xa1-\xfe]/),
  doubleByte('eucjp', /^[\xa1\xa4\xa5\xb0-\xcf]/),
  doubleByte('big5', /^[\xa4-\xc6]/),
  { encoding: 'koi8-r', score: scoreCyrillic },
];

/** Decodes the names of one archive. A name comes as `stringOf` makes it, which keeps bytes that are not UTF-8. */
export class NameDecoder {
  readonly #spec: Pick<InputSpec, 'detection' | 'encoding'>;
  readonly #scores = CANDIDATES.map(() => 0);
  #sampled = 0;

  constructor(spec: Pick<InputSpec, 'detection' | 'encoding'>) {
    this.#spec = spec;
  }

  /** Counts a name toward the choice of encoding. */
  sample(name: string): void {
    if (name.isWellFormed() || this.#spec.detection !== 'guess' || this.#sampled > SAMPLE_BYTES) return;
    const bytes = bytesOf(name).subarray(0, SAMPLE_BYTES);
    this.#sampled += bytes.length;
    for (const [index, { encoding, score }] of CANDIDATES.entries()) {
      const text = loadIconv().decode(bytes, encoding);
      this.#scores[index] += text.includes('\ufffd') ? -bytes.length : score(bytes.toString('latin1'), text);
    }
  }

  /** `fallback` is the encoding that the format prescribes. Without one, a name that is not decoded keeps its bytes. */
  decode(name: string, fallback?: string): string {
    if (name.isWellFormed()) return name;
    const best = Math.max(...this.#scores);
    const guess = best > 0 ? CANDIDATES[this.#scores.indexOf(best)].encoding : undefined;
    for (const encoding of [this.#spec.encoding, guess, fallback]) {
      // An encoding that changes ASCII, such as UTF-16, was given for the contents alone.
      if (encoding === undefined || !keepsAscii(encoding)) continue;
      const text = loadIconv().decode(bytesOf(name), encoding);
      if (!text.includes('\ufffd')) return text;
    }
    return name;
  }
}

function keepsAscii(encoding: string): boolean {
  return (
    encoding !== 'binary' &&
    loadIconv().encodingExists(encoding) &&
    loadIconv().decode(Buffer.from('a/'), encoding) === 'a/'
  );
}

function scoreWestern(_: string, text: string): number {
  return text.match(WESTERN)?.join('').length ?? 0;
}

function scoreCyrillic(_: string, text: string): number {
  const letters = (text.match(CYRILLIC) ?? []).filter((word) => /^(.[а-яё]+|[А-ЯЁ]{2,})$/.test(word)).join('');
  // A wrong Cyrillic encoding still gives letters, but more of them are rare ones or capitals.
  const count = (rare: RegExp): number => letters.match(rare)?.length ?? 0;
  return letters.length - 0.25 * count(/[ёжфхцшщъэю]/gi) - 0.1 * count(/[А-ЯЁ]/g);
}

/** Common Hangul has the same bytes as common Chinese, so it must count for a little more. */
function scoreKorean(bytes: string, text: string): number {
  if (/[\x81-\xa0]/.test(bytes)) return 0;
  const syllables = text.match(/(?<![a-z])[가-힣]+/gi)?.join('') ?? '';
  return [...syllables].reduce((sum, syllable) => sum + (COMMON_HANGUL.test(syllable.normalize('NFD')) ? 2.2 : 1), 0);
}

/** These encodings put their frequent characters in one range, which `common` matches. */
function doubleByte(encoding: string, common: RegExp): Candidate {
  const score = (bytes: string): number => {
    let sum = 0;
    for (const [, before, pair, after] of bytes.matchAll(/([A-Za-z]?)([\x80-\xff][^])(?=([a-z]?))/g)) {
      // Next to Latin letters, the first byte is more likely an accented one.
      if (common.test(pair)) sum += (pair[1] < '\x80' ? 1.1 : 2) * (before || after ? 0.4 : 1);
    }
    return sum;
  };
  return { encoding, score };
}
