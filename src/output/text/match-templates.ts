// The styles that need the positions of the matches: colours, tags, --replace, -o, -u, -k, -b and --width.
import type { PrintContext } from '../context.js';
import { type Highlight, NO_HIGHLIGHT } from '../palette.js';
import {
  At,
  ifBefore,
  ifContinued,
  inHighlight,
  markWritten,
  type Piece,
  type Position,
  range,
  step,
  type Template,
  textIn,
} from '../template/template.js';
import type { Excerpts } from './excerpts.js';
import type { Header, LineKind } from './header.js';
import { endOfRow } from './sink.js';

/** What the options have loaded. */
export interface Extras {
  /** What --replace puts in the place of a match. */
  readonly replacement?: Piece;
  readonly excerpts?: Excerpts;
}

function ifNotEmptyMatch(piece: Piece, otherwise?: Piece): Piece {
  return ifBefore(At.matchStart, At.matchEnd, piece, otherwise);
}

/** Builds the template for one kind of line. */
export class MatchTemplates {
  readonly #context: PrintContext;
  readonly #header: Header;
  readonly #kind: LineKind;
  readonly #extras: Extras;
  readonly #lineHighlight: Highlight;
  readonly #matchHighlight: Highlight;
  readonly #terminator: string;
  readonly #replaces: boolean;
  /** A match that spans lines is printed in one piece, with no headers for its later lines. */
  readonly #keepsMatchesWhole: boolean;
  /** Where a match ends within its first line, and up to where it is printed. */
  readonly #endInLine: Position;
  readonly #matchEnd: Position;

  constructor(context: PrintContext, header: Header, kind: LineKind, extras: Extras) {
    const { spec, select, palette, pattern } = context;
    this.#context = context;
    this.#header = header;
    this.#kind = kind;
    this.#extras = extras;
    this.#lineHighlight = kind.selected ? palette.selectedLine : palette.contextLine;
    const ofMatch = kind.selected ? palette.selectedMatch : palette.contextMatch;
    this.#matchHighlight = pattern.matchesAll ? this.#lineHighlight : ofMatch;
    this.#terminator = String.fromCharCode(spec.terminator);
    this.#replaces = extras.replacement !== undefined;
    // Under -v a match is context, so some of its lines may not be shown.
    this.#keepsMatchesWhole = (this.#replaces || spec.wholeMatches === true) && !select.invert;
    // The empty pattern's match takes in a CR, unless it is being replaced.
    const takesLine = pattern.matchesAll === true && !this.#replaces;
    this.#endInLine = takesLine ? At.lineEnd : At.matchEndInLine;
    this.#matchEnd = this.#keepsMatchesWhole && !takesLine ? At.matchEnd : this.#endInLine;
  }

  build(): Template {
    const { onlyLineNumber, onlyMatching } = this.#context.spec;
    if (onlyLineNumber) return this.#onlyHeaders();
    return onlyMatching ? this.#onlyMatches() : this.#highlightedLines();
  }

  /** --only-line-number: the header of each selected line, or under -u of each match. */
  #onlyHeaders(): Template {
    if (!this.#kind.selected) return { whole: '' };
    const row = [this.#header.of(this.#kind, At.matchStart), this.#terminator];
    return { whole: row, first: row, next: this.#context.spec.ungroup ? row : undefined };
  }

  /** -o: a row for each match. */
  #onlyMatches(): Template {
    const { spec, pattern, writer } = this.#context;
    const { excerpts } = this.#extras;
    const row = (text: Piece): Piece => [this.#header.of(this.#kind, At.matchStart), text, this.#terminator];
    if (this.#kind.startsFunction) return { whole: row(range(At.lineStart, At.lineEnd)) };

    const isPlainMatch = !this.#replaces && !pattern.matchesAll;
    const amidLine = (match: Piece): Piece =>
      excerpts?.around(match, this.#endInLine, isPlainMatch ? this.#matchHighlight : undefined) ?? match;
    const empty = excerpts || !isPlainMatch ? amidLine(this.#emptyMatch()) : '';
    const each = ifNotEmptyMatch(row(amidLine(this.#match())), spec.behavior.emptyMatchesPrint ? row(empty) : '');
    const continued = [
      this.#header.ofContinued(this.#kind),
      ifBefore(At.lineStart, At.continuedTo, this.#continuation()),
      excerpts?.afterContinuation() ?? '',
      this.#terminator,
    ];
    // GNU grep prints a group separator before a file even if its selected lines print nothing.
    const end = spec.groupSeparator === undefined ? undefined : step(() => writer.open());
    return { whole: end ?? '', continued: this.#keepsMatchesWhole ? '' : continued, first: each, next: each, end };
  }

  #highlightedLines(): Template {
    const { spec, palette, pattern } = this.#context;
    const header = this.#header.of(this.#kind, spec.behavior.positionIsOfMatch ? At.matchStart : At.lineStart);
    const start = this.#extras.excerpts?.nearMatch(header) ?? header;
    const rest = this.#restOfRow();
    const marksMatches = [palette.selectedMatch, palette.contextMatch].some(({ on, off }) => on + off !== '');
    const needsEveryMatch = marksMatches || spec.ungroup || this.#keepsMatchesWhole || this.#replaces;
    const match = needsEveryMatch ? this.#gapAndMatch() : '';
    const restart = spec.ungroup ? [rest, markWritten(At.lineStart), start] : '';
    const template = { whole: [header, rest], next: needsEveryMatch ? [restart, match] : undefined };
    if (!pattern.matcher.spansLines) return { ...template, first: [start, match], end: rest };
    return {
      ...template,
      continued: this.#keepsMatchesWhole
        ? markWritten(At.continuedTo)
        : [this.#header.ofContinued(this.#kind), this.#continuation(), markWritten(At.continuedEnd)],
      first: [ifContinued(restart, start), match],
      // If a match ran on into a later line, the row is finished with that line.
      end: ifBefore(At.lineEnd, At.writtenTo, '', rest),
    };
  }

  #match(highlight = this.#matchHighlight): Piece {
    return inHighlight(highlight, this.#extras.replacement ?? range(At.matchStart, this.#matchEnd));
  }

  /** In an empty line it takes the line's colour. */
  #emptyMatch(): Piece {
    return ifBefore(At.lineStart, At.lineEnd, this.#match(), this.#match(this.#lineHighlight));
  }

  /** The start of a line, as far as it belongs to a match from an earlier line. */
  #continuation(): Piece {
    return this.#replaces ? '' : inHighlight(this.#matchHighlight, range(At.lineStart, At.continuedEnd));
  }

  /** The text since the last match, and this match. */
  #gapAndMatch(): Piece {
    const shown = (match: Piece): Piece => [this.#gap(), match, markWritten(this.#matchEnd)];
    const ordinary = shown(this.#match());
    if (this.#replaces) return ifNotEmptyMatch(ordinary, shown(this.#emptyMatch()));
    if (!this.#context.spec.behavior.emptyMatchesPrint)
      return this.#matchHighlight === NO_HIGHLIGHT ? '' : ifNotEmptyMatch(ordinary);
    return ifNotEmptyMatch(ordinary, ifBefore(At.lineStart, At.lineEnd, '', shown(this.#match(this.#lineHighlight))));
  }

  #gap(): Piece {
    const { layersMatchOverLine, alwaysResets } = this.#context.spec.behavior.colors;
    const highlight = this.#lineHighlight;
    const text = range(At.writtenTo, At.matchStart);
    if (layersMatchOverLine) return [highlight.on, text];
    const unlessEmpty = textIn(highlight, At.writtenTo, At.matchStart);
    if (!alwaysResets || highlight === NO_HIGHLIGHT || this.#kind.isBeforeContext) return unlessEmpty;
    // ugrep writes the line's colour even between adjacent matches.
    return ifBefore(At.lineStart, At.writtenTo, inHighlight(highlight, text), unlessEmpty);
  }

  #restOfRow(): Piece {
    const { spec } = this.#context;
    const highlight = this.#lineHighlight;
    if (!spec.behavior.colors.erasesAfterSequence) return [textIn(highlight, At.writtenTo, At.lineEnd), endOfRow(spec)];
    // The colour ends before a CR, since erasing after the CR would wipe the whole row.
    const text = [textIn(highlight, At.writtenTo, At.contentEnd), range(At.contentEnd, At.lineEnd)];
    return [ifBefore(At.writtenTo, At.lineEnd, text), endOfRow(spec)];
  }
}
