import type { PrintContext } from '../context.js';
import { Excerpts } from './excerpts.js';
import type { Header } from './header.js';
import { HighlightedLines } from './highlighted-lines.js';
import { Highlighter, type Replacer } from './highlighter.js';
import { OnlyHeaders, OnlyMatches } from './only-matches.js';
import type { LineStyle } from './sink.js';

/** Chooses among the styles that need the positions of matches. */
export function createMatchStyle(context: PrintContext, header: Header, replacer: Replacer | undefined): LineStyle {
  const { spec } = context;
  const highlighter = new Highlighter(context, replacer);
  if (spec.onlyLineNumber) return new OnlyHeaders(context, header);
  if (!spec.onlyMatching) return new HighlightedLines(context, header, highlighter);
  const { before = 0, after = 0 } = spec.columnContext ?? {};
  const excerpts = before + after > 0 ? new Excerpts(context, highlighter, before, after) : undefined;
  return new OnlyMatches(context, header, highlighter, excerpts);
}
