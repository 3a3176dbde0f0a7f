// When a filter's silence may stand in for a search: only if it was made from the very text that the search would read.
import { hasMagic, type InputSpec } from '../input/spec.js';
import type { OutputSpec } from '../output/spec.js';
import { listsUnmatched } from '../output/summary-sink.js';
import type { PatternSpec } from '../pattern/spec.js';
import type { SelectSpec } from '../search/spec.js';
import type { WalkSpec } from '../walk/spec.js';
import type { IndexOptions } from './format.js';
import { BINARY, OMITS_BINARY, VERBATIM } from './records.js';

/** The parts of a plan that bear on the index. */
export interface IndexedSearch {
  readonly pattern: PatternSpec;
  readonly walk: WalkSpec;
  readonly input: InputSpec;
  readonly select: SelectSpec;
  readonly output: OutputSpec;
}

/** False if the options leave any index useless. */
export function canUseIndex(search: IndexedSearch): boolean {
  const { pattern, input, select, output } = search;
  const showsOtherLines = select.invert || select.before === Infinity;
  const converts =
    input.encoding !== undefined || input.decompress !== undefined || input.filters.length > 0 || input.documents;
  const guessesOtherwise = input.detection === 'guess' && input.binaryRule !== 'content';
  const listsByMagic = listsUnmatched(output, select) && hasMagic(input);
  return !showsOtherLines && !converts && !guessesOtherwise && !listsByMagic && pattern.fuzzy === undefined;
}

/** Says, from the flags of a record, whether the search may rely on its filter. */
export function trustIn(recipe: IndexOptions, search: IndexedSearch): (flags: number) => boolean {
  const { archiveDepth, detection } = search.input;
  // Without -z the indexer has not learned which files are archives.
  if (archiveDepth > 0 && recipe.archiveDepth === 0) return () => false;
  const guesses = detection === 'guess';
  // To list a file without a match, it must be known what sources it holds.
  const lists = listsUnmatched(search.output, search.select);
  const needsVerbatim = !guesses || archiveDepth !== recipe.archiveDepth || (lists && archiveDepth > 0);
  const skipsBinary = guesses && search.output.binaryFiles === 'without-match';
  const required = needsVerbatim ? VERBATIM : 0;
  const forbidden = (skipsBinary ? 0 : OMITS_BINARY) | (lists && !guesses ? BINARY : 0);
  return (flags) => (flags & required) === required && (flags & forbidden) === 0;
}
