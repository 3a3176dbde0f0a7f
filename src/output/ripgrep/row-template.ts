// The rows of `StandardPrinter` as a template, for the common options and a pattern that has no empty match.
import type { PrintContext } from '../context.js';
import {
  At,
  ifBefore,
  markWritten,
  type TemplatePart,
  type Position,
  range,
  type Template,
} from '../template/template.js';
import type { Decorations } from './decorations.js';
import type { Header } from './header.js';
import { Replacement } from './replacement.js';
import type { RipgrepStyle } from './spec.js';

function isDescribable({ spec, pattern }: PrintContext, style: RipgrepStyle, showsMatches: boolean): boolean {
  const { colors, replacement } = style;
  if (style.trimsIndent || style.maxColumns < Infinity || style.url.length > 0) return false;
  // The statistics leave out the bytes of colours.
  if (colors && (colors.highlight || style.crlf || style.stats)) return false;
  if (pattern.matcher.spansLines) return !showsMatches && !style.crlf;
  if (replacement === undefined) return true;
  // Colours and positions are those of the text after the replacements.
  const showsPositions = spec.onlyMatching && (spec.columnNumber || spec.byteOffset);
  return (
    !colors && !style.repeatsLines && !showsPositions && !replacement.includes(String.fromCharCode(spec.terminator))
  );
}

/** `showsMatches` is false if the rows do not depend on where the matches are. */
export function rowTemplate(
  context: PrintContext,
  style: RipgrepStyle,
  header: Header,
  { colors, reset, newline }: Decorations,
  showsMatches: boolean,
): Template | undefined {
  const { spec, pattern } = context;
  if (!isDescribable(context, style, showsMatches)) return undefined;
  const restFrom = (from: Position): TemplatePart[] =>
    style.crlf
      ? [range(from, At.nextLine), ifBefore(At.lineEnd, At.nextLine, [], [newline])]
      : [range(from, At.lineEnd), newline];
  if (!showsMatches) return { first: [], end: [...header.parts(At.lineStart), ...restFrom(At.lineStart)] };

  const { replacement = '$0' } = style;
  const replaced = new Replacement(replacement, pattern.matcher.groupNames).template();
  if (replaced === undefined) return undefined;
  const { groups, parts: text } = replaced;
  const highlights = Boolean(style.colors?.match);
  const match = highlights ? [colors.match, ...text, reset] : text;
  const forEach = (row: TemplatePart[]): Template => ({ first: row, next: row, groups });
  const start = (offsetAt: Position): TemplatePart[] => header.parts(offsetAt, At.matchStart);
  if (spec.onlyMatching) return forEach([...start(At.matchStart), ...match, newline]);
  if (style.repeatsLines)
    return forEach([...start(At.matchStart), range(At.lineStart, At.matchStart), ...match, ...restFrom(At.matchEnd)]);

  const gap = range(At.writtenTo, At.matchStart);
  const written = [...text, markWritten(At.matchEnd)];
  // Matches that touch share one colour sequence.
  return {
    first: [...start(At.lineStart), gap, ...(highlights ? [colors.match] : []), ...written],
    next: [highlights ? ifBefore(At.writtenTo, At.matchStart, [reset, gap, colors.match]) : gap, ...written],
    end: [...(highlights ? [reset] : []), ...restFrom(At.writtenTo)],
    groups,
  };
}
