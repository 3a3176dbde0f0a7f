// Hex dumps: -X, -W and --hexdump. `HexLines` decides which bytes are shown, `HexRows` lays them out, and under -W
// `MixedLines` sends each line either there or to the ordinary text style.
import type { Line } from '../../search/sink.js';
import { endOfLastLine, type PrintContext } from '../context.js';
import type { Interpreter } from '../template/interpreter.js';
import type { Program } from '../template/program.js';
import { At } from '../template/template.js';
import { type Header, type LineKind, perKind } from '../text/header.js';
import { type HexContext, type HexOptions, parseHexdump } from './options.js';
import { HexRows, type Role } from './rows.js';

/** What a hex dump takes from the text style: its headers, and under -W its lines. */
interface TextPrinter {
  readonly header: Header;
  readonly interpreter: Interpreter;
  print(line: Line): void;
}

/** Beyond this, it takes less memory to see every line than to have the lines before a match kept. */
const MAX_CONTEXT_LINES = 1024;

/** The bytes just before the current line, kept for the rows before a match, since the searcher has dropped them. */
class History {
  readonly #size: number;
  readonly #bytes: Buffer;
  #length = 0;

  constructor(size: number) {
    this.#size = size;
    this.#bytes = Buffer.alloc(2 * size);
  }

  clear(): void {
    this.#length = 0;
  }

  add(bytes: Uint8Array, from: number, to: number): void {
    const start = Math.max(from, to - this.#size);
    if (this.#length + to - start > this.#bytes.length) {
      this.#bytes.copyWithin(0, this.#length - this.#size, this.#length);
      this.#length = this.#size;
    }
    for (let at = start; at < to; at++) this.#bytes[this.#length++] = bytes[at];
  }

  last(count: number): Uint8Array {
    return this.#bytes.subarray(Math.max(0, this.#length - count), this.#length);
  }
}

/** Dumps lines in hex. Positions are offsets in the source, since the rows around a match may cross lines. */
export class HexLines {
  readonly contextLines: number | undefined;
  protected readonly context: PrintContext;
  /** Its context is counted in rows, and not in lines. */
  readonly #countsRows: boolean;
  readonly #text: TextPrinter;
  readonly #headerRows: (kind: LineKind) => Record<'usual' | 'continued', Program>;
  readonly #options: HexOptions;
  readonly #rows: HexRows;
  readonly #history: History;
  #shownTo = 0;
  /** Where the context after the last match ends. */
  #afterContextEnd = 0;

  constructor(context: PrintContext, text: TextPrinter) {
    const { select } = context;
    const { header, interpreter } = text;
    const parsed = parseHexdump(context.spec.hexdump);
    // Rows are counted from a match, so lines that are shown without one are shown whole.
    const showsWholeLines = select.invert || select.before + select.after > 0;
    const options: HexOptions = showsWholeLines ? { ...parsed, before: 'line', after: 'line' } : parsed;
    const { before, after, bytesPerRow } = options;
    const bytesOf = (side: HexContext): number => (side === 'line' ? 0 : (side + 1) * bytesPerRow);
    const reach = Math.max(bytesOf(before), bytesOf(after));
    this.#countsRows = !context.spec.onlyMatching && reach > 0;
    // Each line has a byte at least.
    if (this.#countsRows) this.contextLines = reach > MAX_CONTEXT_LINES ? Infinity : reach;
    this.context = context;
    this.#text = text;
    const terminator = String.fromCharCode(context.spec.terminator);
    this.#headerRows = perKind((kind) => ({
      usual: interpreter.compile([header.of(kind, At.matchStart), terminator]),
      continued: interpreter.compile([header.ofContinued(kind, At.matchStart), terminator]),
    }));
    this.#options = options;
    this.#rows = new HexRows(context, options);
    this.#history = new History(bytesOf(before));
  }

  begin(): void {
    this.#rows.reset();
    this.#history.clear();
    this.#shownTo = this.#afterContextEnd = 0;
  }

  write(line: Line): void {
    const { pattern, spec } = this.context;
    const end = endOffsetOf(line);
    if (!line.selected && this.#countsRows) this.#showAfterContext(line, end);
    else if (pattern.matchesAll || (line.continuedTo < 0 && !line.firstMatch())) this.#dumpWhole(line, end);
    else if (spec.ungroup && !spec.onlyMatching) this.#dumpForEachMatch(line);
    else this.#dumpMatches(line, end);
    this.#history.add(this.context.kernel.bytes, line.start, line.start + end - line.offset);
  }

  /** No dump repeats this line as context. */
  protected printAsText(line: Line): void {
    this.flush();
    // Under -o only a match was printed, and a later one in the line may need a dump.
    if (!this.context.spec.onlyMatching) this.#shownTo = this.#afterContextEnd = endOffsetOf(line);
    this.#text.print(line);
  }

  /** Writes any unfinished row. Called before a gap and at the end of a source. */
  flush(): void {
    this.#rows.flush();
  }

  /** For a line that has no match to mark. */
  #dumpWhole(line: Line, end: number): void {
    const { pattern, select, spec } = this.context;
    const isOneDump = pattern.matchesAll && spec.binaryFiles === 'hex' && !spec.onlyMatching && !spec.ungroup;
    if (select.invert && line.offset > this.#shownTo) this.flush();
    if (!isOneDump || this.#shownTo === 0) this.#writeHeader(line, line.offset);
    // Under -W the empty pattern matches each line without its terminator.
    if (pattern.matchesAll && spec.binaryFiles === 'with-hex') {
      this.#show(line, line.offset, offsetOf(line, line.end), matchRole(line));
    }
    this.#showWithContext(line, line.offset, end, lineRole(line));
    this.#showAfterContext(line, end);
  }

  #dumpMatches(line: Line, end: number): void {
    const toOffset = (address: number): number => Math.min(end, offsetOf(line, address));
    let hasHeader = line.continuedTo >= 0;
    // The context before a line of -v may start inside a match.
    if (hasHeader && line.isBeforeContext) this.#writeHeader(line, line.offset);
    if (hasHeader) this.#showWithContext(line, line.offset, toOffset(line.continuedTo), matchRole(line));
    for (let match = line.firstMatch(); match; match = line.nextMatch()) {
      if (!hasHeader || this.context.spec.onlyMatching) this.#writeHeader(line, toOffset(match.start));
      else if (this.#contextStart(line, toOffset(match.start)) > Math.max(this.#shownTo, this.#afterContextEnd)) {
        this.#writeHeader(line, toOffset(match.start), true);
      }
      hasHeader = true;
      this.#showWithContext(line, toOffset(match.start), toOffset(match.end), matchRole(line));
    }
    this.#showAfterContext(line, end);
  }

  /** -u: each match gets a dump of its own, which repeats what it shares with the one before. */
  #dumpForEachMatch(line: Line): void {
    for (let match = line.firstMatch(); match; match = line.nextMatch()) {
      const start = offsetOf(line, match.start);
      const end = offsetOf(line, Math.min(endOfLastLine(this.context, line, match) + 1, line.readableTo));
      this.#showAfterContext(line, start);
      if (this.#contextStart(line, start) < this.#shownTo) this.flush();
      this.#shownTo = this.#afterContextEnd = 0;
      this.#writeHeader(line, start);
      this.#showWithContext(line, start, offsetOf(line, match.end), matchRole(line), end);
      this.#showAfterContext(line, end);
      if (!this.#countsRows) this.flush();
    }
  }

  /** A header takes a row of its own, so it ends the row being filled. */
  #writeHeader(line: Line, offset: number, isContinued = false): void {
    const { header, interpreter } = this.#text;
    if (header.isEmpty(interpreter.source)) return;
    this.#showAfterContext(line, offset);
    this.flush();
    const { usual, continued } = this.#headerRows(line);
    interpreter.moveToLine(line);
    interpreter.set(At.matchStart, line.start + offset - line.offset);
    interpreter.run(isContinued ? continued : usual);
  }

  /** Shows a range with the context before it, and notes how much context is to follow. */
  #showWithContext(line: Line, start: number, end: number, role: Role, lineEnd = endOffsetOf(line)): void {
    const { after, bytesPerRow } = this.#options;
    if (!this.context.spec.onlyMatching) {
      this.#showAfterContext(line, start);
      this.#show(line, this.#contextStart(line, start), start, lineRole(line));
      // An empty match has a row too.
      const rows = Math.ceil(Math.max(end, start + 1) / bytesPerRow);
      this.#afterContextEnd = after === 'line' ? lineEnd : (rows + after) * bytesPerRow;
    }
    this.#show(line, start, end, role);
  }

  #contextStart(line: Line, matchStart: number): number {
    const { before, bytesPerRow } = this.#options;
    return before === 'line' ? line.offset : (Math.floor(matchStart / bytesPerRow) - before) * bytesPerRow;
  }

  #showAfterContext(line: Line, limit: number): void {
    if (this.#shownTo >= this.#afterContextEnd) return;
    const role = this.#countsRows ? 'selectedLine' : lineRole(line);
    this.#show(line, this.#shownTo, Math.min(this.#afterContextEnd, limit), role);
  }

  /** Shows what has not been shown of a range. It may start before the line. */
  #show(line: Line, from: number, to: number, role: Role): void {
    from = Math.max(from, this.#shownTo);
    if (from < line.offset) {
      const earlier = this.#history.last(line.offset - from);
      this.#rows.put(line.offset - earlier.length, earlier, 0, earlier.length, role);
      from = line.offset;
    }
    const shift = line.start - line.offset;
    if (from < to) this.#rows.put(from, this.context.kernel.bytes, from + shift, to + shift, role);
    this.#shownTo = Math.max(this.#shownTo, to);
  }
}

function offsetOf(line: Line, address: number): number {
  return line.offset + address - line.start;
}

/** The offset after the line's terminator, if it has one. */
function endOffsetOf(line: Line): number {
  return offsetOf(line, line.terminated ? line.end + 1 : line.end);
}

function lineRole(line: Line): Role {
  return line.selected ? 'selectedLine' : 'contextLine';
}

function matchRole(line: Line): Role {
  return line.selected ? 'selectedMatch' : 'contextMatch';
}
