import type { Lexer } from './lexer.js';
import type { Code, Ranges, Region } from './regions.js';

/** A function, a class or a section, by offsets in its text. */
export interface Definition {
  /** Where it starts, with any decorators, annotations or return type before its name. */
  readonly start: number;
  /** A place in the line that names it. */
  readonly head: number;
  /** A place in its last line. */
  readonly end: number;
  /** It has no name, as a callback has none, so it counts only outside everything that has one. */
  readonly isAnonymous?: boolean;
}

/** What is known of a language. Code that is not valid never gives an error. */
export interface Language {
  readonly lexer: Pick<Lexer, 'read'>;
  /** Finds the definitions, in any order. It may leave out those that lie outside the `wanted` lines. */
  readonly outline?: (code: Code, wanted: Ranges) => Definition[];
  /** Finds where the name of each definition, top-level constant and type alias starts, in any order. */
  readonly names?: (code: Code) => number[];
  /** A sticky regex for a name, if that may hold more than letters, digits, `_` and `$`. */
  readonly name?: RegExp;
}

/** A larger source is generated, and it would take seconds and much memory to parse. */
export const MAX_SOURCE_BYTES: number = 64 << 20;

const NAME = /`[^`\n]*`|"[^"\n]*"|'[^'\n]*'|#?[\w$\x80-\xff]+/y;

/** For a language whose names start where the matches of a global regex end in the mask. */
export function namesAfter(pattern: RegExp, lexer: Lexer): Language['names'] {
  return (code) =>
    code.withMask(lexer, () => Array.from(code.slice().matchAll(pattern), (match) => match.index + match[0].length));
}

export function rangesOfRegions({ lexer }: Language, text: string, regions: readonly Region[]): Ranges {
  const ranges: Ranges = regions.includes('code') ? [0] : [];
  lexer.read(text, {
    switchTo(stretch, at) {
      const isInRange = ranges.length % 2 === 1;
      if (isInRange === regions.includes(stretch === 'escaped' ? 'code' : stretch)) return;
      if (ranges.length > 0 && ranges[ranges.length - 1] >= at) ranges.pop();
      else ranges.push(at);
    },
  });
  // An empty match may start at the very end.
  if (ranges.length % 2 === 1) ranges.push(text.length + 1);
  return ranges;
}

export function rangesOfNames({ names, name = NAME }: Language, code: Code): Ranges {
  const ranges: Ranges = [];
  for (const start of names?.(code).sort((a, b) => a - b) ?? []) {
    name.lastIndex = start;
    if (start >= (ranges.at(-1) ?? 0) && name.test(code.text)) ranges.push(start, name.lastIndex);
  }
  return ranges;
}

/** Tells the innermost definition around each of a text's lines, which must be asked for in order. */
export class OutlineCursor {
  readonly #from: 'start' | 'head';
  /** Those that have not begun yet, the next one last. */
  readonly #ahead: Definition[];
  /** Those that have begun, the innermost last. */
  readonly #named: Definition[] = [];
  readonly #anonymous: Definition[] = [];

  /** Each definition is taken to begin in the line of its `from`. */
  constructor(definitions: readonly Definition[], from: 'start' | 'head') {
    this.#from = from;
    this.#ahead = definitions.toSorted((a, b) => b[from] - a[from] || a.end - b.end);
  }

  around(lineStart: number, lineEnd: number): Definition | undefined {
    const ahead = this.#ahead;
    for (let next = ahead.at(-1); next && next[this.#from] <= lineEnd; ahead.pop(), next = ahead.at(-1)) {
      (next.isAnonymous ? this.#anonymous : this.#named).push(next);
    }
    return innermost(this.#named, lineStart) ?? innermost(this.#anonymous, lineStart);
  }
}

function innermost(begun: Definition[], lineStart: number): Definition | undefined {
  while (begun.length > 0 && begun[begun.length - 1].end < lineStart) begun.pop();
  return begun.at(-1);
}
