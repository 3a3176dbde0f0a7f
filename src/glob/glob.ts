// This folder has the globs of every dialect. `parse.ts` makes tokens of one, and `match.ts` runs them. `GlobSet` finds
// the last match among many, and `braces.ts` expands `{a,b}` as a shell does.
import { advance } from './match.js';
import { type GlobSyntax, normalize, parseGlob, SLASH, type Token } from './parse.js';

/** What the last name in a matching path looks like. */
export interface NameShape {
  /** The literal texts before, between and after the wildcards. */
  readonly literals: readonly string[];
  /** Every path whose last name has the literals in place matches. */
  readonly isExact: boolean;
}

/** The kinds of the tokens in `name`, `start*`, `*end`, `*middle*` and `*`, at any depth. */
const EXACT_SHAPE = /^folders( star)?( text( star)?)?$/;

/** It matches a whole path, in time that is polynomial whatever the glob. */
export class Glob {
  readonly syntax: GlobSyntax;
  readonly #tokens: readonly Token[];
  readonly #longestLiteral: string;

  /** Throws an `OptionError` that quotes the glob as `written`, if the syntax has errors. */
  constructor(text: string, syntax: GlobSyntax, written = text) {
    this.syntax = syntax;
    this.#tokens = parseGlob(text, syntax, written);
    this.#longestLiteral = longestOf(this.#tokens.map((token) => (token.kind === 'text' ? token.text : '')));
  }

  /** A quick test that every match passes. */
  mayMatch(path: string): boolean {
    return normalize(path, this.syntax).includes(this.#longestLiteral);
  }

  matches(path: string): boolean {
    const text = normalize(path, this.syntax);
    return text.includes(this.#longestLiteral) && advance(this.#tokens, text, [0]).at(-1) === text.length;
  }

  /** Whether a folder matches, or something below it could. */
  mayMatchAtOrBelow(folder: string): boolean {
    const text = `${normalize(folder, this.syntax)}/`;
    let positions: readonly number[] = [0];
    return [...this.#tokens, SLASH].some((token) => {
      positions = advance([token], text, positions);
      return positions.at(-1) === text.length;
    });
  }

  /** One for each branch of the last braces, since those usually hold the text by which names are told apart. */
  nameShapes(): NameShape[] {
    const tokens = this.#tokens;
    const at = tokens.findLastIndex(({ kind }) => kind === 'group');
    const group = tokens[at] as Token | undefined;
    if (group?.kind !== 'group' || group.operator !== '@') return [nameShapeOf(tokens)];
    return group.branches.map((branch) => nameShapeOf(tokens.toSpliced(at, 1, ...branch)));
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
  const kinds = tokens.map((token) => (token === SLASH ? 'slash' : token.kind)).join(' ');
  return { literals, isExact: EXACT_SHAPE.test(kinds.replace(/( text)+/, ' text')) };
}

function matchesSlash(token: Token): boolean {
  return advance([token], '/', [0]).length > 0;
}
