import type { Source } from '../input/receiver.js';
import { LINE_FEED } from '../input/text/detect.js';
import { Kernel } from '../kernel/kernel.js';
import { compilePattern } from '../match/compile.js';
import { type CompiledPattern, Match } from '../match/matcher.js';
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
  readonly namesCarriageReturn: boolean;
  edit(source: Source, text: Buffer): Revision;
}

const CARRIAGE_RETURN = 0x0d;
const NAMES_CARRIAGE_RETURN = /\r|(?<!\\)(?:\\\\)*\\(?:[rR]|cM|015|x0[dD]|[xu]\{0*[dD]\})/;
const NOTHING = Buffer.alloc(0);

/** Searches with the command's own matcher and searcher, so -m, -K, -w and the rest mean what they always do. */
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
  return {
    edit,
    namesCarriageReturn: plan.pattern.clauses.flat().some(({ text }) => NAMES_CARRIAGE_RETURN.test(text)),
  };
}

class EditSink implements Sink, OutputHold {
  readonly needsLineNumbers: boolean;
  revision = new Revision(NOTHING);
  readonly #kernel: Kernel;
  readonly #writer: Writer;
  readonly #replacer: Replacer;
  /** Unless the pattern names a CR, CR LF is taken for one line end, which `.*` and `\s+$` leave alone. */
  readonly #keepsCrlf: boolean;
  /** The start of a replacement that is longer than the writer's buffer. */
  readonly #pieces: Buffer[] = [];

  constructor({ pattern: spec, output, select }: Plan, format: string, kernel: Kernel, pattern: CompiledPattern) {
    const look = { spec: { ...output, toTerminal: false }, select, palette: PLAIN_PALETTE };
    const outlet = { open: () => undefined, write: (bytes: Uint8Array) => this.#pieces.push(Buffer.from(bytes)) };
    this.#kernel = kernel;
    this.#writer = new Writer(kernel, outlet);
    const canvas = { ...look, kernel, pattern, writer: this.#writer, notify: () => undefined };
    this.#replacer = compileReplacer(look, format)(canvas);
    this.#keepsCrlf =
      spec.terminator === LINE_FEED && !spec.clauses.flat().some(({ text }) => NAMES_CARRIAGE_RETURN.test(text));
    this.needsLineNumbers = this.#replacer.needsLineNumbers;
  }

  begin(source: Source): Detail {
    this.#replacer.begin(source);
    return 'lines';
  }

  line(line: Line): void {
    const isCrlf = this.#keepsCrlf && this.#endsInCrlf(line);
    const offsetOf = (address: number): number =>
      Math.min(line.offset + address - line.start, this.revision.before.length);
    let lastEnd = -1;
    for (let found = line.firstMatch(); found; found = line.nextMatch()) {
      const takesCr = isCrlf && found.end === line.end;
      // The CR alone is no match, and the places before and after it are one.
      if (takesCr && (found.start === line.end - 1 || lastEnd === line.end - 1)) continue;
      const match = takesCr ? endingAt(found, line.end - 1) : found;
      lastEnd = match.end;
      const replacement = this.#render(line, match);
      this.revision.replace(offsetOf(match.start), offsetOf(match.end), isCrlf ? withCrlf(replacement) : replacement);
    }
  }

  discard(): void {
    this.revision = new Revision(this.revision.before);
  }

  gap(): void {
    // The revision copies whatever lies between the matches.
  }

  end(): void {
    // The revision is complete as it is.
  }

  hold(): void {
    // Nothing leaves before the whole text has been searched.
  }

  release(): void {
    // As for `hold`.
  }

  #endsInCrlf({ start, end, terminated }: Line): boolean {
    return terminated && end > start && this.#kernel.bytes[end - 1] === CARRIAGE_RETURN;
  }

  #render(line: Line, match: Match): Buffer {
    this.#replacer.write(line, match);
    const rest = this.#writer.take();
    return this.#pieces.length === 0 ? rest : Buffer.concat([...this.#pieces.splice(0), rest]);
  }
}

function endingAt(match: Match, end: number): Match {
  const clip = (address: number): number => Math.min(address, end);
  return Object.assign(new Match(), match, { start: clip(match.start), end, groups: match.groups.map(clip) });
}

function withCrlf(bytes: Buffer): Buffer {
  return bytes.includes(LINE_FEED) ? Buffer.from(bytes.toString('latin1').replace(/\r?\n/g, '\r\n'), 'latin1') : bytes;
}
