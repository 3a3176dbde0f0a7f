// What Unicode says about composed characters, worked out from the running JavaScript's `normalize`.
import { getOrAdd } from '../../base/memoized.js';
import { codeOf } from '../case-folding.js';
import { type CharRange, type CharSet, fromRanges, union } from '../char-set.js';

/** The diacritics of Latin, Greek and Cyrillic, and the vowel points of Hebrew and Arabic. */
const ACCENT_RANGES =
  '\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7\u064b-\u065f\u0670';
/** These make a different letter: the nuktas of Indic scripts, the later parts of a Hangul syllable, and kana's voicing. */
const LETTER_PART_RANGES = '\u093c\u09bc\u0a3c\u0b3c\u1161-\u1175\u11a8-\u11c2\u3099\u309a';

export const ACCENTS = fromRanges(ACCENT_RANGES);
/** What belongs to the character before it, in decomposed text. */
export const MARKS = union(ACCENTS, fromRanges(LETTER_PART_RANGES));

/** Where the characters with a decomposition are, apart from the Hangul syllables, which follow a rule. */
const COMPOSED_RANGES: readonly CharRange[] = [
  [0xc0, 0x30ff],
  [0xf900, 0xfb4f],
  [0x105c0, 0x11fff],
  [0x16100, 0x16dff],
  [0x1d15e, 0x1d1c0],
  [0x2f800, 0x2fa1d],
];
/** Letters with a stroke, and the dotless i. Unicode does not decompose them, but they are typed as the plain letter. */
const STROKED = ['oø', 'OØ', 'lł', 'LŁ', 'dđ', 'DĐ', 'hħ', 'HĦ', 'tŧ', 'TŦ', 'iı'];
const PLAIN_LETTERS = new Map(STROKED.map(([plain, stroked]) => [stroked, plain]));
// eslint-disable-next-line no-misleading-character-class
const ACCENTS_OF_LETTER = new RegExp(`(?<=\\p{L})[${ACCENT_RANGES}]+`, 'gu');
const MAX_REORDERED_MARKS = 4;
/** Most blocks of this many characters have no decomposition, which one call can tell. */
const BLOCK_LENGTH = 128;

export function setOfChars(chars: readonly string[]): CharSet {
  return { kind: 'ranges', ranges: chars.map((char) => [codeOf(char), codeOf(char)]) };
}

/** The characters that each decomposed sequence stands for. */
export const COMPOSITES = new Map<string, string[]>();
/** The same characters and the stroked ones, by the first character of their sequence. */
const BY_FIRST_CHAR = new Map(STROKED.map(([plain, stroked]) => [plain, [stroked]]));
for (const [first, last] of COMPOSED_RANGES) {
  for (let start = first; start <= last; start += BLOCK_LENGTH) {
    const codes: number[] = [];
    for (let code = start; code < start + BLOCK_LENGTH && code <= last; code++) codes.push(code);
    const block = String.fromCodePoint(...codes);
    if (block.normalize('NFD') === block) continue;
    for (const char of block) {
      const decomposed = char.normalize('NFD');
      if (decomposed === char) continue;
      getOrAdd(COMPOSITES, decomposed, () => []).push(char);
      getOrAdd(BY_FIRST_CHAR, String.fromCodePoint(codeOf(decomposed)), () => []).push(char);
    }
  }
}

/** `text` decomposed, and without the accents of its letters. */
export function withoutAccents(text: string): string {
  const bare = text.normalize('NFD').replace(ACCENTS_OF_LETTER, '');
  return Array.from(bare, (char) => PLAIN_LETTERS.get(char) ?? char).join('');
}

/** A character without accents, and its forms with them. */
export function accentedForms(bare: string): string[] {
  const related = (BY_FIRST_CHAR.get(bare) ?? []).flatMap((char) => [char, ...(BY_FIRST_CHAR.get(char) ?? [])]);
  return [bare, ...related.filter((char) => withoutAccents(char) === bare)];
}

export function allAccentedForms(): string[][] {
  return [...BY_FIRST_CHAR.keys()].map(accentedForms);
}

/** Cuts decomposed text into characters, each with its marks. */
export function clustersOf(decomposed: string): string[] {
  return decomposed.match(/.[\p{M}\u1161-\u11ff]*/gsu) ?? [];
}

/** Every way to write a cluster that Unicode counts as the same text. */
export function equivalentsOf(cluster: string): string[] {
  const [base, ...marks] = cluster;
  if (marks.length > MAX_REORDERED_MARKS) return [...new Set([cluster, cluster.normalize('NFC')])];
  const orders = permutations(marks).filter((order) => (base + order.join('')).normalize('NFD') === cluster);
  return [...new Set(orders.flatMap((order) => compositionsOf([base, ...order])))];
}

function permutations(items: readonly string[]): string[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((item, index) => permutations(items.toSpliced(index, 1)).map((rest) => [item, ...rest]));
}

/** Every way to join neighbours among `chars` into one character. */
function compositionsOf(chars: readonly string[]): string[] {
  if (chars.length === 0) return [''];
  return chars.flatMap((_, last) => {
    const head = chars.slice(0, last + 1).join('');
    const candidates = [head, head.normalize('NFC'), ...(COMPOSITES.get(head.normalize('NFD')) ?? [])];
    const heads = new Set(candidates.filter((text) => [...text].length === 1));
    const tails = heads.size > 0 ? compositionsOf(chars.slice(last + 1)) : [];
    return [...heads].flatMap((char) => tails.map((tail) => char + tail));
  });
}
