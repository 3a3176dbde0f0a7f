// Blanks the comments and strings of source code, so that a parser sees only brackets and keywords that count.

/** What stands in place of a string's first and last character. Parsers treat the two as brackets. */
export const STRING_START = '\x01';
export const STRING_END = '\x02';

/** One kind of comment or string. */
export interface Literal {
  /** Matches its opening, or all of it if there is no `inside`. Its groups must have names. */
  readonly open: RegExp;
  /**
   * A global regex for what matters after the opening. The group `end` closes the literal, `code` opens an
   * interpolation that a `}` closes, and `nest` opens the literal once more. Any other match is an escape.
   */
  readonly inside?: RegExp | ((opening: RegExpExecArray) => RegExp);
  readonly isComment?: boolean;
}

/** Interpolations that are nested deeper are read as plain text, which keeps the call stack short. */
const MAX_INTERPOLATION_DEPTH = 50;

export const LINE_COMMENT: Literal = { open: /\/\/[^\n]*/, isComment: true };
export const HASH_COMMENT: Literal = { open: /#[^\n]*/, isComment: true };
export const BLOCK_COMMENT: Literal = { open: /\/\*/, inside: /(?<end>\*\/)/g, isComment: true };
export const NESTING_COMMENT: Literal = { open: /\/\*/, inside: /(?<end>\*\/)|(?<nest>\/\*)/g, isComment: true };
/** A quote that is never closed spoils only its own line. */
export const DOUBLE_QUOTED: Literal = { open: /"/, inside: /\\\r?[^]|(?<end>"|(?=\n))/g };
export const SINGLE_QUOTED: Literal = { open: /'/, inside: /\\\r?[^]|(?<end>'|(?=\n))/g };
/** One character, which may take several bytes. So it is neither a lifetime of Rust nor a separator of digits. */
export const CHARACTER: Literal = { open: /'(?:\\.[^'\n]{0,9}|[^'\\\n]|[\x80-\xff]{2,4})'(?!\d)/ };

export function escapeRegex(text: string): string {
  return text.replace(/\W/g, '\\$&');
}

/** Text with only its line ends left. */
export function blank(text: string): string {
  return text.replace(/[^\n]+/g, (line) => ' '.repeat(line.length));
}

export class Masker {
  readonly #literals: readonly Literal[];
  readonly #next: RegExp;

  /** Of the literals that open at one place, the first in the list wins. */
  constructor(literals: readonly Literal[]) {
    this.#literals = literals.map((literal) => ({ ...literal, open: new RegExp(literal.open, 'y') }));
    this.#next = new RegExp(`${literals.map(({ open }) => open.source).join('|')}|[{}]`, 'g');
  }

  /** The result has the same length and the same lines. */
  mask(text: string): string {
    let masked = '';
    this.#scan(text, 0, 0, (start, end, { isComment }) => {
      const blanked = blank(text.slice(start, end));
      // A here document starts with the end of the line before it.
      const marked = isComment ? blanked : blanked.replace(/ ([^]*) /, `${STRING_START}$1${STRING_END}`);
      masked += text.slice(masked.length, start) + marked;
    });
    return masked + text.slice(masked.length);
  }

  /** Passes over code. In an interpolation, whose `depth` is above 0, it returns the offset after the closing brace. */
  #scan(
    text: string,
    from: number,
    depth: number,
    found?: (start: number, end: number, literal: Literal) => void,
  ): number {
    for (let at = from, braces = 0; ;) {
      this.#next.lastIndex = at;
      const start = this.#next.exec(text)?.index;
      if (start === undefined) return text.length;
      at = start + 1;
      if (text[start] === '{') braces++;
      else if (text[start] === '}' && --braces < 0 && depth > 0) return at;
      for (const literal of this.#literals) {
        literal.open.lastIndex = start;
        const opening = literal.open.exec(text);
        if (opening === null) continue;
        at = Math.max(at, this.#endOf(text, literal, opening, depth));
        found?.(start, at, literal);
        break;
      }
    }
  }

  #endOf(text: string, literal: Literal, opening: RegExpExecArray, depth: number): number {
    const inside = typeof literal.inside === 'function' ? literal.inside(opening) : literal.inside;
    let at = opening.index + opening[0].length;
    for (let levels = 1; inside !== undefined && levels > 0;) {
      inside.lastIndex = at;
      const match = inside.exec(text);
      if (match === null) return text.length;
      at = inside.lastIndex;
      if (match.groups?.end !== undefined) levels--;
      else if (match.groups?.nest !== undefined) levels++;
      else if (match.groups?.code !== undefined && depth < MAX_INTERPOLATION_DEPTH)
        at = this.#scan(text, at, depth + 1);
    }
    return at;
  }
}
