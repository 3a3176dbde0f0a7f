import type { Source } from '../input/receiver.js';
import { Kernel } from '../kernel/kernel.js';
import { compilePattern } from '../match/compile.js';
import type { CompiledPattern, Match } from '../match/matcher.js';
import type { PrintContext } from '../output/context.js';
import { compileReplacer } from '../output/format/replacer.js';
import { PLAIN_PALETTE } from '../output/palette.js';
import type { Replacer } from '../output/text/highlighter.js';
import { Writer } from '../output/writer.js';
import type { Plan } from '../schedule/plan.js';
import { Searcher } from '../search/searcher.js';
import type { Detail, OutputHold, Line, Sink } from '../search/sink.js';
import { checkGroups } from './format-check.js';
import { Revision } from './revision.js';

/** Replaces the matches in one text, which is UTF-8. */
export interface TextEditor {
  readonly namesCr: boolean;
  edit(source: Source, text: Buffer): Revision;
  /** How many lines the last edit selected. */
  lastCount(): number;
}

type Write = (bytes: Uint8Array) => void;

const NOTHING = Buffer.alloc(0);

/** An editor for a --replace format. */
export async function createTextEditor(plan: Plan, format: string): Promise<TextEditor> {
  const kernel = new Kernel();
  const pattern = await compilePattern(plan.pattern, kernel);
  checkGroups(format, pattern.matcher.groupNames);
  return editorWith(plan, { kernel, pattern }, (context) => compileReplacer(context, format)(context));
}

/** Uses the same matcher and searcher as a search, so that -m, -K, -w and the rest select the same matches. */
export function editorWith(
  plan: Plan,
  { kernel, pattern }: Pick<PrintContext, 'kernel' | 'pattern'>,
  createReplacer: (context: PrintContext) => Replacer,
): TextEditor {
  const sink = new EditSink((write) => printContextOf(plan, kernel, pattern, write), createReplacer);
  const searcher = new Searcher(kernel, pattern, plan.select, sink, sink);
  const edit = (source: Source, text: Buffer): Revision => {
    sink.revision = new Revision(text);
    searchWhole(searcher, source, text);
    return sink.revision;
  };
  return { edit, namesCr: pattern.namesCr === true, lastCount: () => searcher.summary.count };
}

export function searchWhole(searcher: Searcher, source: Source, text: Buffer): void {
  try {
    if (searcher.begin(source)) searcher.push(text);
  } finally {
    searcher.end();
  }
}

/** For printing plain, whole text to `write`. */
export function printContextOf(
  { output, select }: Plan,
  kernel: Kernel,
  pattern: CompiledPattern,
  write: Write,
): PrintContext {
  const spec = { ...output, toTerminal: false, width: 0 };
  const writer = new Writer(kernel, { open: () => undefined, write });
  return { spec, select, palette: PLAIN_PALETTE, kernel, pattern, writer, notify: () => undefined };
}

class EditSink implements Sink, OutputHold {
  readonly needsLineNumbers: boolean;
  revision = new Revision(NOTHING);
  readonly #writer: Writer;
  readonly #replacer: Replacer;
  /** What the writer has flushed of a replacement that is longer than its buffer. */
  readonly #flushed: Buffer[] = [];

  constructor(createContext: (write: Write) => PrintContext, createReplacer: (context: PrintContext) => Replacer) {
    const context = createContext((bytes) => this.#flushed.push(Buffer.from(bytes)));
    this.#writer = context.writer;
    this.#replacer = createReplacer(context);
    this.needsLineNumbers = this.#replacer.needsLineNumbers;
  }

  begin(source: Source): Detail {
    this.#replacer.begin(source);
    return 'lines';
  }

  line(line: Line): void {
    const offsetOf = (address: number): number =>
      Math.min(line.offset + address - line.start, this.revision.before.length);
    for (let match = line.firstMatch(); match; match = line.nextMatch()) {
      this.revision.replace(offsetOf(match.start), offsetOf(match.end), this.#render(line, match));
    }
  }

  discard(): void {
    this.revision = new Revision(this.revision.before);
  }

  gap(): void {
    // The revision copies whatever lies between the matches.
  }

  end(): void {
    // The revision needs no closing step.
  }

  hold(): void {
    // There is no output to hold back: the revision is read only after the search.
  }

  release(): void {
    // Nothing was held back.
  }

  #render(line: Line, match: Match): Uint8Array {
    this.#replacer.write(line, match);
    const rest = this.#writer.take();
    return this.#flushed.length === 0 ? rest : Buffer.concat([...this.#flushed.splice(0), rest]);
  }
}
