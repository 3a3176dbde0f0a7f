// The statement that the brace parser is in, as a short row of tokens that a language's regexes can test.
//
// Each token follows one space. A string is `"`, and a group in brackets is one token: `()`, `[]`, `{}` or `<>`. So
// `static List<T> f(int a) throws E` reads ` static List <> f () throws E`.

/** Only the start and the end of a longer statement are kept, which bounds the time that a regex can take. */
const MAX_TOKENS = 160;
const KEPT_FIRST_TOKENS = 16;
/** The tokens that cannot stand between the `<` and `>` of a type. */
const NOT_IN_TYPE = new Set(['&&', '||', 'operator']);

export class Statement {
  readonly #tokens: string[] = [];
  readonly #offsets: number[] = [];
  #text: string | undefined;
  /** The offsets of its first token, and of its last character so far. */
  start = 0;
  end = 0;

  get isEmpty(): boolean {
    return this.#tokens.length === 0;
  }

  get text(): string {
    return (this.#text ??= ` ${this.#tokens.join(' ')}`);
  }

  /** Whether it is between the `<` and `>` of what may be a type. */
  get isInAngles(): boolean {
    return this.#openAngle() >= 0;
  }

  add(token: string, offset: number): void {
    if (this.isEmpty) this.start = offset;
    this.end = offset;
    this.#text = undefined;
    const angle = token === '>' ? this.#openAngle() : -1;
    if (angle >= 0) {
      this.#tokens.length = this.#offsets.length = angle + 1;
      this.#tokens[angle] = '<>';
      return;
    }
    if (this.#tokens.length === MAX_TOKENS) {
      this.#tokens.splice(KEPT_FIRST_TOKENS, MAX_TOKENS / 2);
      this.#offsets.splice(KEPT_FIRST_TOKENS, MAX_TOKENS / 2);
    }
    this.#tokens.push(token);
    this.#offsets.push(offset);
  }

  /** The offset in the source of the token that holds this index of `text`. */
  offsetAt(index: number): number {
    let token = 0;
    for (let end = 1; token < this.#tokens.length && (end += this.#tokens[token].length + 1) <= index;) token++;
    return this.#offsets[token] ?? this.start;
  }

  #openAngle(): number {
    const angle = this.#tokens.lastIndexOf('<');
    return angle < 1 || this.#tokens.slice(angle - 1).some((token) => NOT_IN_TYPE.has(token)) ? -1 : angle;
  }
}
