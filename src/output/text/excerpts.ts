import type { Match } from '../../match/matcher.js';
import type { Line } from '../../search/sink.js';
import { countCharacters, stepBack, stepForward } from '../characters.js';
import type { PrintContext } from '../context.js';
import { highlighted } from '../palette.js';
import type { Highlighter } from './highlighter.js';

export const ELLIPSIS = '...';
/** A match that is too long by no more than this is not cut, since `[+N]` would take as much room. */
const MIN_CUT_SIZE = 4;

/**
 * -o with -A, -B or -C: each match amid as much of its line as fits in `before + after` characters. The match takes
 * its room from both sides in proportion, and text may use the room of an ellipsis that is not needed.
 */
export class Excerpts {
  readonly #context: PrintContext;
  readonly #highlighter: Highlighter;
  readonly #ellipsis: Uint8Array;
  readonly #before: number;
  readonly #width: number;

  constructor(context: PrintContext, highlighter: Highlighter, before: number, after: number) {
    this.#context = context;
    this.#highlighter = highlighter;
    this.#ellipsis = highlighted(context.palette.separator, ELLIPSIS);
    this.#before = before;
    this.#width = before + after;
  }

  write(line: Line, match: Match): void {
    const { kernel, palette, pattern, writer } = this.#context;
    const { bytes } = kernel;
    const highlighter = this.#highlighter;
    const width = this.#width;
    const end = highlighter.endInLine(line, match);
    const length = countCharacters(bytes, match.start, end);
    const shown = Math.min(length, width);
    const from = stepBack(bytes, match.start, line.start, this.#before - Math.floor((this.#before * shown) / width));
    const isHeadCut = from > line.start;
    if (isHeadCut) writer.bytes(this.#ellipsis);
    if (match.start > line.start) highlighter.span(palette.contextLine, from, match.start);

    if (length > width + MIN_CUT_SIZE && !highlighter.replacer && !pattern.matchesAll) this.#writeCut(line, match, end);
    else highlighter.match(line, match);

    const used = shown + countCharacters(bytes, from, match.start) + (isHeadCut ? ELLIPSIS.length : 0);
    this.#writeTail(line, end, used);
  }

  /** Writes what follows a match that began on an earlier line and ends at `end`. */
  writeAfter(line: Line, end: number): void {
    this.#writeTail(line, end, Math.min(this.#width, countCharacters(this.#context.kernel.bytes, line.start, end)));
  }

  #writeCut(line: Line, match: Match, end: number): void {
    const { kernel, writer } = this.#context;
    const cut = stepForward(kernel.bytes, match.start, end, this.#width);
    const highlight = this.#highlighter.matchHighlight(line, match);
    writer.bytes(highlight.on);
    writer.range(match.start, cut);
    writer.bytes(Buffer.from(`[+${countCharacters(kernel.bytes, cut, end)}]`));
    writer.bytes(highlight.off);
  }

  /** `used` is how many characters the row already has. */
  #writeTail(line: Line, from: number, used: number): void {
    const { kernel, palette, writer } = this.#context;
    const room = this.#width + ELLIPSIS.length - used;
    const isCut = stepForward(kernel.bytes, from, line.end, room + ELLIPSIS.length) < line.end;
    const to = isCut ? stepForward(kernel.bytes, from, line.end, room) : line.end;
    if (from < line.end) this.#highlighter.span(palette.contextLine, from, to);
    if (isCut) writer.bytes(this.#ellipsis);
  }
}
