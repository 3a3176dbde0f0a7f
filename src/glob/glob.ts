// This folder parses and matches globs. `Glob` matches one, `GlobSet` finds the last match among many, `braces.ts`
// expands `{a,b}` beforehand, and `ShellGlob` has the larger syntax of FILE operands.
import { ANY_CHARACTER, ANY_FOLDERS, ANY_TEXT, parseGlob, type Segment, type Token } from './parse.js';

const PLAIN = /^(\*[^*?[\\/]*|[^*?[\\/]+\*?)$/;

/** A gitignore-style glob. Matching takes at most the product of the two lengths, whatever the glob. */
export class Glob {
  /** It is matched against a whole path, not against the last name in it. */
  readonly isAnchored: boolean;
  /** The literal texts before, between and after the wildcards of the last segment. */
  readonly nameLiterals: readonly string[];
  /** It has the form `name`, `start*` or `*end`, so every name with its literals in place matches. */
  readonly isPlain: boolean;
  readonly #caseless: boolean;
  readonly #segments: readonly Segment[];
  readonly #longestLiteral: string;

  constructor(text: string, caseless = false) {
    const segments = parseGlob(text.replace(/^\.\//, '/'), caseless);
    this.isAnchored = segments.length > 1;
    this.#caseless = caseless;
    if (this.isAnchored && segments[0] !== ANY_FOLDERS && segments[0].length === 0) segments.shift();
    // A closing `**` stands for what is inside a folder, not for the folder.
    if (segments.at(-1) === ANY_FOLDERS) segments.push([ANY_TEXT]);
    this.#segments = segments;
    const texts = segments.map((segment) => literalsOf(segment, caseless));
    this.nameLiterals = texts[texts.length - 1];
    this.#longestLiteral = longestOf(texts.flat());
    this.isPlain = !caseless && PLAIN.test(text);
  }

  /** A quick test that every match passes. */
  mayMatch(path: string): boolean {
    return path.includes(this.#longestLiteral);
  }

  matches(path: string, name: string): boolean {
    return this.mayMatch(path) && this.#matchesNames(this.#segments, this.isAnchored ? namesOf(path) : [name]);
  }

  /** Whether a folder matches, or something below it could. */
  mayMatchAtOrBelow(path: string): boolean {
    const names = namesOf(path);
    const matchesUpTo = (_: Segment, last: number): boolean =>
      this.#matchesNames(this.#segments.slice(0, last + 1), names);
    return names.length === 0 || this.#segments.some(matchesUpTo);
  }

  #matchesNames(segments: readonly Segment[], names: readonly string[]): boolean {
    return matchSequence<readonly Token[], typeof ANY_FOLDERS>(segments, names, ANY_FOLDERS, (tokens, name) =>
      matchSequence(tokens, [...name], ANY_TEXT, (token, character) =>
        acceptsCharacter(token, character, this.#caseless),
      ),
    );
  }
}

/** Whether a token other than `*` matches the character. */
export function acceptsCharacter(token: Token, character: string, caseless: boolean): boolean {
  if (token === ANY_CHARACTER || token === character) return true;
  if (typeof token === 'object') return token.members.test(character) !== token.negated;
  return caseless && typeof token === 'string' && token.toLowerCase() === character.toLowerCase();
}

export function longestOf(texts: readonly string[]): string {
  return texts.reduce((longest, text) => (text.length > longest.length ? text : longest));
}

function literalsOf(segment: Segment, caseless: boolean): string[] {
  const texts = [''];
  for (const token of segment === ANY_FOLDERS ? [] : segment) {
    const isLiteral = typeof token === 'string' && !(caseless && token.toLowerCase() !== token.toUpperCase());
    if (isLiteral) texts[texts.length - 1] += token;
    else texts.push('');
  }
  return texts;
}

/** The names in a path, without the empty ones and `.`. */
export function namesOf(path: string): string[] {
  return path.split('/').filter((name) => name !== '' && name !== '.');
}

/**
 * Matches `items` against `elements`, in which `wildcard` stands for any run of items. After a mismatch only the latest
 * wildcard is extended, since it can cover whatever an earlier one could. That keeps the time quadratic.
 */
export function matchSequence<Element, Wildcard extends number>(
  elements: readonly (Element | Wildcard)[],
  items: readonly string[],
  wildcard: Wildcard,
  accepts: (element: Element, item: string) => boolean,
): boolean {
  let next = 0;
  let afterWildcard = -1;
  let taken = 0;
  for (let at = 0; at < items.length;) {
    if (elements[next] === wildcard) {
      afterWildcard = ++next;
      taken = at;
    } else if (next < elements.length && accepts(elements[next] as Element, items[at])) {
      next++;
      at++;
    } else if (afterWildcard >= 0) {
      next = afterWildcard;
      at = ++taken;
    } else {
      return false;
    }
  }
  while (elements[next] === wildcard) next++;
  return next === elements.length;
}
