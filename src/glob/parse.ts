/** A bracket expression: a class of characters. */
export interface Bracket {
  readonly members: RegExp;
  readonly negated: boolean;
}

/** A character that stands for itself, a bracket expression, or one of the wildcards `?` and `*`. */
export type Token = string | Bracket | typeof ANY_CHARACTER | typeof ANY_TEXT;
export const ANY_CHARACTER = 0;
export const ANY_TEXT = 1;

/** The part of a glob between two slashes: tokens, or a `**` alone. */
export type Segment = readonly Token[] | typeof ANY_FOLDERS;
export const ANY_FOLDERS = 2;

const POSIX_CLASSES = new Map([
  ['alnum', '0-9A-Za-z'],
  ['alpha', 'A-Za-z'],
  ['blank', ' \\t'],
  ['cntrl', '\\0-\\x1f\\x7f'],
  ['digit', '0-9'],
  ['graph', '!-~'],
  ['lower', 'a-z'],
  ['print', ' -~'],
  ['punct', '!-\\/:-@\\[-`\\{-~'],
  ['space', '\\t-\\r '],
  ['upper', 'A-Z'],
  ['xdigit', '0-9A-Fa-f'],
]);
const MAX_CLASS_LENGTH = '[:xdigit:]'.length;

/** Every text is a glob: a `[` that is never closed and a `\` at the end stand for themselves. */
export function parseGlob(glob: string, caseless: boolean): Segment[] {
  const characters = [...glob];
  const segments: Token[][] = [[]];
  // After one unclosed `[`, no later one is closed either. Not trying them keeps the time linear.
  let mayClose = true;
  for (let at = 0; at < characters.length; at++) {
    const tokens = segments[segments.length - 1];
    const isEscaped = characters[at] === '\\' && at + 1 < characters.length;
    const character = characters[isEscaped ? ++at : at];
    const opensBracket: boolean = mayClose && character === '[' && !isEscaped;
    const found: ParsedBracket | undefined = opensBracket ? parseBracket(characters, at + 1, caseless) : undefined;
    if (opensBracket && !found) mayClose = false;
    if (found) at = found.close;
    if (character === '/') segments.push([]);
    else tokens.push(found?.bracket ?? (isEscaped ? character : wildcardOr(character)));
  }
  return segments.map((tokens) => (tokens.length > 1 && tokens.every(isStar) ? ANY_FOLDERS : tokens));
}

const isStar = (token: Token): boolean => token === ANY_TEXT;

function wildcardOr(character: string): Token {
  if (character === '*') return ANY_TEXT;
  return character === '?' ? ANY_CHARACTER : character;
}

interface ParsedBracket {
  readonly bracket: Bracket;
  /** Where its `]` is. */
  readonly close: number;
}

function parseBracket(characters: readonly string[], start: number, caseless: boolean): ParsedBracket | undefined {
  const negated = characters[start] === '!' || characters[start] === '^';
  const first = negated ? start + 1 : start;
  let at = first;
  const takeMember = (): number => characters[characters[at++] === '\\' ? at++ : at - 1]?.codePointAt(0) ?? 0;
  let members = '';
  while (at < characters.length) {
    if (characters[at] === ']' && at > first) {
      return { bracket: { members: new RegExp(`[${members}]`, caseless ? 'iu' : 'u'), negated }, close: at };
    }
    const name = /^\[:(\w+):]/.exec(characters.slice(at, at + MAX_CLASS_LENGTH).join(''))?.[1] ?? '';
    if (POSIX_CLASSES.has(name)) {
      members += POSIX_CLASSES.get(name);
      at += `[:${name}:]`.length;
      continue;
    }
    const low = takeMember();
    const isRange = characters[at] === '-' && characters[at + 1] !== ']';
    if (isRange) at++;
    const high = isRange ? Math.max(low, takeMember()) : low;
    members += `\\u{${low.toString(16)}}-\\u{${high.toString(16)}}`;
  }
  return undefined;
}
