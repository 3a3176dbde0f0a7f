import { bytesOf } from '../../base/os-string.js';
import type { Match } from '../../match/matcher.js';
import type { Line } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import type { PcregrepRows } from '../spec.js';
import type { Header } from './header.js';
import { Highlighter } from './highlighter.js';
import type { LineStyle } from './sink.js';

const COMMA = 0x2c;

/** pcregrep's -o, -oN, --file-offsets and --line-offsets: a row for each match. */
export class MatchRows implements LineStyle {
  readonly #context: PrintContext;
  readonly #header: Header;
  readonly #highlighter: Highlighter;
  readonly #rows: PcregrepRows;
  readonly #separator: Uint8Array;

  constructor(context: PrintContext, header: Header, rows: PcregrepRows) {
    this.#context = context;
    this.#header = header;
    this.#highlighter = new Highlighter(context, undefined);
    this.#rows = rows;
    this.#separator = bytesOf(rows.kind === 'groups' ? rows.separator : '');
  }

  write(line: Line): void {
    // Only a line's first match may be empty.
    for (let match = line.firstMatch(), isFirst = true; match; match = line.nextMatch(), isFirst = false) {
      if (isFirst || match.end > match.start) this.#writeRow(line, match);
    }
  }

  #writeRow(line: Line, match: Match): void {
    const { spec, writer } = this.#context;
    const rows = this.#rows;
    const lengthBefore = writer.length;
    this.#header.write(line, match.start);
    if (rows.kind === 'groups') {
      this.#writeGroups(rows.groups, match);
    } else {
      writer.number((rows.kind === 'file-offsets' ? line.offset : 0) + match.start - line.start);
      writer.byte(COMMA);
      writer.number(match.end - match.start);
    }
    if (writer.length > lengthBefore) writer.byte(spec.terminator);
  }

  /** Groups that are unset or empty are left out, with their separators. */
  #writeGroups(groups: readonly number[], match: Match): void {
    const { palette, writer } = this.#context;
    let isFirst = true;
    for (const group of groups) {
      const start = group === 0 ? match.start : (match.groups[2 * group] ?? -1);
      const end = group === 0 ? match.end : (match.groups[2 * group + 1] ?? -1);
      if (end <= start) continue;
      if (!isFirst) writer.bytes(this.#separator);
      this.#highlighter.span(palette.selectedMatch, start, end);
      isFirst = false;
    }
  }
}
