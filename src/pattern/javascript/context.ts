import type { Cursor } from '../cursor.js';

/** The flags that a group such as `(?i:a)` can change. */
export interface Flags {
  readonly caseless: boolean;
  readonly multiline: boolean;
  readonly dotAll: boolean;
}

/** The settings that are fixed for a whole pattern. */
export interface Mode {
  /** Which of the two flags is set, if any. Without one, JavaScript reads UTF-16 units and has a laxer syntax. */
  readonly unicodeFlag: '' | 'u' | 'v';
  readonly groupCount: number;
  readonly hasNamedGroups: boolean;
  /** Added to the index of each group in the tree. */
  readonly groupsBefore: number;
  readonly terminator: number;
  /** The subject is the whole input, not one line of it. */
  readonly wholeInput: boolean;
  /** The `caseless` under which `\b` is an assertion of the regex; undefined if the regex has other word characters. */
  readonly caselessOfWords: boolean | undefined;
}

/** The state that the parser's functions share while they read one pattern. */
export interface Context {
  readonly cursor: Cursor;
  readonly mode: Mode;
  /** From group 1 on. */
  readonly groupNames: (string | undefined)[];
  /** The indexes of the groups with each name. A reference shares the list, since it may come before its group. */
  readonly groupsByName: Map<string, number[]>;
  flags: Flags;
  depth: number;
  namesTerminator: boolean;
  namesCr: boolean;
}

/** Reads `name>`. */
export function readName({ cursor }: Context): string {
  const written = cursor.take(/([^>]*)>/y)?.[1] ?? '';
  return written.replace(/\\u\{?((?<=\{)\w+|\w{4})\}?/g, (_, hex: string) => String.fromCodePoint(parseInt(hex, 16)));
}
