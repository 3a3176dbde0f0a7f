// Replacements that a function works out from each match. The function is asynchronous and the editor is not, so a file
// is revised twice: once to find its hits, and once with their replacements, which are taken in order.
import { InputError } from '../base/errors.js';
import { CR, LF } from '../base/utf8.js';
import type { Source } from '../input/receiver.js';
import { Kernel } from '../kernel/kernel.js';
import { compilePattern } from '../match/compile.js';
import type { PrintContext } from '../output/context.js';
import { HitSink } from '../output/records/hit-sink.js';
import type { Hit } from '../output/records/records.js';
import type { Replacer } from '../output/text/highlighter.js';
import type { Plan } from '../schedule/plan.js';
import { Searcher } from '../search/searcher.js';
import { reviseFile } from './revise-file.js';
import { Revision } from './revision.js';
import { editorWith, printContextOf, searchWhole, type TextEditor } from './text-editor.js';

/** Gives the replacement for each match of each of a file's hits, in one list. */
export type ComputeReplacements = (hits: readonly Hit[]) => Promise<readonly string[]>;

export interface Reviser {
  readonly editor: TextEditor;
  revise(source: Source, bytes: Buffer): Promise<Revision>;
}

export async function createComputedReviser(plan: Plan, compute: ComputeReplacements): Promise<Reviser> {
  const kernel = new Kernel();
  const pattern = await compilePattern({ ...plan.pattern, captures: true }, kernel);
  const context = printContextOf(plan, kernel, pattern, () => undefined);
  let replacements: readonly string[] = [];
  const editor = editorWith(plan, context, (own) => listReplacer(own, () => replacements));
  const findHits = hitFinder(plan, context);
  return {
    editor,
    async revise(source, bytes) {
      let hits: Hit[] | undefined;
      const edit: TextEditor['edit'] = (_, text) => {
        hits ??= findHits(source, text);
        return new Revision(text);
      };
      reviseFile(source, bytes, plan, { ...editor, edit });
      replacements = await compute(hits ?? []);
      return reviseFile(source, bytes, plan, editor);
    },
  };
}

function hitFinder({ select }: Plan, context: PrintContext): (source: Source, text: Buffer) => Hit[] {
  let hits: Hit[] = [];
  const sink = new HitSink(context, (hit) => hits.push(hit));
  const hold = { hold: () => undefined, release: () => undefined, discard: () => void (hits = []) };
  const searcher = new Searcher(context.kernel, context.pattern, select, sink, hold);
  return (source, text) => {
    hits = [];
    searchWhole(searcher, { ...source, binary: false }, text);
    return hits;
  };
}

/** As in a format, a line break becomes CR LF in a line that ends so. */
function listReplacer({ kernel, pattern, writer }: PrintContext, list: () => readonly string[]): Replacer {
  const keepsCrlf = pattern.terminator === LF && !pattern.namesCr;
  const counter = { ordinal: 0 };
  return {
    needsLineNumbers: false,
    counter,
    template: undefined,
    begin: () => void (counter.ordinal = 0),
    write({ start, end, terminated }) {
      const text = list().at(counter.ordinal++);
      // A check may search the text in another form, and find more matches.
      if (text === undefined) throw new InputError('its matches depend on how its encoding or its line ends are read');
      const isCrlf = keepsCrlf && terminated && end > start && kernel.bytes[end - 1] === CR;
      writer.bytes(Buffer.from(isCrlf ? text.replace(/\r?\n/g, '\r\n') : text));
    },
  };
}
