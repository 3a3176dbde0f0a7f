import { bytesOf } from '../../base/os-string.js';
import { isStray } from '../../base/utf8.js';
import { caseVariants } from '../../pattern/case-folding.js';
import { type CharSet, contains, membersOf } from '../../pattern/char-set.js';
import type { Regex } from '../../pattern/tree.js';
import type { Speller } from '../matcher.js';
import { HIGH_BYTE, inexact, type Needle, needleCovering, plainNeedle } from './needle.js';

/** The long s and the Kelvin sign: the only other cases of ASCII letters, and hardly ever met. */
const RARE_CASES = [0x17f, 0x212a];
const MAX_SET_SIZE = 32;
/** A set of up to this size gets one needle for each member, if no single masked needle matches it exactly. */
const SMALL_SET = 4;
const PRINTABLE_ASCII = /^[ -~]*$/;

/** Turns characters into the needles that find them, in UTF-8 or as a `Speller` gives them. */
export class NeedleEncoder {
  /** The rare case variants that the needles omit. Each gets a needle of its own, so that no match is missed. */
  readonly omitted = new Set<number>();
  /** False once the speller has failed, after which the needles may miss a match. */
  isComplete = true;
  readonly #regex: Regex;
  readonly #spell: Speller | undefined;
  readonly #spellings = new Map<number, readonly string[]>();
  readonly #caseless = new Map<number, readonly Needle[]>();

  constructor(regex: Regex, spell?: Speller) {
    this.#regex = regex;
    this.#spell = spell;
  }

  /** Whether `text` can encode this, which takes one spelling for each character. */
  hasOneSpelling(text: string): boolean {
    return this.#spell === undefined || PRINTABLE_ASCII.test(text);
  }

  char(char: number): readonly Needle[] {
    return this.#anyOf([char], SMALL_SET);
  }

  text(text: string): Needle {
    if (PRINTABLE_ASCII.test(text)) return plainNeedle(text, true);
    const chars = Array.from(text, (char) => char.codePointAt(0) ?? 0);
    return plainNeedle(this.#encode(text), chars.every(this.#isPlain));
  }

  caselessChar(char: number): readonly Needle[] {
    let needles = this.#caseless.get(char);
    if (!needles) this.#caseless.set(char, (needles = this.#anyOf(caseVariants(char, this.#regex.unicode), 1)));
    return needles;
  }

  /** Undefined for a set that is too large. */
  set(set: CharSet): readonly Needle[] | undefined {
    const members = membersOf(set, MAX_SET_SIZE)?.filter((char) => this.#regex.unicode || char < 0x100);
    const needles = members && this.#anyOf(members, SMALL_SET);
    return set.exceptFinalCr ? needles?.map(inexact) : needles;
  }

  /** The bytes that start and end the members of a set with few of them in ASCII, such as `\d`; else undefined. */
  edges(set: CharSet): readonly Needle[] | undefined {
    // In a legacy encoding, a character may end in any byte.
    if (this.#spell) return undefined;
    const ascii: string[] = [];
    for (let char = 0; char < 0x80 && ascii.length <= MAX_SET_SIZE; char++) {
      if (contains(set, char)) ascii.push(String.fromCharCode(char));
    }
    if (ascii.length > MAX_SET_SIZE) return undefined;
    return ascii.length === 0 ? [HIGH_BYTE] : [needleCovering(ascii, false), HIGH_BYTE];
  }

  #anyOf(chars: readonly number[], listedUpTo: number): readonly Needle[] {
    const hasAscii = chars.some((char) => char < 0x80);
    const rare = hasAscii && !this.#spell ? chars.filter((char) => RARE_CASES.includes(char)) : [];
    for (const char of rare) this.omitted.add(char);
    const usual = chars.filter((char) => !rare.includes(char));
    const exact = usual.every(this.#isPlain);
    const strings = usual.flatMap((char) => this.#spellingsOf(char));
    return [1, 2, 3, 4].flatMap((length) => {
      const alike = strings.filter((string) => string.length === length);
      if (alike.length === 0) return [];
      const covering = needleCovering(alike, exact);
      return covering.exact || alike.length > listedUpTo ? covering : alike.map((bytes) => plainNeedle(bytes, exact));
    });
  }

  /** Whether an occurrence of a character's bytes proves a match. An invalid byte may be part of a valid character. */
  readonly #isPlain = (char: number): boolean =>
    char !== this.#regex.terminator && !isStray(char) && (char < 0xd800 || char > 0xdfff);

  #spellingsOf(char: number): readonly string[] {
    if (!this.#spell) return [this.#encode(String.fromCodePoint(char))];
    const spellings = this.#spellings.get(char) ?? this.#spell(String.fromCodePoint(char));
    if (spellings === undefined) this.isComplete = false;
    else this.#spellings.set(char, spellings);
    return spellings ?? [];
  }

  #encode(text: string): string {
    return this.#regex.unicode ? bytesOf(text).toString('latin1') : text;
  }
}
