import { ANY_CHARACTER, ANY_FOLDERS, ANY_TEXT, parseGlob, type Segment, type Token } from './parse.js';

/** A gitignore-style glob. Matching takes at most the product of the two lengths, whatever the glob. */
export class Glob {
  /** It is matched against a whole path, not against the last name in it. */
  readonly isAnchored: boolean;
  readonly caseless: boolean;
  readonly segments: readonly Segment[];

  constructor(text: string, caseless = false) {
    const segments = parseGlob(text.replace(/^\.\//, '/'), caseless);
    this.isAnchored = segments.length > 1;
    this.caseless = caseless;
    if (this.isAnchored && segments[0] !== ANY_FOLDERS && segments[0].length === 0) segments.shift();
    // A closing `**` stands for what is inside a folder, not for the folder.
    if (segments.at(-1) === ANY_FOLDERS) segments.push([ANY_TEXT]);
    this.segments = segments;
  }

  matches(path: string, name: string): boolean {
    return this.#matchesNames(this.segments, this.isAnchored ? namesOf(path) : [name]);
  }

  /** Whether the path lies on the way to a match, or inside one. */
  touches(path: string): boolean {
    const names = namesOf(path);
    const leadsTo = (_: Segment, last: number): boolean => this.#matchesNames(this.segments.slice(0, last + 1), names);
    return this.segments.some(leadsTo) || this.#matchesNames([...this.segments, ANY_FOLDERS], names);
  }

  #matchesNames(segments: readonly Segment[], names: readonly string[]): boolean {
    return matchSequence(segments, names, ANY_FOLDERS, (tokens, name) =>
      matchSequence(tokens, [...name], ANY_TEXT, (token, character) => this.#accepts(token, character)),
    );
  }

  #accepts(token: Exclude<Token, typeof ANY_TEXT>, character: string): boolean {
    if (token === ANY_CHARACTER || token === character) return true;
    if (typeof token !== 'string') return token.members.test(character) !== token.negated;
    return this.caseless && token.toLowerCase() === character.toLowerCase();
  }
}

function namesOf(path: string): string[] {
  return path.split('/').filter((name) => name !== '' && name !== '.');
}

/** Only the latest wildcard is ever tried again: whatever an earlier one could take, this one can take too. */
function matchSequence<Part, Wildcard extends Part>(
  parts: readonly Part[],
  items: readonly string[],
  wildcard: Wildcard,
  accepts: (part: Exclude<Part, Wildcard>, item: string) => boolean,
): boolean {
  let next = 0;
  let afterWildcard = -1;
  let taken = 0;
  for (let at = 0; at < items.length;) {
    if (parts[next] === wildcard) {
      afterWildcard = ++next;
      taken = at;
    } else if (next < parts.length && accepts(parts[next] as Exclude<Part, Wildcard>, items[at])) {
      next++;
      at++;
    } else if (afterWildcard >= 0) {
      next = afterWildcard;
      at = ++taken;
    } else {
      return false;
    }
  }
  while (parts[next] === wildcard) next++;
  return next === parts.length;
}
