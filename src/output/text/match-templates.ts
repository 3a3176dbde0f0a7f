// The templates for the styles of highlighted-lines.ts and only-matches.ts. Each follows its style's `write`.
import type { PrintContext } from '../context.js';
import { type Highlight, NO_HIGHLIGHT } from '../palette.js';
import {
  At,
  ifBefore,
  inHighlight,
  markWritten,
  type TemplatePart,
  range,
  type Template,
  textIn,
} from '../template/template.js';
import type { Header } from './header.js';
import type { Highlighter } from './highlighter.js';
import { lineEndParts } from './plain-lines.js';

function matchEndOf({ keepsMatchesWhole }: Highlighter): number {
  return keepsMatchesWhole ? At.matchEnd : At.matchEndInLine;
}

function ifNotEmptyMatch(parts: readonly TemplatePart[], otherwise?: readonly TemplatePart[]): TemplatePart {
  return ifBefore(At.matchStart, At.matchEnd, parts, otherwise);
}

/** As `Highlighter.match`, for a match that is not the empty one of an empty line. */
function matchParts(
  { palette }: PrintContext,
  highlighter: Highlighter,
  highlight = palette.selectedMatch,
): TemplatePart[] {
  const text = highlighter.replacer?.template?.parts ?? [range(At.matchStart, matchEndOf(highlighter))];
  return inHighlight(highlight, ...text);
}

function emptyMatchParts(context: PrintContext, highlighter: Highlighter): TemplatePart {
  const inEmptyLine = matchParts(context, highlighter, context.palette.selectedLine);
  return ifBefore(At.lineStart, At.lineEnd, matchParts(context, highlighter), inEmptyLine);
}

function continuationParts({ palette }: PrintContext): TemplatePart[] {
  return inHighlight(palette.selectedMatch, range(At.lineStart, At.continuedEnd));
}

export function onlyMatchesTemplate(context: PrintContext, header: Header, highlighter: Highlighter): Template {
  const { spec } = context;
  const end = Uint8Array.of(spec.terminator);
  const row = (...parts: TemplatePart[]): TemplatePart[] => [...header.parts(At.matchStart), ...parts, end];
  const emptyRow = highlighter.replacer ? row(emptyMatchParts(context, highlighter)) : row();
  const each = [
    ifNotEmptyMatch(row(...matchParts(context, highlighter)), spec.behavior.emptyMatchesPrint ? emptyRow : undefined),
  ];
  const continuation = ifBefore(At.lineStart, At.continuedTo, continuationParts(context));
  const continued = highlighter.keepsMatchesWhole ? [] : [...header.continuedParts(), continuation, end];
  return { continued, first: each, next: each, groups: highlighter.replacer?.template?.groups };
}

export function onlyHeadersTemplate({ spec }: PrintContext, header: Header): Template {
  const row = [...header.parts(At.matchStart), Uint8Array.of(spec.terminator)];
  return { first: row, next: spec.ungroup ? row : [] };
}

/** The text since the last match, and this match. */
function gapAndMatch(context: PrintContext, highlighter: Highlighter): TemplatePart[] {
  const { spec, palette } = context;
  const { layersMatchOverLine, alwaysResets } = spec.behavior.colors;
  const line = palette.selectedLine;
  const between = range(At.writtenTo, At.matchStart);
  let gap = [textIn(line, At.writtenTo, At.matchStart)];
  if (layersMatchOverLine) gap = [line.on, between];
  else if (alwaysResets && line !== NO_HIGHLIGHT)
    gap = [ifBefore(At.lineStart, At.writtenTo, inHighlight(line, between), gap)];
  const shown = (...match: TemplatePart[]): TemplatePart[] => [...gap, ...match, markWritten(matchEndOf(highlighter))];
  const ordinary = shown(...matchParts(context, highlighter));
  const empty = shown(emptyMatchParts(context, highlighter));
  if (highlighter.replacer) return [ifNotEmptyMatch(ordinary, empty)];
  if (spec.behavior.emptyMatchesPrint)
    return [ifNotEmptyMatch(ordinary, [ifBefore(At.lineStart, At.lineEnd, [], empty)])];
  return palette.selectedMatch === NO_HIGHLIGHT ? [] : [ifNotEmptyMatch(ordinary)];
}

function restOfRow(context: PrintContext, highlight: Highlight): TemplatePart[] {
  if (!context.spec.behavior.colors.erasesAfterSequence)
    return [textIn(highlight, At.writtenTo, At.lineEnd), ...lineEndParts(context)];
  const rest = [textIn(highlight, At.writtenTo, At.contentEnd), range(At.contentEnd, At.lineEnd)];
  return [ifBefore(At.writtenTo, At.lineEnd, rest), ...lineEndParts(context)];
}

export function highlightedLinesTemplate(
  context: PrintContext,
  header: Header,
  highlighter: Highlighter,
  needsEveryMatch: boolean,
): Template {
  const { spec, select, palette, pattern } = context;
  const start = header.parts(spec.behavior.positionIsOfMatch ? At.matchStart : At.lineStart);
  const rest = restOfRow(context, palette.selectedLine);
  if (select.invert) return { first: [], end: [...start, ...rest] };
  const match = needsEveryMatch ? gapAndMatch(context, highlighter) : [];
  const restart = spec.ungroup ? [...rest, markWritten(At.lineStart), ...start] : [];
  const template = { next: [...restart, ...match], groups: highlighter.replacer?.template?.groups };
  const contextRow = [...header.contextParts(), ...restOfRow(context, palette.contextLine)];
  if (!pattern.matcher.spansLines) return { ...template, first: [...start, ...match], end: rest, context: contextRow };
  return {
    ...template,
    continued: highlighter.keepsMatchesWhole
      ? [markWritten(At.continuedTo)]
      : [...header.continuedParts(), ...continuationParts(context), markWritten(At.continuedEnd)],
    first: [ifBefore(At.zero, At.continuedTo, restart, start), ...match],
    end: [ifBefore(At.lineEnd, At.writtenTo, [], rest)],
  };
}
