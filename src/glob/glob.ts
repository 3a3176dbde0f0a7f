// This folder has the globs of every dialect. `parse.ts` makes tokens of one, and `match.ts` runs them. `GlobSet` finds
// the last match among many, and `braces.ts` expands `{a,b}` as a shell does.
import { advance, regexOf } from './match.js';
import { type GlobSyntax, normalize, parseGlob, SLASH, type Token } from './parse.js';

/** What the last name in a matching path looks like. */
export interface NameShape {
  /** The literal texts before, between and after the wildcards. */
  readonly literals: readonly string[];
  /** Every path whose last name has the literals in place matches. */
  readonly isExact: boolean;
}

/** Only text, slashes and stars. No syntax refuses it, and its shape shows without parsing, which is slow at the start. */
const SIMPLE = /^[^?[\\{}()]*$/;
/** `name`, `start*`, `*end`, `*middle*` or `*`, at any depth. */
const EXACT = /^\*\*\/\*?[^*/]*\*?$/;

/** It matches a whole path, in time that is polynomial whatever the glob. */
export class Glob {
  readonly syntax: GlobSyntax;
  readonly #text: string;
  #parsed: readonly Token[] | undefined;
  /** Made on first use, since most rules of an ignore file are never tried. */
  #test: ((text: string) => boolean) | undefined;

  /** Throws an `OptionError` that quotes the glob as `written`, if the syntax has errors. */
  constructor(text: string, syntax: GlobSyntax, written = text) {
    this.syntax = syntax;
    this.#text = text;
    if (!SIMPLE.test(text)) this.#parsed = parseGlob(text, syntax, written);
  }

  matches(path: string): boolean {
    return (this.#test ??= this.#compile())(normalize(path, this.syntax));
  }

  /** Whether a folder matches, or something below it could. Its `prefix` ends in a slash. */
  mayMatchAtOrBelow(prefix: string): boolean {
    const text = normalize(prefix, this.syntax);
    let positions: readonly number[] = [0];
    return [...this.#tokens, SLASH].some((token) => {
      positions = advance([token], text, positions);
      return positions.at(-1) === text.length;
    });
  }

  /** One for each branch of the last braces, since those usually hold the text by which names are told apart. */
  nameShapes(): NameShape[] {
    const name = this.#text.slice(this.#text.lastIndexOf('/') + 1);
    if (this.#parsed === undefined && name !== '' && !name.includes('**') && !this.syntax.crossesSlashes) {
      return [{ literals: normalize(name, this.syntax).split('*'), isExact: EXACT.test(this.#text) }];
    }
    const tokens = this.#tokens;
    const at = tokens.findLastIndex(({ kind }) => kind === 'group');
    const group = tokens[at] as Token | undefined;
    if (group?.kind !== 'group' || group.operator !== '@') return [nameShapeOf(tokens)];
    return group.branches.map((branch) => nameShapeOf(tokens.toSpliced(at, 1, ...branch)));
  }

  get #tokens(): readonly Token[] {
    return (this.#parsed ??= parseGlob(this.#text, this.syntax));
  }

  #compile(): (text: string) => boolean {
    const regex = regexOf(this.#tokens, this.syntax.caseless);
    return regex ? (text) => regex.test(text) : (text) => advance(this.#tokens, text, [0]).at(-1) === text.length;
  }
}

export function longestOf(texts: readonly string[]): string {
  return texts.reduce((longest, text) => (text.length > longest.length ? text : longest), '');
}

function nameShapeOf(tokens: readonly Token[]): NameShape {
  let literals = [''];
  for (const token of tokens) {
    if (token === SLASH) {
      literals = [''];
    } else if (token.kind === 'text') {
      literals[literals.length - 1] += token.text;
    } else if (token.kind === 'star' || (token.kind === 'class' && !matchesSlash(token))) {
      literals.push('');
    } else if (token.kind !== 'folders' || literals.length > 1 || literals[0] !== '') {
      // The name may start anywhere in this token.
      literals = ['', ''];
    }
  }
  return { literals, isExact: false };
}

function matchesSlash(token: Token): boolean {
  return advance([token], '/', [0]).length > 0;
}

/** A glob that matches exactly this text. */
export function escapeGlob(text: string): string {
  return text.replace(/[*?[\\]/g, '\\$&');
}
