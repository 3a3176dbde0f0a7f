import { stringOf } from '../../base/os-string.js';
import type { Source } from '../../input/receiver.js';
import type { Detail, Line } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import { ifLater, type Piece, step } from '../template/template.js';
import type { Item } from './parse.js';
import { quote } from './quoting.js';
import { FormatSink } from './sink.js';

const END_OF_ENTRY = '] }';

/** --json with context. Each entry gets the lines `before` and `after` it, as far as no other entry comes between. */
export class JsonContextSink extends FormatSink {
  readonly #limits: { readonly before: number; readonly after: number };
  /** The lines of context since the last entry or gap, as JSON. */
  #recent: string[] = [];
  /** How many lines the last entry has after it; Infinity once it takes no more. */
  #afterCount = Infinity;

  /** `openEntry` is made from the format `items`, and lacks its closing brace. */
  constructor(context: PrintContext, items: readonly Item[], openEntry: Piece) {
    const lists = step(() => {
      context.writer.text(`, "before": [${this.#recent.join(', ')}], "after": [`);
      this.#recent = [];
      this.#afterCount = 0;
    });
    super(context, items, [ifLater(END_OF_ENTRY), openEntry, lists], false);
    this.#limits = context.spec.functions === 'all' ? { before: Infinity, after: Infinity } : context.select;
  }

  override begin(source: Source): Detail {
    this.gap();
    return super.begin(source);
  }

  override line(line: Line): void {
    if (line.selected) return super.line(line);
    const { kernel, spec, writer } = this.context;
    const text = quote(stringOf(kernel.bytes.subarray(line.start, line.end)), 'json');
    const number = spec.lineNumber ? `"line": ${line.number}, ` : '';
    const object = `{ ${number}${spec.byteOffset ? `"offset": ${line.offset}, ` : ''}"text": ${text} }`;
    if (this.#afterCount < this.#limits.after) writer.text(this.#afterCount++ === 0 ? object : `, ${object}`);
    if (this.#recent.push(object) > this.#limits.before) this.#recent.shift();
  }

  override gap(): void {
    this.#recent = [];
    this.#afterCount = Infinity;
  }

  override end(): void {
    if (this.interpreter.ordinal > 0) this.context.writer.text(END_OF_ENTRY);
    super.end();
  }
}
