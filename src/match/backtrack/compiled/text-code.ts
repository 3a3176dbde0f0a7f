import { CR } from '../../../base/utf8.js';
import type { Regex } from '../../../pattern/tree.js';
import { CACHED_CHARS, CharTest, LOOK_FURTHER, MEMBER, YES } from '../char-test.js';
import { END, type Step } from '../program.js';
import { FAILED } from '../subject-reader.js';
import { at, BACKTRACK, byte, end, Functions, GIVE_UP, limit, start, UNDECIDED } from './conventions.js';
import * as i from './instructions.js';
import type { Code, Label, Value } from './instructions.js';
import { CHAR_CACHE, type Layout } from './layout.js';
import type { Definition } from './module.js';

const ASCII_SIZE = 0x80;

/** Generates the code that reads the subject, as `SubjectReader` does for the interpreter. */
export class TextCode {
  readonly #regex: Regex;
  readonly #layout: Layout;
  #words: CharTest | undefined;

  constructor(regex: Regex, layout: Layout) {
    this.#regex = regex;
    this.#layout = layout;
  }

  get words(): CharTest {
    return (this.#words ??= new CharTest(this.#regex.wordChars, this.#regex.unicode));
  }

  /** Where a regex spans lines, more input could change what a read at the end finds. The interpreter decides that. */
  giveUpIf(touchesEnd: Value): Code {
    return this.#regex.spansLines ? i.branchIf(touchesEnd, GIVE_UP) : [];
  }

  /** Goes to `failure` unless `length` bytes can be consumed at `position`. */
  need(length: number, failure: Label, position: Value = at): Code {
    const last = length === 1 ? position : i.add(position, length - 1);
    return i.when(i.atLeast(last, limit), this.giveUpIf(i.atLeast(last, end)), i.branch(failure));
  }

  /** The byte at `position`, or `END`. */
  peek(position: Value = at): Code {
    const isAtEnd = i.atLeast(position, end);
    return this.#regex.spansLines
      ? [this.giveUpIf(isAtEnd), i.loadByte(position)]
      : i.choose(isAtEnd, END, i.loadByte(position));
  }

  isViable({ viable }: Step, nextByte: Value): Value {
    return viable.includes(0) ? i.loadByte(nextByte, this.#layout.table(viable)) : 1;
  }

  /** The position one character to the right. */
  after(position: Value): Code {
    if (!this.#regex.unicode) return i.add(position, 1);
    const length = i.call(Functions.encodedLength, i.call(Functions.decodeAt, position));
    return i.add(position, i.choose(i.less(i.loadByte(position), ASCII_SIZE), 1, length));
  }

  /** The position one character to the left. */
  before(position: Value): Code {
    const previous = i.subtract(position, 1);
    if (!this.#regex.unicode) return previous;
    const length = i.call(Functions.encodedLength, i.call(Functions.decodeBefore, start, position));
    return i.choose(i.less(i.loadByte(previous), ASCII_SIZE), previous, i.subtract(position, length));
  }

  /** Consumes one character that passes `test`, or else goes to `failure` without moving. */
  consume(test: CharTest, failure: Label): Code {
    const table = this.#layout.test(test);
    const answer = i.loadByte(i.loadByte(at), table);
    if (!test.byByte.includes(LOOK_FURTHER))
      return [this.need(1, failure), i.branchIf(i.isZero(answer), failure), i.increase(at, 1)];
    const lookFurther = [
      i.branchIf(i.isZero(byte), failure),
      i.branchIf(i.equal(i.tee(byte, i.call(Functions.consumeWide, table, at)), FAILED), failure),
      i.set(at, i.subtract(byte, 1)),
    ];
    return [this.need(1, failure), i.when(i.differ(i.tee(byte, answer), YES), lookFurther), i.increase(at, 1)];
  }

  /** The condition of an assertion, or undefined if it is too rare to be worth code of its own. */
  holds({ assertion }: Step): Code | undefined {
    const { spansLines, terminator, wordTestsNeedUtf8 } = this.#regex;
    const isLineEnd = (): Code => i.equal(this.peek(), spansLines ? terminator : END);
    switch (assertion) {
      case 'line-start':
        return i.or(i.equal(at, start), spansLines ? i.equal(i.loadByte(i.subtract(at, 1)), terminator) : 0);
      case 'line-end':
        return i.or(isLineEnd(), this.#isFinalCr(at));
      case 'outside-crlf':
        return [
          this.giveUpIf(i.atLeast(at, end)),
          i.or(i.equal(at, start), i.isZero(this.#isFinalCr(i.subtract(at, 1)))),
        ];
      case 'word-boundary':
        return i.differ(this.#isWordBefore(), this.#isWordAfter());
      case 'word-start':
        return i.less(this.#isWordBefore(), this.#isWordAfter());
      case 'word-end':
        return i.greater(this.#isWordBefore(), this.#isWordAfter());
      case 'no-word-boundary':
        return wordTestsNeedUtf8 ? undefined : i.equal(this.#isWordBefore(), this.#isWordAfter());
      case 'no-word-before':
        return wordTestsNeedUtf8 ? undefined : i.isZero(this.#isWordBefore());
      case 'no-word-after':
        return wordTestsNeedUtf8 ? undefined : i.isZero(this.#isWordAfter());
      default:
        return undefined;
    }
  }

  /** Has JavaScript perform a step. `from` and `to` are the group that it reads, if any. */
  perform(step: Step, from: Value = 0, to: Value = 0): Code {
    return [
      i.set(at, i.call(Functions.perform, step.id, at, start, end, from, to)),
      this.giveUpIf(i.equal(at, UNDECIDED)),
      i.branchIf(i.equal(at, FAILED), BACKTRACK),
    ];
  }

  /** The function that consumes a character for which the table of a test says `LOOK_FURTHER`, or returns `FAILED`. */
  consumeWide(): Definition {
    const [table, position, char, answer] = i.locals();
    const body = [
      i.when(
        i.equal(i.loadByte(position), CR),
        i.finish(i.choose(this.#isFinalCr(position), FAILED, i.add(position, 1))),
      ),
      i.set(char, i.call(Functions.decodeAt, position)),
      i.when(i.less(char, CACHED_CHARS), i.set(answer, i.loadByte(i.add(table, char), CHAR_CACHE))),
      i.when(i.isZero(answer), i.set(answer, i.call(Functions.classify, table, char))),
      i.finish(i.choose(i.equal(answer, MEMBER), i.add(position, i.call(Functions.encodedLength, char)), FAILED)),
    ];
    return { name: 'consumeWide', parameters: 2, locals: 2, body };
  }

  #isFinalCr(position: Value): Value {
    const { crlf, terminator } = this.#regex;
    return crlf ? i.equal(i.and(i.load(position), 0xffff), CR | (terminator << 8)) : 0;
  }

  #isWordBefore(): Code {
    return i.choose(i.greater(at, start), this.#isWord(i.subtract(at, 1), this.before(at)), 0);
  }

  #isWordAfter(): Code {
    return [this.giveUpIf(i.atLeast(at, end)), i.choose(i.less(at, end), this.#isWord(at, at), 0)];
  }

  /** `inChar` is any byte of the character that starts at `charStart`. */
  #isWord(inChar: Value, charStart: Value): Code {
    const { words } = this;
    const table = this.#layout.test(words);
    const answer = i.loadByte(i.loadByte(inChar), table);
    if (!words.byByte.includes(LOOK_FURTHER)) return answer;
    const isWide = i.greater(i.call(Functions.consumeWide, table, charStart), inChar);
    return i.choose(i.equal(i.tee(byte, answer), LOOK_FURTHER), isWide, byte);
  }
}
