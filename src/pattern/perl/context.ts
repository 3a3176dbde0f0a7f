import { single, without, type CharSet } from '../char-set.js';
import type { Mentions, TermOptions } from '../term.js';
import type { Node } from '../tree.js';
import type { Cursor } from '../cursor.js';
import type { ClassRules } from './classes.js';
import type { GroupTable } from './group-table.js';
import type { LineRules } from './lines.js';

/** The flags that `(?i)` and similar groups change, up to the end of the enclosing group. */
export interface Flags {
  readonly caseless: boolean;
  readonly multiline: boolean;
  readonly dotAll: boolean;
  readonly freeSpace: boolean;
  /** `(?xx)`: blanks are ignored between brackets too. */
  readonly freeSpaceInBrackets?: boolean;
  readonly noAutoCapture?: boolean;
  readonly duplicateNames?: boolean;
  readonly ungreedy?: boolean;
}

/** The settings that are fixed for a whole pattern, once its preamble is read. */
export interface Mode extends LineRules, ClassRules {
  /** When false, each UTF-16 unit of the pattern is one byte. */
  readonly unicode: boolean;
  /** `\R` matches only CR, LF and CR LF. */
  readonly plainLineBreaks?: boolean;
  /** Whether sets such as `\s` and `[^x]` match the terminator. */
  readonly impliedNewline: boolean;
}

/** The state that the parser's functions share while they read one pattern. */
export interface Context {
  readonly cursor: Cursor;
  readonly mode: Mode;
  readonly groups: GroupTable;
  /** Each lookbehind and its place in the text. They are measured last, since they may refer to later groups. */
  readonly lookbehinds: { readonly item: Node; readonly position: number }[];
  flags: Flags;
  /** Between `\Q` and `\E`. */
  quoting?: boolean;
  /** How many groups are open. */
  depth: number;
  isInLookaround?: boolean;
  namesNewline?: boolean;
  namesCr?: boolean;
  readonly mentions: Mentions;
  readonly findBlock: TermOptions['findBlock'];
}

/** Removes the terminator from a class or a negated list, unless the mode lets such sets match it. */
export function withoutImpliedTerminator({ mode }: Context, set: CharSet): CharSet {
  return mode.impliedNewline ? set : without(set, single(mode.terminator));
}

/** Moves past any `\Q` and `\E`, which only switch quoting. */
export function skipQuoteMarks(context: Context): void {
  for (;;) {
    if (context.cursor.eat('\\E')) context.quoting = false;
    else if (!context.quoting && context.cursor.eat('\\Q')) context.quoting = true;
    else return;
  }
}
