import { textOf } from '../state/line-editor.js';
import type { State } from '../state/state.js';
import { graphemesOf } from '../text/glyphs.js';
import { paint, type Span, widthOf } from '../text/spans.js';
import { type Theme, tokenize } from './highlight.js';

const SYNTAX_LETTERS: Readonly<Record<string, string | undefined>> = { fixed: 'F', bre: 'G', perl: 'P' };

/** Returns the prompt's row and the cursor's column. Long text scrolls to keep the cursor visible. */
export function drawPrompt(state: State, theme: Theme): { row: string; cursor: number } {
  const { query, mode, size } = state;
  const { fuzzy, syntax } = query.settings;
  const name = mode === 'globs' ? 'globs' : fuzzy ? 'Z' : (SYNTAX_LETTERS[syntax] ?? 'Q');
  const label = [{ text: `${name}>`, style: theme.prompt }, { text: ' ' }];
  const labelWidth = Math.min(widthOf(label), size.columns - 1);
  const width = size.columns - labelWidth;

  const line = mode === 'globs' ? query.globs : query.pattern;
  const spans = mode === 'globs' ? [{ text: textOf(line) }] : patternSpans(state, theme);
  const column = widthOf([{ text: line.before }]);
  const from = Math.max(column - width + 1, 0);
  const row = paint(label, { width: labelWidth }) + paint(spans, { from, width });
  return { row, cursor: labelWidth + column - from };
}

function patternSpans({ query, fault }: State, theme: Theme): Span[] {
  const pattern = textOf(query.pattern);
  const { syntax, boolean } = query.settings;
  const spans = tokenize(pattern, syntax, boolean).map(({ text, kind }) => ({ text, style: theme[kind] }));
  return fault?.position === undefined ? spans : withMark([...spans, { text: ' ' }], fault.position, theme.error);
}

/** Gives the character at `position` a style of its own. */
function withMark(spans: readonly Span[], position: number, style: string): Span[] {
  let start = 0;
  return spans.flatMap((span) => {
    const at = position - start;
    start += span.text.length;
    if (at < 0 || at >= span.text.length) return span;
    const [marked] = graphemesOf(span.text.slice(at));
    const rest = span.text.slice(at + marked.length);
    return [
      { ...span, text: span.text.slice(0, at) },
      { text: marked, style },
      { ...span, text: rest },
    ];
  });
}
