import type { Source } from '../../input/receiver.js';
import type { Match } from '../../match/matcher.js';
import type { Line } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import type { Highlight } from '../palette.js';

/** Writes what --replace puts in the place of a match. */
export interface Replacer {
  readonly needsLineNumbers: boolean;
  begin(source: Source): void;
  write(line: Line, match: Match): void;
}

/** Writes the pieces of a line in the pens that they call for. */
export class Highlighter {
  readonly replacer: Replacer | undefined;
  /** A match that spans lines is written in one piece, with no headers for its later lines. */
  readonly keepsMatchesWhole: boolean;
  readonly #canvas: PrintContext;

  constructor(canvas: PrintContext, replacer: Replacer | undefined) {
    const { spec, select } = canvas;
    this.replacer = replacer;
    // Under -v matches are context, of which a part may be left out.
    this.keepsMatchesWhole = (replacer !== undefined || spec.wholeMatches === true) && !select.invert;
    this.#canvas = canvas;
  }

  linePen(line: Line): Highlight {
    const { palette } = this.#canvas;
    return line.selected ? palette.selectedLine : palette.contextLine;
  }

  /** A match that is the whole line by definition, as an empty pattern's or an empty line's is, does not stand out. */
  matchPen(line: Line, match: Match): Highlight {
    const { palette, pattern } = this.#canvas;
    if (pattern.matchesAll === true || (line.start === line.end && match.start === match.end))
      return this.linePen(line);
    return line.selected ? palette.selectedMatch : palette.contextMatch;
  }

  /** Writes a range, unless it is empty. */
  text(pen: Highlight, from: number, to: number): void {
    if (from < to) this.span(pen, from, to);
  }

  span(pen: Highlight, from: number, to: number): void {
    const { writer } = this.#canvas;
    writer.bytes(pen.on);
    writer.range(from, to);
    writer.bytes(pen.off);
  }

  /** Writes a match or its replacement, and returns the address up to which the input has been shown. */
  match(line: Line, match: Match): number {
    const end = this.keepsMatchesWhole ? match.end : Math.min(match.end, line.end);
    const pen = this.matchPen(line, match);
    const { writer } = this.#canvas;
    writer.bytes(pen.on);
    if (this.replacer) this.replacer.write(line, match);
    else writer.range(match.start, end);
    writer.bytes(pen.off);
    return end;
  }

  /** Writes this line's share of a match that began on an earlier one, and returns where that ends. */
  continuation(line: Line): number {
    const end = Math.min(line.continuedTo, line.end);
    const { palette } = this.#canvas;
    if (!this.replacer) this.span(line.selected ? palette.selectedMatch : palette.contextMatch, line.start, end);
    return end;
  }
}
