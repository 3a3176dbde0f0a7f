import { bytesOf } from '../../base/os-string.js';
import type { Match } from '../../match/matcher.js';
import type { Line } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import type { FilterRows } from '../spec.js';
import type { Header } from './header.js';
import type { LineStyle } from './sink.js';

const PLUS = 0x2b;
const MINUS = 0x2d;
const HASH = 0x23;
const COLON = 0x3a;

/** Escapes colons, backslashes and the row's terminator in a field, which has one character for each byte. */
function escaped(field: string, terminator: number): string {
  const safe = field.replace(/[:\\]/g, '\\$&');
  return terminator === 0 ? safe.replaceAll('\0', '\\0') : safe.replaceAll('\n', '\\n');
}

/** filter's -N and --report: every line behind a `+` or a `-`, and in a report a `#` row for each match. */
export class SignedLines implements LineStyle {
  readonly needsEveryLine = true;
  readonly #context: PrintContext;
  readonly #header: Header;
  /** In a report, the last three fields of a match's row, by the branch that matched. */
  readonly #origins: readonly string[] | undefined;
  #matchCount = 0;

  constructor(context: PrintContext, header: Header, rows: FilterRows) {
    this.#context = context;
    this.#header = header;
    if (rows.kind !== 'report') return;
    this.#origins = rows.patterns.map((pattern, index) => {
      return `${index + 1}:${rows.syntax}:${escaped(bytesOf(pattern).toString('latin1'), context.spec.terminator)}`;
    });
  }

  write(line: Line): void {
    const { select, spec, writer } = this.#context;
    // The sign says whether the line matches under --report, and whether it is selected under -N.
    const isPositive = line.selected !== (select.invert && this.#origins !== undefined);
    writer.byte(isPositive ? PLUS : MINUS);
    this.#header.write(line, line.start);
    writer.range(line.start, line.end);
    writer.byte(spec.terminator);
    if (this.#origins === undefined) return;
    for (let match = line.firstMatch(); match; match = line.nextMatch()) {
      this.#reportMatch(line, match, this.#origins[match.branch]);
    }
  }

  #reportMatch(line: Line, match: Match, origin: string): void {
    this.#reportString(line, String(++this.#matchCount), match.start, match.end, origin);
    for (const [group, name] of this.#context.pattern.matcher.groupNames.entries()) {
      const start = match.groups[2 * group] ?? -1;
      if (name === undefined || start < 0) continue;
      this.#reportString(line, bytesOf(name).toString('latin1'), start, match.groups[2 * group + 1], origin);
    }
  }

  #reportString(line: Line, id: string, start: number, end: number, origin: string): void {
    const { kernel, spec, writer } = this.#context;
    const { name } = this.#header;
    const text = escaped(kernel.bytes.toString('latin1', start, end), spec.terminator);
    const index = start - line.start;
    writer.byte(HASH);
    writer.bytes(name);
    if (name.length > 0) writer.byte(COLON);
    const fields = [line.number, id, text, index, end - start, line.offset + index, origin];
    writer.bytes(Buffer.from(fields.join(':'), 'latin1'));
    writer.byte(spec.terminator);
  }
}
