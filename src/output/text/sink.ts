import { displayName, type Source } from '../../input/receiver.js';
import type { Detail, Line, LineBatch, Sink, Summary } from '../../search/sink.js';
import { binaryKind, binaryMask } from '../binary-lines.js';
import { type PrintContext, type PrintOptions, newlineOf } from '../context.js';
import { printable } from '../names.js';
import { join, NOTHING, highlighted } from '../palette.js';
import type { Header } from './header.js';

/** One way to show the lines of a source. */
export interface LineStyle {
  /** It also wants the lines that are neither selected nor context. */
  readonly needsEveryLine?: boolean;
  /** It needs them even if the header does not. */
  readonly needsLineNumbers?: boolean;
  begin?(source: Source): void;
  write(line: Line): void;
  /** Takes no line for which `classifyBytes` finds any of `suspicious`. */
  writeRun?(run: LineBatch, suspicious: number): void;
  /** Writes what it has put off, before a gap and at the end of a source. */
  flush?(): void;
}

/** The row that stands for lines left out, or nothing. */
export function groupSeparatorRow({ spec, palette }: PrintOptions): Uint8Array {
  if (spec.groupSeparator === undefined) return NOTHING;
  return join(highlighted(palette.separator, spec.groupSeparator), newlineOf(spec));
}

/** The sink of ordinary line output. It keeps binary data from its style, and says so instead. */
export class TextSink implements Sink {
  readonly needsLineNumbers: boolean;
  readonly #canvas: PrintContext;
  readonly #header: Header;
  readonly #style: LineStyle;
  readonly #groupSeparator: Uint8Array;
  /** The results of `classifyBytes` that give reason to withhold a line. */
  readonly #suspicious: number;
  #source: Source = { path: '', members: [], binary: false };
  #isBinary = false;
  #hasWithheld = false;

  constructor(canvas: PrintContext, header: Header, style: LineStyle) {
    this.needsLineNumbers = header.needsLineNumbers || style.needsLineNumbers === true;
    this.#canvas = canvas;
    this.#header = header;
    this.#style = style;
    this.#groupSeparator = groupSeparatorRow(canvas);
    this.#suspicious = binaryMask(canvas.spec, canvas.pattern);
  }

  begin(source: Source): Detail {
    const { spec, writer } = this.#canvas;
    this.#source = source;
    this.#isBinary = this.#hasWithheld = false;
    writer.begin(source);
    this.#header.begin(source);
    this.#style.begin?.(source);
    if (source.binary && spec.binaryFiles === 'without-match') return 'nothing';
    if (source.binary && spec.binaryFiles === 'binary' && !spec.onlyLineNumber) {
      this.#hasWithheld = true;
      return 'existence';
    }
    return this.#style.needsEveryLine ? 'everything' : 'lines';
  }

  line(line: Line): void {
    if (this.#suspicious !== 0 && !this.#isText(line)) this.#hasWithheld = true;
    else this.#style.write(line);
  }

  lines(run: LineBatch): void {
    if (!this.#isBinary && this.#groupSeparator.length === 0) this.#style.writeRun?.(run, this.#suspicious);
  }

  gap(): void {
    if (this.#groupSeparator.length === 0 || this.#isBinary) return;
    this.#style.flush?.();
    this.#canvas.writer.bytes(this.#groupSeparator);
  }

  end({ count }: Summary): void {
    this.#style.flush?.();
    if (this.#hasWithheld && count > 0 && this.#canvas.spec.binaryFiles === 'binary') this.#reportBinary();
    this.#canvas.writer.flush();
  }

  /** From the first NUL on, nothing more of the source is printed. */
  #isText({ start, end }: Line): boolean {
    const kind = binaryKind(this.#canvas.kernel, start, end, this.#suspicious);
    if (kind === 'nul') this.#isBinary = true;
    return !this.#isBinary && kind === undefined;
  }

  #reportBinary(): void {
    const { spec, palette, writer } = this.#canvas;
    const path = displayName(this.#source);
    // Even a notice on standard error makes the next group one that follows another.
    writer.open();
    if (spec.behavior.binaryNotice === 'errors') return this.#canvas.notify({ path, message: 'binary file matches' });
    const name = highlighted(palette.fileName, printable(path, spec));
    const reset = spec.behavior.colors.alwaysResets ? palette.reset : NOTHING;
    writer.bytes(join(reset, 'Binary file ', name, ' matches', newlineOf(spec)));
  }
}
