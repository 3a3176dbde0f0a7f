import { PatternError } from '../base/errors.js';

/** Reads the text of a pattern from left to right, and reports errors at the current position. */
export class Cursor {
  readonly text: string;
  index = 0;

  constructor(text: string) {
    this.text = text;
  }

  get atEnd(): boolean {
    return this.index >= this.text.length;
  }

  isAt(prefix: string): boolean {
    return this.text.startsWith(prefix, this.index);
  }

  /** Moves past `prefix` if it comes next. */
  eat(prefix: string): boolean {
    const found = this.isAt(prefix);
    if (found) this.index += prefix.length;
    return found;
  }

  expect(prefix: string): void {
    if (!this.eat(prefix)) this.fail(`missing ${prefix}`);
  }

  /** Returns the match of a sticky regex at the current position, without moving. */
  peek(sticky: RegExp): RegExpExecArray | undefined {
    sticky.lastIndex = this.index;
    return sticky.exec(this.text) ?? undefined;
  }

  /** Moves past what a sticky regex matches here. */
  take(sticky: RegExp): RegExpExecArray | undefined {
    const found = this.peek(sticky);
    if (found) this.index += found[0].length;
    return found;
  }

  /** Moves past the next character, which must exist. */
  takeChar(): number {
    const char = this.text.codePointAt(this.index) ?? this.fail('the pattern ends too soon');
    this.index += char > 0xffff ? 2 : 1;
    return char;
  }

  fail(message: string, position = this.index): never {
    throw new PatternError(message, this.text, position);
  }

  /** For a mistake that people make when they mean plain text, such as `c++` or `f(`. */
  failAsRegex(message: string, position = this.index): never {
    this.fail(`${message}; to find the text as it stands, use -F`, position);
  }

  refuse(feature: string, position = this.index): never {
    this.fail(`${feature} is not supported`, position);
  }
}
