// The interface that the parser of each pattern language implements.
import type { CharRange, CharSet } from './char-set.js';
import type { PatternSpec } from './spec.js';
import type { Branch, Regex } from './tree.js';

export interface TermOptions extends Pick<
  PatternSpec,
  'behavior' | 'unicode' | 'dotAll' | 'freeSpace' | 'multiline' | 'terminator' | 'newline'
> {
  readonly caseless: boolean;
  /** Nothing else in the regex tests for words, so the term's `wordChars` harm no other. */
  readonly mayDefineWords?: boolean;
  /** Looks up a Unicode block. Present only if some pattern may name one. */
  readonly findBlock?: (property: string) => CharRange | undefined;
}

/** What a pattern names, whether it then matches or excludes it. Plain letters and digits may be left out. */
export interface Mentions {
  readonly ranges: CharRange[];
  /** A `^` stands before the name of a class that is negated. */
  readonly classNames: string[];
}

export interface ParsedTerm {
  readonly branches: readonly Branch[];
  /** The name of each group, starting with group 1. */
  readonly groupNames: readonly (string | undefined)[];
  readonly spansLines: boolean;
  /** The pattern spells out a CR, alone or in a list or range, negated or not. */
  readonly namesCr: boolean;
  readonly mentions?: Mentions;
  /** What the language accepts, but is probably a mistake. */
  readonly warnings?: readonly string[];
  /** Set by a language in which the first alternative that matches wins, not the longest. */
  readonly prefersFirst?: boolean;
  /** Set by a language that defines its own word characters. */
  readonly wordChars?: CharSet;
  /** What else the language needs of the regex. */
  readonly rules?: Pick<Regex, 'emptyIterations' | 'lineBreaks'>;
  /** Set when the pattern turns Unicode on, as `(*UTF)` does. */
  readonly unicode?: boolean;
}

/**
 * Unless `options.unicode`, each UTF-16 unit of `text` is one byte. The groups are numbered from `groupsBefore + 1`.
 * Throws a `PatternError`.
 */
export type TermParser = (text: string, options: TermOptions, groupsBefore: number, flags?: string) => ParsedTerm;
