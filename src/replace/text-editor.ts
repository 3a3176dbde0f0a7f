import type { Source } from '../input/receiver.js';
import { Kernel } from '../kernel/kernel.js';
import { compilePattern } from '../match/compile.js';
import type { CompiledPattern, Match } from '../match/matcher.js';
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
}

const NOTHING = Buffer.alloc(0);

/** Uses the same matcher and searcher as a search, so that -m, -K, -w and the rest select the same matches. */
export async function createTextEditor(plan: Plan, format: string): Promise<TextEditor> {
  const kernel = new Kernel();
  const pattern = await compilePattern(plan.pattern, kernel);
  checkGroups(format, pattern.matcher.groupNames);
  const sink = new EditSink(plan, format, kernel, pattern);
  const searcher = new Searcher(kernel, pattern, { ...plan.select, before: 0, after: 0 }, sink, sink);
  const edit = (source: Source, text: Buffer): Revision => {
    sink.revision = new Revision(text);
    try {
      if (searcher.begin(source)) searcher.push(text);
    } finally {
      searcher.end();
    }
    return sink.revision;
  };
  return { edit, namesCr: pattern.namesCr === true };
}

class EditSink implements Sink, OutputHold {
  readonly needsLineNumbers: boolean;
  revision = new Revision(NOTHING);
  readonly #writer: Writer;
  readonly #replacer: Replacer;
  /** What the writer has flushed of a replacement that is longer than its buffer. */
  readonly #flushed: Buffer[] = [];

  constructor({ output, select }: Plan, format: string, kernel: Kernel, pattern: CompiledPattern) {
    const options = { spec: { ...output, toTerminal: false }, select, palette: PLAIN_PALETTE };
    const collector = { open: () => undefined, write: (bytes: Uint8Array) => this.#flushed.push(Buffer.from(bytes)) };
    this.#writer = new Writer(kernel, collector);
    const context = { ...options, kernel, pattern, writer: this.#writer, notify: () => undefined };
    this.#replacer = compileReplacer(options, format)(context);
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

  #render(line: Line, match: Match): Buffer {
    this.#replacer.write(line, match);
    const rest = this.#writer.take();
    return this.#flushed.length === 0 ? rest : Buffer.concat([...this.#flushed.splice(0), rest]);
  }
}
