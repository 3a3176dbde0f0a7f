import { CR } from '../../base/utf8.js';
import { contains, mayGoBeyondAscii, NOTHING, type CharSet } from '../../pattern/char-set.js';

/** The entries of `CharTest.byByte`. */
export const NO = 0;
export const YES = 1;
/** The answer depends on the next bytes: this one starts a character outside ASCII, or is a CR that may end the line. */
export const LOOK_FURTHER = 2;

export const CACHED_CHARS = 0x10000;
const NOT_CACHED = 0;
export const MEMBER = 1;
export const NON_MEMBER = 2;

/** A set of characters with lookup tables for fast membership tests. */
export class CharTest {
  static readonly NONE = new CharTest(NOTHING, false);

  readonly set: CharSet;
  readonly byByte = new Uint8Array(256);
  #answers: Uint8Array | undefined;
  #firstBytes: bigint | undefined;

  constructor(set: CharSet, unicode: boolean) {
    this.set = set;
    const direct = unicode ? 0x80 : 0x100;
    for (let byte = 0; byte < direct; byte++) this.byByte[byte] = contains(set, byte) ? YES : NO;
    if (unicode && mayGoBeyondAscii(set)) this.byByte.fill(LOOK_FURTHER, direct);
    if (set.exceptFinalCr) this.byByte[CR] = LOOK_FURTHER;
  }

  /** A bit for each byte that a member can start with. */
  get firstBytes(): bigint {
    this.#firstBytes ??= this.byByte.reduce((all, answer, byte) => (answer ? all | (1n << BigInt(byte)) : all), 0n);
    return this.#firstBytes;
  }

  has(char: number): boolean {
    if (char >= CACHED_CHARS) return contains(this.set, char);
    const answers = (this.#answers ??= new Uint8Array(CACHED_CHARS));
    if (answers[char] === NOT_CACHED) answers[char] = contains(this.set, char) ? MEMBER : NON_MEMBER;
    return answers[char] === MEMBER;
  }
}
