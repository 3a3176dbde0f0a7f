import { displayName, type Source } from '../../input/receiver.js';
import type { Detail, Line, LineBatch, Sink, SpanSink, Summary } from '../../search/sink.js';
import { binaryKind, binaryMask } from '../binary-lines.js';
import { type PrintContext, type PrintOptions, newlineOf } from '../context.js';
import { nameOf, printable } from '../names.js';
import { join, NOTHING, highlighted } from '../palette.js';
import { TemplatePrinter } from '../template/template-printer.js';
import type { Template } from '../template/template.js';
import type { Header } from './header.js';

/** One way to show the lines of a source. */
export interface LineStyle {
  /** Whether it also needs the lines that are neither selected nor context. */
  readonly needsEveryLine?: boolean;
  /** Whether it needs line numbers even if the header does not. */
  readonly needsLineNumbers?: boolean;
  /** It does not look where the matches within a line are. */
  readonly ignoresMatches?: boolean;
  /** Holds the `ordinal` of its template. */
  readonly counter?: { ordinal: number };
  begin?(source: Source): void;
  write(line: Line): void;
  /** What `write` prints for a selected line, if a template can describe that. */
  template?(): Template | undefined;
  /** Writes any unfinished row. Called before a gap and at the end of a source. */
  flush?(): void;
}

/** The row that is printed for a gap between lines; empty if there is none. */
export function groupSeparatorRow({ spec, palette }: PrintOptions): Uint8Array {
  if (spec.groupSeparator === undefined) return NOTHING;
  return join(highlighted(palette.separator, spec.groupSeparator), newlineOf(spec));
}

/** The sink for ordinary line output. It prints a notice instead of lines that hold binary data. */
export class TextSink implements Sink {
  readonly needsLineNumbers: boolean;
  readonly spans?: SpanSink;
  readonly #context: PrintContext;
  readonly #header: Header;
  readonly #style: LineStyle;
  readonly #groupSeparator: Uint8Array;
  readonly #mask: number;
  readonly #printer: TemplatePrinter | undefined;
  #source: Source = { path: '', members: [], binary: false };
  #isBinary = false;
  #needsBinaryNotice = false;

  constructor(context: PrintContext, header: Header, style: LineStyle) {
    this.needsLineNumbers = header.needsLineNumbers || style.needsLineNumbers === true;
    this.#context = context;
    this.#header = header;
    this.#style = style;
    this.#groupSeparator = groupSeparatorRow(context);
    this.#mask = binaryMask(context.spec, context.pattern);
    // A batch without context has no gaps.
    const marksGapsAlone = this.#groupSeparator.length > 0 && context.select.before + context.select.after === 0;
    // The kernel numbers lines by one terminator byte.
    const endsLinesAtByte = context.pattern.lineEnds === undefined;
    const template = header.hasTemplate && endsLinesAtByte && !marksGapsAlone ? style.template?.() : undefined;
    if (template === undefined) return;
    const rules = { needsLineNumbers: this.needsLineNumbers, counter: style.counter };
    const printer = (this.#printer = new TemplatePrinter(context, { ...template, gap: [this.#groupSeparator] }, rules));
    if (style.ignoresMatches && !context.pattern.matcher.spansLines) return;
    this.spans = { groups: printer.groups, print: (batch) => (this.#isBinary ? undefined : printer.printSpans(batch)) };
  }

  begin(source: Source): Detail {
    const { spec, writer } = this.#context;
    this.#source = source;
    this.#isBinary = this.#needsBinaryNotice = false;
    writer.begin(source);
    this.#header.begin(source);
    this.#style.begin?.(source);
    this.#printer?.begin(source, this.#mask);
    if (source.binary && spec.binaryFiles === 'without-match') return 'nothing';
    if (source.binary && spec.binaryFiles === 'binary' && !spec.onlyLineNumber) {
      this.#needsBinaryNotice = true;
      return 'existence';
    }
    return this.#style.needsEveryLine ? 'everything' : 'lines';
  }

  line(line: Line): void {
    if (this.#mask !== 0 && !this.#isText(line)) this.#needsBinaryNotice = true;
    else this.#style.write(line);
  }

  lines(batch: LineBatch): void {
    if (!this.#isBinary && this.#style.ignoresMatches) this.#printer?.printLines(batch);
  }

  gap(): void {
    if (this.#groupSeparator.length === 0 || this.#isBinary) return;
    this.#style.flush?.();
    this.#context.writer.bytes(this.#groupSeparator);
  }

  end({ count }: Summary): void {
    this.#style.flush?.();
    if (this.#needsBinaryNotice && count > 0 && this.#context.spec.binaryFiles === 'binary') this.#reportBinary();
    this.#context.writer.flush();
  }

  /** From the first NUL on, nothing more of the source is printed. */
  #isText({ start, end }: Line): boolean {
    const kind = binaryKind(this.#context.kernel, start, end, this.#mask);
    if (kind === 'nul') this.#isBinary = true;
    return !this.#isBinary && kind === undefined;
  }

  #reportBinary(): void {
    const { spec, palette, writer } = this.#context;
    const path = displayName(this.#source);
    // The file counts as having output even if the notice goes to standard error, so a group separator follows it.
    writer.open();
    if (spec.behavior.binaryNotice === 'errors') return this.#context.notify({ path, message: 'binary file matches' });
    const name = highlighted(palette.fileName, printable(nameOf(this.#source, spec), spec));
    const reset = spec.behavior.colors.alwaysResets ? palette.reset : NOTHING;
    writer.bytes(join(reset, 'Binary file ', name, ' matches', newlineOf(spec)));
  }
}
