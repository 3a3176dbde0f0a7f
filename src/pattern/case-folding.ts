import { memoized } from '../base/memoized.js';

/** The groups of case variants that `toLowerCase` and `toUpperCase` do not yield in full, or yield wrongly. */
const IRREGULAR_SETS =
  'Kk\u212a Ssſ µΜμ Åå\u212b ßẞ ı Ǆǅǆ' +
  ' Ǉǈǉ Ǌǋǌ Ǳǲǳ \u0345Ιι\u1fbe ΐ\u1fd3 ΰ\u1fe3 Ββϐ Εεϵ Θθϑϴ Κκϰ Ππϖ Ρρϱ Σςσ Φφϕ Ωω\u2126 ' +
  'Ввᲀ Ддᲁ Ооᲂ Ссᲃ Ттᲄᲅ Ъъᲆ Ѣѣᲇ ᲈꙊꙋ Ṡṡẛ ᾳᾼ ῃῌ ῳῼ ﬅﬆ';

/** Greek letters with a subscript iota, whose upper and lower case are eight code points apart. */
const FIRST_WITH_IOTA = 0x1f80;
const LAST_WITH_IOTA = 0x1faf;

export function codeOf(char: string): number {
  return char.codePointAt(0) ?? 0;
}

export function codePoints(text: string): number[] {
  const codes = [];
  for (const char of text) codes.push(codeOf(char));
  return codes;
}

const unicodeVariants = memoized((char: number): readonly number[] => {
  if (char >= FIRST_WITH_IOTA && char <= LAST_WITH_IOTA) return [char, char ^ 8];
  const text = String.fromCodePoint(char);
  const irregular = IRREGULAR_SETS.split(' ').find((set) => set.includes(text));
  if (irregular !== undefined) return codePoints(irregular);
  const cases = [text, text.toLowerCase(), text.toUpperCase()].map(codePoints);
  return [...new Set(cases.filter((mapped) => mapped.length === 1).flat())];
});

/** Every character that equals `char` when case is ignored, itself included. Only ASCII has cases unless `unicode`. */
export function caseVariants(char: number, unicode: boolean): readonly number[] {
  const isAsciiAlone = !unicode || (char < 0x80 && !'KkSs'.includes(String.fromCharCode(char)));
  if (isAsciiAlone) return (char | 0x20) >= 0x61 && (char | 0x20) <= 0x7a ? [char, char ^ 0x20] : [char];
  return unicodeVariants(char);
}
