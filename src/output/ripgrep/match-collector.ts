import type { Match } from '../../match/matcher.js';
import { MatchCursor } from '../../search/match-cursor.js';
import type { Line } from '../../search/sink.js';
import type { Block } from '../block.js';
import type { PrintContext } from '../context.js';
import { Replacement } from './replacement.js';

/** Adds to a block the matches that ripgrep shows of a line, and their replacements. */
export class MatchCollector {
  readonly #context: PrintContext;
  readonly #replacement: Replacement | undefined;
  /** Where -m counts matches, the searcher stops within a line. This finds the rest, which ripgrep shows too. */
  readonly #cursor: MatchCursor | undefined;

  constructor(context: PrintContext, replacement: string | undefined) {
    const { kernel, pattern, select } = context;
    this.#context = context;
    if (replacement !== undefined) this.#replacement = new Replacement(replacement, pattern.matcher.groupNames);
    if (select.unit === 'matches') this.#cursor = new MatchCursor(kernel, pattern.matcher, pattern.unicode);
  }

  /** `end` is the address after the line's terminator, if it has one. */
  addMatches(block: Block, line: Line, end: number): void {
    let reached = line.continuedTo;
    for (let match = line.firstMatch(); match; match = line.nextMatch()) {
      // ripgrep shows no empty match at the end of an unterminated line, nor one that leaves a line of context.
      if (match.start < end && (match.end <= end || line.selected)) this.#add(block, line, match);
      reached = match.end;
    }
    const cursor = this.#cursor;
    if (cursor === undefined || reached < 0 || reached >= end) return;
    cursor.load(line.start, line.readableTo);
    cursor.subject.startsInput = line.offset === 0;
    cursor.at = reached;
    cursor.followsMatch = true;
    while (cursor.next() === 'found' && cursor.match.start < end) {
      cursor.match.end = Math.min(cursor.match.end, end);
      this.#add(block, line, cursor.match);
    }
  }

  #add({ spans, replacements, offset }: Block, line: Line, match: Match): void {
    const shift = line.offset - offset - line.start;
    // An empty match right after another selects its line, but is not shown.
    if (match.end + shift === spans.at(-1)) return;
    spans.push(match.start + shift, match.end + shift);
    if (this.#replacement) replacements.push(this.#replacement.expand(this.#context.kernel.bytes, match));
  }
}
