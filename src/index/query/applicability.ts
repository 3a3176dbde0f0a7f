// When a filter may rule a file out: only if it was made from the same text that the search would read.
import type { InputSpec } from '../../input/spec.js';
import { type Need, needsOf } from '../../output/needs.js';
import type { OutputSpec } from '../../output/spec.js';
import type { PatternSpec } from '../../pattern/spec.js';
import type { SelectSpec } from '../../search/spec.js';
import type { WalkSpec } from '../../walk/spec.js';
import type { FlagTest } from './filter-search.js';
import type { IndexOptions } from '../format/layout.js';
import { BINARY, isUsable, OMITS_BINARY, VERBATIM } from '../format/records.js';

/** What of a plan bears on the index. */
export interface IndexedSearch {
  readonly pattern: PatternSpec;
  readonly walk: WalkSpec;
  readonly input: InputSpec;
  readonly select: SelectSpec;
  readonly output: OutputSpec;
}

/** How a search reads files, as far as that decides which filters apply to it. Plain data. */
export interface ReadMode {
  readonly archiveDepth: number;
  readonly guessesEncoding: boolean;
  readonly skipsBinary: boolean;
  /** Files without a match appear in the output, as under -c and -L. */
  readonly listsUnmatched: boolean;
}

const NEEDS_OF_OTHER_TEXT: readonly Need[] = ['unmatchedLines', 'convertedText', 'approximateMatches'];

/** False if the options leave every filter useless. */
export function canUseIndex(search: IndexedSearch): boolean {
  const needs = needsOf(search);
  return !NEEDS_OF_OTHER_TEXT.some((need) => needs.has(need)) && !(needs.has('unmatchedSources') && needs.has('magic'));
}

export function readModeOf(search: IndexedSearch): ReadMode {
  const { input, output } = search;
  return {
    archiveDepth: input.archiveDepth,
    guessesEncoding: input.detection === 'guess',
    skipsBinary: output.binaryFiles === 'without-match',
    listsUnmatched: needsOf(search).has('unmatchedSources'),
  };
}

/** Which filters of an index that was made with these options apply to a search. */
export function flagTestFor(indexOptions: IndexOptions, mode: ReadMode): FlagTest {
  const { archiveDepth, guessesEncoding, skipsBinary, listsUnmatched } = mode;
  // Without -z, the indexer has not found out which files are archives.
  if (archiveDepth > 0 && indexOptions.archiveDepth === 0) return () => false;
  // An archive without a match cannot be listed unread, since its members are not known.
  const listsMembers = listsUnmatched && archiveDepth > 0;
  const required = !guessesEncoding || archiveDepth !== indexOptions.archiveDepth || listsMembers ? VERBATIM : 0;
  // A search that does not guess has its own rule for what is binary.
  const forbidden = guessesEncoding ? (skipsBinary ? 0 : OMITS_BINARY) : OMITS_BINARY | (listsUnmatched ? BINARY : 0);
  return (flags) => (flags & required) === required && (flags & forbidden) === 0 && isUsable(flags);
}
