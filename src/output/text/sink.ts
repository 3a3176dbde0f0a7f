import { type Source, warningAbout } from '../../input/receiver.js';
import type { Detail, Line, Summary } from '../../search/sink.js';
import { binaryKind, binaryMask } from '../binary-lines.js';
import { type PrintContext, type PrintOptions, newlineOf } from '../context.js';
import type { HexLines } from '../hex/hex-lines.js';
import { nameOf, printable } from '../names.js';
import { highlighted } from '../palette.js';
import type { OutputSpec } from '../spec.js';
import type { Program } from '../template/program.js';
import { TemplateSink } from '../template/sink.js';
import { At, type Piece, range, type Template } from '../template/template.js';
import { Header, type LineKind, perKind } from './header.js';

/** One way to show the lines of a source. */
export interface TextStyle {
  /** As `Sink.contextLines`. */
  readonly contextLines?: number;
  /** Whether it needs line numbers even if the header does not. */
  readonly needsLineNumbers?: boolean;
  /** It reads `Cursor.match`, so it cannot print batches. */
  readonly needsWholeMatches?: boolean;
  /** What it prints for a match depends on the matches before it in the source. */
  readonly countsMatches?: boolean;
  /** Gives one thread's template for each kind of line. */
  templates(context: PrintContext, header: Header): (kind: LineKind) => Template;
}

export function endOfRow({ behavior, terminator }: OutputSpec): Piece {
  return behavior.keepsLineEndings ? range(At.lineEnd, At.nextLine) : String.fromCharCode(terminator);
}

/** The row that is printed for a gap between lines; empty if there is none. */
export function groupSeparatorRow({ spec, palette }: PrintOptions): string {
  return spec.groupSeparator === undefined ? '' : highlighted(palette.separator, spec.groupSeparator) + newlineOf(spec);
}

/** The sink for ordinary line output. It prints a notice instead of lines that hold binary data. */
export class TextSink extends TemplateSink {
  readonly contextLines: number | undefined;
  readonly #templateOf: (kind: LineKind) => Template<Program>;
  /** Takes the lines in place of the style, to show some or all of them in hex. */
  readonly #dump: HexLines | undefined;
  readonly #groupSeparator: string;
  readonly #mask: number;
  #isBinary = false;
  /** Whether lines have been withheld as binary, and whether that has been said. */
  #notice: 'needless' | 'due' | 'given' = 'needless';

  constructor(context: PrintContext, style: TextStyle, Dump?: typeof HexLines) {
    const header = new Header(context);
    super(context, header.needsLineNumbers || style.needsLineNumbers === true);
    const { spec, select, pattern } = context;
    const describe = perKind(style.templates(context, header));
    this.#templateOf = perKind((kind) => this.interpreter.compileTemplate(describe(kind)));
    this.#dump =
      Dump && new Dump(context, { header, interpreter: this.interpreter, print: (line) => this.#print(line) });
    this.contextLines = this.#dump?.contextLines ?? style.contextLines;
    this.#groupSeparator = groupSeparatorRow(context);
    this.#mask = binaryMask(spec, pattern);

    const hasContext = select.before + select.after > 0;
    // A batch without context has no gaps.
    const hasBatches = !this.#dump && !style.needsWholeMatches && (this.#groupSeparator === '' || hasContext);
    const ofContext = hasContext ? describe({ selected: false }) : undefined;
    if (hasBatches)
      this.useBatches({ selected: describe({ selected: true }), context: ofContext, gap: this.#groupSeparator });
    // Compiling may allocate in the kernel, which must be done before the search.
    else this.#templateOf({ selected: true });
  }

  override begin(source: Source): Detail {
    const { spec } = this.context;
    const detail = super.begin(source);
    const isOnlyNotice = source.binary && spec.binaryFiles === 'binary' && !spec.onlyLineNumber;
    this.#isBinary = false;
    this.#notice = isOnlyNotice ? 'due' : 'needless';
    this.#dump?.begin();
    return isOnlyNotice ? 'existence' : detail;
  }

  line(line: Line): void {
    if (this.#mask !== 0 && !this.#isText(line)) this.#withhold(line);
    else if (this.#dump) this.#dump.write(line);
    else this.#print(line);
  }

  override gap(): void {
    if (this.#groupSeparator === '' || this.#isBinary) return;
    this.#dump?.flush();
    this.context.writer.text(this.#groupSeparator);
  }

  end({ count }: Summary): void {
    this.#dump?.flush();
    if (count > 0) this.#reportBinary();
    this.context.writer.flush();
  }

  protected override takes(): boolean {
    return !this.#isBinary;
  }

  protected override binaryMask(): number {
    return this.#mask;
  }

  #print(line: Line): void {
    this.interpreter.printLine(line, this.#templateOf(line));
  }

  /** From the first NUL on, nothing more of the source is printed. */
  #isText({ start, end }: Line): boolean {
    const kind = binaryKind(this.context.kernel, start, end, this.#mask);
    if (kind === 'nul') this.#isBinary = true;
    return !this.#isBinary && kind === undefined;
  }

  #withhold(line: Line): void {
    if (this.#notice === 'needless') this.#notice = 'due';
    // No line can follow, and a live stream may not end for long.
    if (this.#isBinary && line.selected) this.#reportBinary();
  }

  #reportBinary(): void {
    const { spec, palette, writer } = this.context;
    const { source } = this.interpreter;
    if (this.#notice !== 'due' || spec.binaryFiles !== 'binary') return;
    this.#notice = 'given';
    // The file counts as having output even if the notice goes to standard error, so a group separator follows it.
    writer.open();
    if (spec.behavior.binaryNotice === 'errors')
      return this.context.notify(warningAbout(source, 'binary file matches'));
    const name = highlighted(palette.fileName, printable(nameOf(source, spec), spec));
    const reset = spec.behavior.colors.alwaysResets ? palette.reset : '';
    writer.text(`${reset}Binary file ${name} matches${newlineOf(spec)}`);
  }
}
