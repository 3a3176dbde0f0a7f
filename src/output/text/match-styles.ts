import type { PrintContext } from '../context.js';
import { Excerpts } from './excerpts.js';
import type { Header } from './header.js';
import { MarkedLines } from './marked-lines.js';
import { Highlighter, type Replacer } from './highlighter.js';
import { OnlyHeaders, OnlyMatches } from './only-matches.js';
import type { LineStyle } from './sink.js';

/** Picks among the styles that look at matches. */
export function createMatchStyle(canvas: PrintContext, header: Header, replacer: Replacer | undefined): LineStyle {
  const { spec } = canvas;
  const marker = new Highlighter(canvas, replacer);
  if (spec.onlyLineNumber) return new OnlyHeaders(canvas, header);
  if (!spec.onlyMatching) return new MarkedLines(canvas, header, marker);
  const { before = 0, after = 0 } = spec.columnContext ?? {};
  const excerpts = before + after > 0 ? new Excerpts(canvas, marker, before, after) : undefined;
  return new OnlyMatches(canvas, header, marker, excerpts);
}
