import { getOrAdd, memoized } from '../../base/memoized.js';
import { bytesOf } from '../../base/os-string.js';
import { isStray } from '../../base/utf8.js';
import { caseVariants, codePoints } from '../../pattern/case-folding.js';
import { type CharSet, contains, fromRanges, membersOf, NOTHING, range, union } from '../../pattern/char-set.js';
import type { Regex } from '../../pattern/tree.js';
import type { CodesOf } from '../matcher.js';
import { HIGH_BYTE, inexact, type Needle, needleCovering, plainNeedle } from './needle.js';

/** The long s and the Kelvin sign: the only other cases of ASCII letters, and hardly ever met. */
const RARE_CASES = fromRanges('\u017f\u212a');
/** For --ignore-accents: marks, and accented letters beyond those of Western Europe, modern Greek and Russian. */
const RARE_FORMS = union(
  fromRanges('\u0100-\u024f\u0480-\u04ff\u1e00-\u1fff\u2126-\u212b'),
  fromRanges('\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0670\u1ab0-\u1aff\u1dc0-\u1dff'),
);
/** Each accented letter doubles the needles of its word, so with more words than this they all count as rare. */
const FEW_WORDS = 2;
const LATIN_1 = range(0x80, 0xff);
const MAX_RARE_MEMBERS = 512;
const MAX_SET_SIZE = 32;
/** A set of up to this size gets one needle for each member, if no single masked needle matches it exactly. */
const SMALL_SET = 4;
const PRINTABLE_ASCII = /^[ -~]*$/;

/** Turns characters into the needles that find them, in UTF-8 or in the encoding of `codesOf`. */
export class NeedleEncoder {
  /** The rare characters that the needles omit. They are searched for apart, so that no match is missed. */
  readonly #omitted = new Set<number>();
  readonly #rare: CharSet;
  /** False once `codesOf` has failed, after which the needles may miss a match. */
  isComplete = true;
  readonly #regex: Regex;
  readonly #codesOf: CodesOf | undefined;

  constructor(regex: Regex, codesOf?: CodesOf) {
    this.#regex = regex;
    this.#codesOf = codesOf && memoized(codesOf);
    const forms = regex.branches.length > FEW_WORDS ? union(RARE_FORMS, LATIN_1) : RARE_FORMS;
    this.#rare = codesOf || !regex.unicode ? NOTHING : regex.marks ? forms : RARE_CASES;
  }

  /** Needles for the omitted characters. Those that differ only in their last byte share one. */
  get omitted(): Needle[] {
    const byPrefix = new Map<string, string[]>();
    for (const char of this.#omitted) {
      const bytes = Buffer.from(String.fromCodePoint(char)).toString('latin1');
      getOrAdd(byPrefix, bytes.slice(0, -1), () => []).push(bytes);
    }
    return [...byPrefix.values()].map((strings) => needleCovering(strings, false));
  }

  /** Omits the members of a set, if they are all rare. */
  readonly skips = memoized((set: CharSet): boolean => {
    const members = this.#regex.marks && membersOf(set, MAX_RARE_MEMBERS);
    if (!members?.every((char) => contains(this.#rare, char))) return false;
    for (const char of members) this.#omitted.add(char);
    return true;
  });

  /** Whether `text` can encode this, which takes one code for each character. */
  hasOneCode(text: string): boolean {
    return this.#codesOf === undefined || PRINTABLE_ASCII.test(text);
  }

  char(char: number): readonly Needle[] {
    return this.#anyOf([char], SMALL_SET);
  }

  text(text: string): Needle {
    if (PRINTABLE_ASCII.test(text)) return plainNeedle(text, true);
    return plainNeedle(this.#encode(text), codePoints(text).every(this.#isPlain));
  }

  readonly caselessChar = memoized((char: number) => this.#anyOf(caseVariants(char, this.#regex.unicode), 1));

  /** Undefined for a set that is too large. */
  readonly set = memoized((set: CharSet): readonly Needle[] | undefined => {
    const limit = this.#regex.marks ? MAX_RARE_MEMBERS : MAX_SET_SIZE;
    const members = membersOf(set, limit)?.filter((char) => this.#regex.unicode || char < 0x100);
    const found = members && this.#usual(members).length <= MAX_SET_SIZE ? this.#anyOf(members, SMALL_SET) : undefined;
    return set.exceptFinalCr ? found?.map(inexact) : found;
  });

  /** The bytes that start and end the members of a set with few of them in ASCII, such as `\d`; else undefined. */
  readonly edges = memoized((set: CharSet): readonly Needle[] | undefined => {
    // In a legacy encoding, a character may end in any byte.
    if (this.#codesOf) return undefined;
    const ascii: string[] = [];
    for (let char = 0; char < 0x80 && ascii.length <= MAX_SET_SIZE; char++) {
      if (contains(set, char)) ascii.push(String.fromCharCode(char));
    }
    if (ascii.length > MAX_SET_SIZE) return undefined;
    return ascii.length === 0 ? [HIGH_BYTE] : [needleCovering(ascii, false), HIGH_BYTE];
  });

  /** Those that are not rare, unless all are. */
  #usual(chars: readonly number[]): readonly number[] {
    const usual = chars.filter((char) => !contains(this.#rare, char));
    return usual.length > 0 ? usual : chars;
  }

  #anyOf(chars: readonly number[], listedUpTo: number): readonly Needle[] {
    const usual = this.#usual(chars);
    for (const char of chars) if (!usual.includes(char)) this.#omitted.add(char);
    const exact = usual.every(this.#isPlain);
    const strings = usual.flatMap((char) => this.#bytesOf(char));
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

  #bytesOf(char: number): readonly string[] {
    if (!this.#codesOf) return [this.#encode(String.fromCodePoint(char))];
    const codes = this.#codesOf(String.fromCodePoint(char));
    if (codes === undefined) this.isComplete = false;
    return codes ?? [];
  }

  #encode(text: string): string {
    return this.#regex.unicode ? bytesOf(text).toString('latin1') : text;
  }
}
