// Recognises an East Asian encoding by where its pairs of bytes lie: each language keeps to a few rows of its table.

/** With fewer pairs than this, or fewer different ones, a wrong encoding may fit by chance. */
const MIN_PAIRS = { all: 32, distinct: 16 };

type Range = readonly [from: number, to: number];

interface Profile {
  readonly encoding: string;
  /** Matches the whole of any valid text, read as Latin-1, but for a last character that is cut. */
  readonly valid: RegExp;
  /** `share` gives the share of the pairs that lie in a range. */
  readonly fits: (share: (range: Range) => number, asciiTrails: number) => boolean;
}

function profiles(): Profile[] {
  const euc = /^(?:[\0-\x7f]|[\xa1-\xfe][\xa1-\xfe])*[\xa1-\xfe]?$/;
  const symbols: Range = [0xa1a1, 0xa3fe];
  return [
    {
      encoding: 'Shift_JIS',
      valid: /^(?:[\0-\x7f]|[\x81-\x9f\xe0-\xfc][\x40-\x7e\x80-\xfc])*[\x81-\x9f\xe0-\xfc]?$/,
      // Hiragana and katakana.
      fits: (share) => share([0x829f, 0x8396]) >= 0.3,
    },
    {
      encoding: 'EUC-JP',
      valid: euc,
      fits: (share) => share([0xa4a1, 0xa5f6]) >= 0.3 && share([0xb0a1, 0xcfd3]) + share([0xa1a1, 0xa5f6]) >= 0.97,
    },
    {
      encoding: 'EUC-KR',
      valid: euc,
      // Hangul, of which only the syllables that start with h lie in the last rows.
      fits: (share) => share([0xb0a1, 0xc8fe]) >= 0.8 && share([0xb0a1, 0xc8fe]) + share(symbols) >= 0.99,
    },
    {
      encoding: 'GB18030',
      valid: euc,
      // The common characters, sorted by sound. Those from x to z lie where Japanese and Korean have rare ones.
      fits: (share) => share([0xb0a1, 0xd7f9]) + share(symbols) >= 0.95 && share([0xd0a1, 0xd7f9]) >= 0.12,
    },
    {
      encoding: 'Big5',
      valid: /^(?:[\0-\x7f]|[\xa1-\xf9][\x40-\x7e\xa1-\xfe])*[\xa1-\xf9]?$/,
      // Signs and the common characters.
      fits: (share, asciiTrails) => share([0xa140, 0xc67e]) >= 0.95 && asciiTrails >= 0.2 && asciiTrails <= 0.7,
    },
  ];
}

let known: Profile[] | undefined;

/** Undefined unless the text, which is given as Latin-1, is typical of exactly one. */
export function plainDoubleByteEncoding(text: string): string | undefined {
  known ??= profiles();
  // Several share one test, which is slow.
  const passed = [...new Set(known.map(({ valid }) => valid))].filter((valid) => valid.test(text));
  const candidates = known.filter(({ valid }) => passed.includes(valid));
  if (candidates.length === 0) return undefined;
  const pairs: number[] = [];
  for (let at = 0; at + 1 < text.length; at++) {
    if (text.charCodeAt(at) >= 0x80) pairs.push((text.charCodeAt(at) << 8) | text.charCodeAt(++at));
  }
  if (pairs.length < MIN_PAIRS.all || !hasDistinct(pairs, MIN_PAIRS.distinct)) return undefined;
  const share = ([from, to]: Range): number => shareOf(pairs, 0xffff, from, to);
  const asciiTrails = shareOf(pairs, 0xff, 0, 0x7f);
  const fitting = candidates.filter(({ fits }) => fits(share, asciiTrails));
  return fitting.length === 1 ? fitting[0].encoding : undefined;
}

function hasDistinct(pairs: readonly number[], wanted: number): boolean {
  const seen = new Set<number>();
  return pairs.some((pair) => seen.add(pair).size >= wanted);
}

function shareOf(pairs: readonly number[], mask: number, from: number, to: number): number {
  let count = 0;
  for (const pair of pairs) count += Number(((pair & mask) - from) >>> 0 <= to - from);
  return count / pairs.length;
}
