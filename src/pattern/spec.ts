import type { Region } from '../syntax/regions.js';
import type { PatternBehavior } from './behavior.js';

export type Syntax = 'ere' | 'bre' | 'fixed' | 'perl' | 'rust' | 'javascript' | 'glob' | 'multilog' | 'loki';

/** PCRE's kinds of line ending. `any` is any of Unicode's. */
export type Newline = 'lf' | 'cr' | 'nul' | 'crlf' | 'anycrlf' | 'any';

/** One pattern as the user gave it. Bytes that are not UTF-8 are encoded in `text` as base/os-string.ts describes. */
export interface PatternTerm {
  readonly text: string;
  readonly syntax: Syntax;
  /** The flags of a JavaScript `RegExp`. */
  readonly flags?: string;
  /** `not` is --not; `negative` is -N. */
  readonly role: 'match' | 'not' | 'negative';
  /** `FILE:LINE` for a line of a -f file. Such a term is never read as a Boolean query. */
  readonly origin?: string;
}

export interface Fuzziness {
  readonly maxErrors: number;
  readonly insertions: boolean;
  readonly deletions: boolean;
  readonly substitutions: boolean;
}

/** Where in source code a match must be. */
export interface SyntaxSpec {
  /** It starts in one of these (--in). */
  readonly regions?: readonly Region[];
  /** It lies in the name of a definition. */
  readonly definitions?: boolean;
}

/** What to look for, before parsing. Plain data. */
export interface PatternSpec {
  /** Every clause must hold (--and); a clause holds when any of its terms does (-e). */
  readonly clauses: readonly (readonly PatternTerm[])[];
  /** Terms are Boolean queries (-%). */
  readonly boolean: boolean;
  /** Whether the clauses must hold in one line, or anywhere in one file (--files). */
  readonly scope: 'lines' | 'files';
  readonly behavior: PatternBehavior;
  readonly caseMode: 'sensitive' | 'insensitive' | 'smart';
  /** -w or -x. */
  readonly extent: 'any' | 'word' | 'line';
  /** False under -U. */
  readonly unicode: boolean;
  /** -Y. */
  readonly emptyMatches: boolean;
  readonly dotAll: boolean;
  readonly freeSpace: boolean;
  /** pcregrep's -M and ripgrep's -U. Without it, a pattern can only span lines by naming a newline. */
  readonly multiline: boolean;
  /** The byte that ends a line. */
  readonly terminator: number;
  /** pcregrep's -N. For the kinds that are more than one byte, `terminator` is LF. */
  readonly newline?: Newline;
  /** ripgrep's --crlf: `^`, `$` and `.` take a CR for a line end too. */
  readonly crlf?: boolean;
  /** A Rust pattern that spells out a NUL is refused, since a NUL would end the search of its file. */
  readonly bansNul?: boolean;
  /** Composed and decomposed text match alike. */
  readonly normalize?: boolean;
  /** As `normalize`, and a letter matches with any accents or none. */
  readonly ignoreAccents?: boolean;
  readonly within?: SyntaxSpec;
  /** The output uses the groups of each match, so they must be recorded. */
  readonly captures: boolean;
  readonly fuzzy?: Fuzziness;
}
