// One lexer for all languages. Each gives it a table of its literals, which are its kinds of comments and strings.
// It passes over code to the next character with which a literal can start, and tries only the literals of that one.
import type { Regions, Stretch } from './regions.js';

/** One kind of comment or string. */
export interface Literal {
  /**
   * Matches its opening, or all of it if nothing below is given. Its source starts with the one character that the
   * opening starts with. A group `prefix`, in a lookbehind, adds what stands before that, as the `r` of `r"..."`.
   */
  readonly open: RegExp;
  /**
   * A global regex for what matters after the opening. The group `end` closes the literal, and `nest` opens it once more.
   * `code` opens an interpolation, which lasts until its bracket or backtick is closed, and `name` is one that has no brackets.
   * Any other match is an escape.
   */
  readonly inside?: RegExp | ((opening: RegExpExecArray) => RegExp);
  /** In place of `inside`, for what no regex can follow. It is given the literal's start, and returns its end. */
  readonly read?: (scan: Scan, start: number) => number;
  /** A string, if not given. */
  readonly is?: Stretch;
  /** Its inside starts on the next line. */
  readonly isHereDocument?: boolean;
  /** It counts only directly in an interpolation, whose value it says how to format. */
  readonly isFormat?: boolean;
}

/** Interpolations that are nested deeper are read as plain text, which keeps the call stack short. */
const MAX_INTERPOLATION_DEPTH = 200;
const OPENERS = '([{';
const CLOSERS = ')]}';

export const LINE_COMMENT: Literal = { open: /\/\/[^\n]*/, is: 'comments' };
export const HASH_COMMENT: Literal = { open: /#[^\n]*/, is: 'comments' };
export const BLOCK_COMMENT: Literal = { open: /\/\*[^]*?(?:\*\/|$)/, is: 'comments' };
export const NESTING_COMMENT: Literal = { open: /\/\*/, inside: /(?<end>\*\/)|(?<nest>\/\*)/g, is: 'comments' };
/** A quote that is never closed spoils only its own line. */
export const DOUBLE_QUOTED: Literal = { open: /"/, inside: /\\\r?[^]|(?<end>"|(?=\n))/g };
export const SINGLE_QUOTED: Literal = { open: /'/, inside: /\\\r?[^]|(?<end>'|(?=\n))/g };
/** One character, which may take several bytes. So it is neither a lifetime of Rust nor a separator of digits. */
export const CHARACTER: Literal = { open: /'(?:\\.[^'\n]{0,9}|[^'\\\n]|[\x80-\xff]{2,4})'(?!\d)/ };

export function escapeRegex(text: string): string {
  return text.replace(/\W/g, '\\$&');
}

/** The same literal, which the letters that `prefix` matches may stand before. */
export function prefixed(prefix: string, literal: Literal): Literal {
  const [quote] = literal.open.source;
  const rest = literal.open.source.slice(1);
  return { ...literal, open: new RegExp(String.raw`${quote}(?<=(?<prefix>\b(?:${prefix}))?${quote})${rest}`) };
}

export class Lexer {
  /** The literals by their first character. Of those that open at one place, the first in the table wins. */
  readonly literals = new Map<string, Literal[]>();
  /** These find the next character that matters: outside all interpolations, and within one. */
  readonly stop: RegExp;
  readonly innerStop: RegExp;
  readonly #leading: RegExp | undefined;

  /** If `leading` is given, a text starts within a string that has this `inside`. */
  constructor(table: readonly Literal[], leading?: RegExp) {
    let stops = '';
    let innerStops = `${OPENERS}${CLOSERS}\``;
    for (const literal of table) {
      const [first] = literal.open.source.replace(/^\\/, '');
      this.literals.set(first, [
        ...(this.literals.get(first) ?? []),
        { ...literal, open: new RegExp(literal.open, 'y') },
      ]);
      if (literal.isFormat) innerStops += first;
      else stops += literal.isHereDocument ? `${first}\n` : first;
    }
    this.stop = new RegExp(`[${escapeRegex(stops)}]`, 'g');
    this.innerStop = new RegExp(`[${escapeRegex(stops + innerStops)}]`, 'g');
    this.#leading = leading;
  }

  read(text: string, regions: Regions): void {
    const scan = new Scan(this, text, regions);
    scan.readCode(this.#leading ? scan.readLiteral({}, 0, 0, this.#leading) : 0);
  }
}

/** A lexer's pass over one text. Each method returns the offset after what it has read. */
export class Scan {
  readonly text: string;
  readonly regions: Regions;
  readonly #lexer: Lexer;
  /** How many interpolations are open. */
  #depth = 0;
  /** The insides of the here documents that were opened in the current line. */
  readonly #hereDocuments: (RegExp | undefined)[] = [];

  constructor(lexer: Lexer, text: string, regions: Regions) {
    this.#lexer = lexer;
    this.text = text;
    this.regions = regions;
  }

  /** Reads to the end of the text or, in an interpolation, to the bracket that closes it. */
  readCode(from: number): number {
    const { text } = this;
    const isInner = this.#depth > 0;
    const stop = isInner ? this.#lexer.innerStop : this.#lexer.stop;
    let brackets = 0;
    for (stop.lastIndex = from; stop.test(text);) {
      const at = stop.lastIndex - 1;
      const char = text[at];
      if (isInner && char === '`' && text[from - 1] === '`') return at + 1;
      if (isInner && OPENERS.includes(char)) brackets++;
      else if (isInner && CLOSERS.includes(char) && --brackets < 0) return at + 1;
      stop.lastIndex =
        char === '\n' ? this.#readHereDocuments(at + 1) : this.#tryLiterals(at, isInner && brackets === 0);
    }
    return text.length;
  }

  /** `from` is the offset after its opening bracket. */
  readInterpolation(from: number): number {
    if (this.#depth === MAX_INTERPOLATION_DEPTH) return from;
    this.#depth++;
    const end = this.readCode(from);
    this.#depth--;
    return end;
  }

  /** `from` is the offset after its opening. */
  readLiteral(
    { is = 'strings', read }: Pick<Literal, 'is' | 'read'>,
    start: number,
    from: number,
    inside?: RegExp,
  ): number {
    this.regions.switchTo(is, start);
    const end = read?.(this, start) ?? (inside ? this.#readInside(inside, from) : from);
    this.regions.switchTo('code', end);
    if (is !== 'comments') this.regions.addString?.(start, end);
    return end;
  }

  #tryLiterals(at: number, allowsFormat: boolean): number {
    for (const literal of this.#lexer.literals.get(this.text[at]) ?? []) {
      literal.open.lastIndex = at;
      const opening = literal.isFormat && !allowsFormat ? null : literal.open.exec(this.text);
      if (opening === null) continue;
      const start = at - (opening.groups?.prefix?.length ?? 0);
      const inside = typeof literal.inside === 'function' ? literal.inside(opening) : literal.inside;
      if (literal.isHereDocument) this.#hereDocuments.push(inside);
      return this.readLiteral(literal, start, at + opening[0].length, literal.isHereDocument ? undefined : inside);
    }
    return at + 1;
  }

  #readHereDocuments(lineStart: number): number {
    if (this.#hereDocuments.length === 0) return lineStart;
    return this.#hereDocuments.splice(0).reduce((at, inside) => this.readLiteral({}, at, at, inside), lineStart);
  }

  #readInside(inside: RegExp, from: number): number {
    let at = from;
    for (let levels = 1; levels > 0;) {
      inside.lastIndex = at;
      const match = inside.exec(this.text);
      if (match === null) return this.text.length;
      at = inside.lastIndex;
      const { end, nest, code, name } = match.groups ?? {};
      if (end !== undefined) levels--;
      else if (nest !== undefined) levels++;
      else if (code !== undefined || name !== undefined) {
        this.regions.switchTo('code', match.index);
        if (code !== undefined) at = this.readInterpolation(at);
        this.regions.switchTo('strings', at);
      }
    }
    return at;
  }
}
