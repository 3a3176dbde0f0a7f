import { isUtf8 } from 'node:buffer';
import type { Match } from '../../match/matcher.js';
import type { Line } from '../../search/sink.js';
import { endOfLastLine } from '../context.js';
import { HexLines } from './hex-lines.js';

/** A view of a line in which some fields are changed. */
function viewOf(line: Line, changes: Partial<Line>): Line {
  const { start = line.start } = changes;
  const { end, terminated, number, selected, isBeforeContext, startsFunction, continuedTo, readableTo } = line;
  return {
    ...{ start, end, terminated, number, selected, isBeforeContext, startsFunction, continuedTo, readableTo },
    offset: line.offset + start - line.start,
    wholeLine: line,
    firstMatch: () => line.firstMatch(),
    nextMatch: () => line.nextMatch(),
    ...changes,
  };
}

/** The changes that leave a line with one match, or none. */
function withOnly(match: Match | undefined): Partial<Line> {
  return { firstMatch: () => match, nextMatch: () => undefined };
}

/** -W: prints text as text, and the rest in hex. A match that spans lines keeps one form to its end. */
export class MixedLines extends HexLines {
  #isHex = false;
  /** The offset up to which the bytes were looked at when the form was chosen. */
  #checkedTo = 0;

  override begin(): void {
    super.begin();
    this.#checkedTo = 0;
  }

  override write(line: Line): void {
    const { spec } = this.context;
    if (!line.selected && this.contextLines !== undefined) super.write(line);
    else if (line.selected && (spec.onlyMatching || spec.ungroup)) this.#writeEachMatch(line);
    else if (line.continuedTo >= 0) this.#writeContinued(line);
    else {
      this.#chooseForm(line, line.start, this.#endOfLines(line, line.firstMatch()));
      this.#print(line);
    }
  }

  /** Under -o and -u each match is printed by itself, so each has its own form. */
  #writeEachMatch(line: Line): void {
    const { onlyMatching } = this.context.spec;
    if (line.continuedTo >= 0) this.#print(viewOf(line, withOnly(undefined)));
    let match = line.firstMatch();
    if (!match && line.continuedTo >= 0) return;
    do {
      if (match && onlyMatching) this.#chooseForm(line, match.start, match.end);
      else this.#chooseForm(line, line.start, this.#endOfLines(line, match));
      this.#print(viewOf(line, { ...withOnly(match), continuedTo: -1 }));
    } while ((match &&= line.nextMatch()));
  }

  /** The form may change where the match that runs into the line ends. */
  #writeContinued(line: Line): void {
    if (line.offset < this.#checkedTo) return this.#print(line);
    const end = Math.min(line.continuedTo, line.end);
    const isHeadHex = (this.#isHex ||= !this.#isText(line.start, end));
    if (line.continuedTo > line.end || this.#isText(end, line.end) !== isHeadHex) return this.#print(line);
    this.#print(viewOf(line, { ...withOnly(undefined), end, terminated: false }));
    this.#isHex = !isHeadHex;
    this.#print(viewOf(line, { start: end, continuedTo: -1 }));
  }

  #endOfLines(line: Line, match: Match | undefined): number {
    return match ? endOfLastLine(this.context, line, match) : line.end;
  }

  #chooseForm(line: Line, from: number, to: number): void {
    this.#isHex = !this.#isText(from, to);
    this.#checkedTo = line.offset + to + 1 - line.start;
  }

  #isText(from: number, to: number): boolean {
    const { kernel, pattern } = this.context;
    const bytes = kernel.bytes.subarray(from, to);
    return (pattern.terminator === 0 || !bytes.includes(0)) && isUtf8(bytes);
  }

  #print(line: Line): void {
    if (this.#isHex) return super.write(line);
    this.printAsText(line);
  }
}
