import type { Source } from '../../input/receiver.js';
import type { Match } from '../../match/matcher.js';
import type { Line } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import type { Highlight } from '../palette.js';
import type { Fragment } from '../template/template.js';

/** Writes what --replace puts in the place of a match. */
export interface Replacer {
  readonly needsLineNumbers: boolean;
  /** Counts the matches that have been replaced in the source. */
  readonly counter: { ordinal: number };
  /** What `write` prints, if a template can describe that. */
  readonly template: Fragment | undefined;
  begin(source: Source): void;
  write(line: Line, match: Match): void;
}

/** Writes the pieces of a line, each with its highlight. */
export class Highlighter {
  readonly replacer: Replacer | undefined;
  /** A match that spans lines is written in one piece, with no headers for its later lines. */
  readonly keepsMatchesWhole: boolean;
  readonly #context: PrintContext;

  constructor(context: PrintContext, replacer: Replacer | undefined) {
    const { spec, select } = context;
    this.replacer = replacer;
    // Under -v a match is context, so some of its lines may not be shown.
    this.keepsMatchesWhole = (replacer !== undefined || spec.wholeMatches === true) && !select.invert;
    this.#context = context;
  }

  /** Whether a template can describe what `match` prints. */
  get hasTemplate(): boolean {
    return this.#context.pattern.matchesAll !== true && (!this.replacer || this.replacer.template !== undefined);
  }

  lineHighlight(line: Line): Highlight {
    const { palette } = this.#context;
    return line.selected ? palette.selectedLine : palette.contextLine;
  }

  /** The match of the empty pattern, and the empty match of an empty line, take the line's colour. */
  matchHighlight(line: Line, match: Match): Highlight {
    const { palette, pattern } = this.#context;
    if (pattern.matchesAll === true || (line.start === line.end && match.start === match.end))
      return this.lineHighlight(line);
    return line.selected ? palette.selectedMatch : palette.contextMatch;
  }

  /** Where a match ends within its first line. The empty pattern's takes in a CR, unless it is being replaced. */
  endInLine(line: Line, match: Match): number {
    return this.#context.pattern.matchesAll && !this.replacer ? line.end : Math.min(match.end, line.end);
  }

  /** Writes a range, unless it is empty. */
  text(highlight: Highlight, from: number, to: number): void {
    if (from < to) this.span(highlight, from, to);
  }

  span(highlight: Highlight, from: number, to: number): void {
    const { writer } = this.#context;
    writer.bytes(highlight.on);
    writer.range(from, to);
    writer.bytes(highlight.off);
  }

  /** Writes a match or its replacement, and returns the address up to which the input has been shown. */
  match(line: Line, match: Match): number {
    const end = this.keepsMatchesWhole ? Math.max(match.end, this.endInLine(line, match)) : this.endInLine(line, match);
    const highlight = this.matchHighlight(line, match);
    const { writer } = this.#context;
    writer.bytes(highlight.on);
    if (this.replacer) this.replacer.write(line, match);
    else writer.range(match.start, end);
    writer.bytes(highlight.off);
    return end;
  }

  /** Writes the part of this line that belongs to a match from an earlier line, and returns where it ends. */
  continuation(line: Line): number {
    const end = Math.min(line.continuedTo, line.end);
    const { palette } = this.#context;
    if (!this.replacer) this.span(line.selected ? palette.selectedMatch : palette.contextMatch, line.start, end);
    return end;
  }
}
