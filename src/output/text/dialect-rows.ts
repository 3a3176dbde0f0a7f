// The templates for pcregrep's and filter's own ways to show a line.
import { stringOf } from '../../base/os-string.js';
import type { PrintContext } from '../context.js';
import type { FilterRows, PcregrepRows } from '../spec.js';
import {
  At,
  type Cursor,
  distance,
  groupRange,
  ifBefore,
  ifContinued,
  inHighlight,
  markWritten,
  offset,
  type Piece,
  range,
  step,
  type Template,
} from '../template/template.js';
import type { Header, LineKind } from './header.js';
import type { TextStyle } from './sink.js';

export function dialectStyle(rows: PcregrepRows | FilterRows): TextStyle {
  if (rows.kind !== 'signs' && rows.kind !== 'report')
    return { templates: (context, header) => (kind) => matchRows(context, header, kind, rows) };
  return {
    contextLines: Infinity,
    needsWholeMatches: true,
    templates(context, header) {
      const report = rows.kind === 'report' ? matchReport(context, header, rows.syntax, rows.patterns) : undefined;
      return (kind) => signedLines(context, header, kind, report);
    },
  };
}

/** pcregrep's -o, -oN, --file-offsets and --line-offsets: a row for each match. Only a line's first may be empty. */
function matchRows(context: PrintContext, header: Header, kind: LineKind, rows: PcregrepRows): Template {
  const terminator = String.fromCharCode(context.spec.terminator);
  const start = rows.kind === 'file-offsets' ? offset(At.matchStart) : distance(At.lineStart, At.matchStart);
  const text =
    rows.kind === 'groups'
      ? [
          groupTexts(context, rows.groups, rows.separator),
          ifBefore(At.zero, At.writtenTo, terminator, (source) => (header.isEmpty(source) ? '' : terminator)),
        ]
      : [start, ',', distance(At.matchStart, At.matchEnd), terminator];
  const row = [header.of(kind, At.matchStart), text];
  return { whole: '', first: row, next: ifBefore(At.matchStart, At.matchEnd, row) };
}

/** Groups that are unset or empty are left out, with their separators. If all are, `writtenTo` is zero. */
function groupTexts({ palette, pattern }: PrintContext, groups: readonly number[], separator: string): Piece {
  const texts = groups
    .filter((group) => group === 0 || group < pattern.matcher.groupNames.length)
    .map((group) => {
      const [start, end] = groupRange(group);
      const text = inHighlight(palette.selectedMatch, range(start, end));
      return ifBefore(start, end, [ifBefore(At.zero, At.writtenTo, separator), text, markWritten(end)]);
    });
  return [markWritten(At.zero), texts];
}

/** filter's -N and --report: every line behind a `+` or a `-`, and in a report a `#` row for each match. */
function signedLines({ select, spec }: PrintContext, header: Header, kind: LineKind, report?: Piece): Template {
  // The sign says whether the line matches under --report, and whether it is selected under -N.
  const sign = kind.selected === (select.invert && report !== undefined) ? '-' : '+';
  const text = range(At.lineStart, At.lineEnd);
  const row = [sign, header.of(kind, At.lineStart), text, String.fromCharCode(spec.terminator)];
  if (report === undefined) return { whole: row };
  return { whole: row, continued: row, first: [ifContinued('', row), report], next: report };
}

/** A row for the match, and one for each of its named groups. */
function matchReport(context: PrintContext, header: Header, syntax: string, patterns: readonly string[]): Piece {
  const { spec, pattern, writer } = context;
  const { groupNames } = pattern.matcher;
  const terminator = String.fromCharCode(spec.terminator);
  const escaped = (field: string): string =>
    field.replace(/[:\\]/g, '\\$&').replaceAll(terminator, spec.terminator === 0 ? '\\0' : '\\n');
  const origins = patterns.map((text, index) => `${index + 1}:${syntax}:${escaped(text)}`);
  const writeRow = (cursor: Cursor, id: string | number, group: number): void => {
    const [start, end] = groupRange(group).map((position) => cursor.get(position));
    if (start === 0) return;
    const name = header.name(cursor.source);
    const origin = origins.at(cursor.match?.term ?? 0);
    const text = escaped(stringOf(cursor.bytes.subarray(start, end)));
    const position = [start - cursor.get(At.lineStart), end - start, cursor.offsetOf(start)];
    const fields = [cursor.lineNumber, id, text, ...position, origin];
    writer.text(`#${name && `${name}:`}${fields.join(':')}${terminator}`);
  };
  let matchCount = 0;
  return step((cursor) => {
    writeRow(cursor, ++matchCount, 0);
    for (const [group, name] of groupNames.entries()) if (name !== undefined) writeRow(cursor, name, group);
  }, groupNames.length - 1);
}
