// The events of ripgrep's JSON schema, for --jsonl and for the ripgrep dialect's --json.
import { isUtf8 } from 'node:buffer';
import { bytesOf } from '../../base/os-string.js';
import type { Source } from '../../input/receiver.js';
import { HOLDS_NON_ASCII } from '../../kernel/assembly/layout.js';
import type { Detail } from '../../search/sink.js';
import { BlockSink } from '../block-sink.js';
import { Block } from '../block.js';
import type { PrintContext } from '../context.js';
import { printableIn, quote, quotingOf } from '../format/quoting.js';
import { nameOf } from '../names.js';
import type { RipgrepStyle } from '../ripgrep/spec.js';
import { StatisticsSum } from '../statistics.js';
import type { Program } from '../template/program.js';
import * as pieces from '../template/template.js';
import { At, type Cursor, type Piece, type Position, type Template } from '../template/template.js';

/** A multiple of three, so that the base64 of the pieces can be joined. */
const BASE64_PIECE_BYTES = 3 << 14;

/** Text, or base64 for bytes that are not UTF-8. */
function arbitraryData(bytes: Buffer): string {
  return isUtf8(bytes) ? `{"text":${quote(bytes.toString(), 'json')}}` : `{"bytes":"${bytes.toString('base64')}"}`;
}

/** Writes the `begin`, `match`, `context` and `end` events of one source after another. */
export class EventSink extends BlockSink {
  readonly #path: (source: Source) => string;
  /** For blocks of context, and for selected ones. */
  readonly #templates: (Template<Program> | undefined)[] = [];
  #block = new Block();
  #replacementsWritten = 0;
  #sum = new StatisticsSum();

  constructor(context: PrintContext, style: Partial<RipgrepStyle>) {
    super(context, style);
    const { pattern, spec } = context;
    this.#path = pieces.perSource((source) => {
      const name = nameOf(source, spec);
      const data = name.isWellFormed() ? `{"text":${quote(name, 'json')}}` : arbitraryData(bytesOf(name));
      return printableIn('json', data, spec);
    });
    this.interpreter.tableOf(quotingOf('json'));
    // A match of bytes need not be valid UTF-8.
    if (style.replacement !== undefined || pattern.matcher.spansLines || pattern.matchesBytes) return;
    if (this.suitsBatches(!context.select.invert))
      this.useBatches({ selected: this.#describe(true, false), context: this.#describe(false, false) });
  }

  override begin(source: Source): Detail {
    this.#sum = new StatisticsSum();
    return super.begin(source);
  }

  /** A batch is right only for lines that are valid UTF-8. */
  protected override binaryMask(source: Source): number {
    return super.binaryMask(source) | HOLDS_NON_ASCII;
  }

  protected print(block: Block): void {
    const { selected, start, end, spans } = block;
    const template = (this.#templates[Number(selected)] ??= this.interpreter.compileTemplate(
      this.#describe(selected, true),
    ));
    this.#block = block;
    this.#replacementsWritten = 0;
    block.print(this.interpreter, template, 0, end - start, spans);
  }

  /** A source without events, or whose output was discarded, gets no `end` event. */
  protected finish(count: number, bytes: number): number {
    const { writer } = this.context;
    const { tally } = this;
    tally.bytesPrinted = writer.length;
    if (tally.bytesPrinted === 0) return count;
    this.#sum.add({ tally });
    const path = this.#path(this.interpreter.source);
    const binaryOffset = this.nulOffset < 0 ? null : this.nulOffset;
    const stats = JSON.stringify(this.#sum.total({ sourcesSearched: 1, bytes }));
    writer.text(`{"type":"end","data":{"path":${path},"binary_offset":${binaryOffset},"stats":${stats}}}\n`);
    return count;
  }

  /** Unlike a line of a batch, a block may hold any bytes, and may have a function, replacements or a cut. */
  #describe(selected: boolean, isBlock: boolean): Template {
    const { spec, writer } = this.context;
    const ofBlock = (text: (block: Block) => string): Piece =>
      isBlock ? pieces.step(() => writer.text(text(this.#block))) : '';
    const place = ({ source, lineNumber }: Cursor): void => {
      const text = source.places?.placeOf(lineNumber);
      if (text !== undefined) writer.text(`,"place":${printableIn('json', JSON.stringify(text), spec)}`);
    };
    const head = [
      pieces.COUNT,
      pieces.ifLater('', ['{"type":"begin","data":{"path":', this.#path, '}}\n']),
      [`{"type":"${selected ? 'match' : 'context'}","data":{"path":`, this.#path],
      [',"lines":', this.#data(At.lineStart, At.nextLine, isBlock)],
      ofBlock(({ isCut }) => (isCut ? ',"truncated":true' : '')),
      spec.place ? pieces.step(place) : '',
      ofBlock((block) => (block.function ? `,"function":${JSON.stringify(block.function)}` : '')),
      [',"line_number":', spec.lineNumber ? pieces.lineNumber() : 'null'],
      [',"absolute_offset":', pieces.offset(At.lineStart), ',"submatches":['],
    ];
    const match = [
      ['{"match":', this.#data(At.matchStart, At.matchEndInLine, isBlock)],
      ofBlock(({ replacements }) => {
        const replacement = replacements.at(this.#replacementsWritten++);
        return replacement ? `,"replacement":${arbitraryData(Buffer.from(replacement))}` : '';
      }),
      [',"start":', pieces.distance(At.lineStart, At.matchStart)],
      [',"end":', pieces.distance(At.lineStart, At.matchEnd), '}'],
    ];
    const end = ']}}\n';
    return { whole: [head, end], first: [head, match], next: [',', match], end };
  }

  #data(from: Position, to: Position, mayBeBinary: boolean): Piece {
    const { kernel, writer } = this.context;
    const text = ['{"text":"', pieces.range(from, to, quotingOf('json')), '"}'];
    if (!mayBeBinary) return text;
    const isText = (cursor: Cursor): boolean =>
      (cursor.bytes === kernel.bytes && kernel.loops.classifyBytes(cursor.get(from), cursor.get(to)) === 0) ||
      isUtf8(cursor.bytes.subarray(cursor.get(from), cursor.get(to)));
    const base64 = (cursor: Cursor): void => {
      const end = cursor.get(to);
      for (let at = cursor.get(from); at < end; at += BASE64_PIECE_BYTES)
        writer.text(cursor.bytes.toString('base64', at, Math.min(end, at + BASE64_PIECE_BYTES)));
    };
    return pieces.ifHolds(isText, text, ['{"bytes":"', pieces.step(base64), '"}']);
  }
}
