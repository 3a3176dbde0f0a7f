import type { Source } from '../input/receiver.js';
import { Kernel } from '../kernel/kernel.js';
import { compilePattern } from '../match/compile.js';
import type { CompiledPattern } from '../match/matcher.js';
import { compileReplacer } from '../output/format/replacer.js';
import { PLAIN_PALETTE } from '../output/palette.js';
import { Writer } from '../output/writer.js';
import type { SearchHooks } from '../schedule/hooks.js';
import type { Plan } from '../schedule/plan.js';
import { Searcher } from '../search/searcher.js';
import type { Line, OutputHold, Sink } from '../search/sink.js';
import { checkGroups } from './format-check.js';
import { isCrlfLine, keepsCrlf, withCrlf } from './line-ends.js';
import { Revision } from './revision.js';

/** Replaces the matches in one text, which is UTF-8. */
export interface TextEditor {
  readonly namesCr: boolean;
  edit(source: Source, text: Buffer): Promise<Revision>;
  /** How many lines the last edit selected. */
  lastCount(): number;
}

/** Enters the matches of the selected lines into a revision, each with its replacement. */
export interface LineReviser {
  readonly needsLineNumbers: boolean;
  begin(source: Source): void;
  revise(line: Line, revision: Revision): void;
  /** Enters what `revise` has put off. It comes after each piece of the text. */
  catchUp?(revision: Revision, isLast: boolean): Promise<void>;
}

export type CreateReviser = (pattern: CompiledPattern, kernel: Kernel) => LineReviser;

const PIECE_BYTES = 256 << 10;

/** Uses the same matcher and searcher as a search, so that -m, -K, -w and the rest select the same matches. */
export async function createTextEditor(plan: Plan, create: CreateReviser, hooks: SearchHooks): Promise<TextEditor> {
  const kernel = new Kernel();
  const pattern = await compilePattern(plan.pattern, kernel);
  const reviser = create(pattern, kernel);
  let revision: Revision;
  const ignore = (): void => undefined;
  const sink: Sink & OutputHold = {
    needsLineNumbers: reviser.needsLineNumbers,
    begin: (source) => (reviser.begin(source), 'lines'),
    line: (line) => reviser.revise(line, revision),
    discard: () => void (revision = new Revision(revision.before)),
    gap: ignore,
    end: ignore,
    hold: ignore,
    release: ignore,
  };
  const searcher = new Searcher(kernel, pattern, plan.select, sink, sink);

  async function edit(source: Source, text: Buffer): Promise<Revision> {
    revision = new Revision(text);
    try {
      searcher.begin(source);
      for (let at = 0; at < text.length && searcher.push(text.subarray(at, (at += PIECE_BYTES)));) {
        await reviser.catchUp?.(revision, false);
        await hooks.pause?.();
      }
    } finally {
      searcher.end();
    }
    await reviser.catchUp?.(revision, true);
    return revision;
  }
  return { edit, namesCr: pattern.namesCr === true, lastCount: () => searcher.summary.count };
}

/** Replaces each match by a --replace format. */
export function formatReviser({ output, select }: Plan, format: string): CreateReviser {
  return (pattern, kernel) => {
    checkGroups(format, pattern.matcher.groupNames);
    /** What the writer has flushed of a replacement that is longer than its buffer. */
    const flushed: Buffer[] = [];
    const writer = new Writer(kernel, { open: () => undefined, write: (bytes) => flushed.push(Buffer.from(bytes)) });
    const spec = { ...output, toTerminal: false, width: 0 };
    const context = { spec, select, palette: PLAIN_PALETTE, kernel, pattern, writer, notify: () => undefined };
    const replacer = compileReplacer(context, format)(context);
    return {
      needsLineNumbers: replacer.needsLineNumbers,
      begin: (source) => replacer.begin(source),
      revise(line, revision) {
        const shift = line.offset - line.start;
        // The replacer writes CR LF only where it sees one.
        const needsCr = !line.terminated && keepsCrlf(pattern) && isCrlfLine(revision.before, line.offset);
        for (let match = line.firstMatch(); match; match = line.nextMatch()) {
          replacer.write(line, match);
          const rest = writer.take();
          const replacement = flushed.length === 0 ? rest : Buffer.concat([...flushed.splice(0), rest]);
          revision.replace(match.start + shift, match.end + shift, needsCr ? withCrlf(replacement) : replacement);
        }
      },
    };
  };
}
