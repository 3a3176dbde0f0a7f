// Runs --diff and --write: prints or writes each change that `replace/run.ts` plans, and reports what was done.
import { NOTHING_LEFT_OUT } from '../base/left-out.js';
import type { Settings } from '../options/settings.js';
import { nativePath } from '../output/names.js';
import { type FileChange, runReplace } from '../replace/run.js';
import { unifiedDiff } from '../replace/unified-diff.js';
import { type Write, writeFiles } from '../replace/write-file.js';
import type { SearchHooks } from '../schedule/hooks.js';
import type { Plan } from '../schedule/plan.js';
import { formatCount } from './amounts.js';
import { EXIT_FOUND, EXIT_NOT_FOUND, EXIT_ERROR, type Invocation } from './invocation.js';
import { describeLeftOut } from './left-out.js';
import { printMessage } from './messages.js';
import { messageHooks } from './search.js';

/** Files are written together until they reach either of these. */
const BATCH_FILES = 16;
const BATCH_BYTES = 8 << 20;

export async function editFiles(plan: Plan, settings: Settings, invocation: Invocation): Promise<number> {
  const writes = settings.edit === 'write';
  const messages = messageHooks(settings, invocation);
  let hasWarned = false;
  const warn: SearchHooks['warn'] = (warning) => {
    hasWarned = true;
    messages.warn(warning);
  };
  const report = (message: string): void => {
    if (!settings.quiet) printMessage(invocation, message);
  };
  const show = ({ path, revision }: FileChange): void => {
    if (settings.quiet) return;
    for (const piece of unifiedDiff(path, revision, plan.output.colors !== undefined)) invocation.output.write(piece);
  };
  const writer = new ChangeWriter(warn, report);
  const apply = writes ? (change: FileChange) => writer.add(change) : show;
  // The plan for -q stops at the first file that matches, but every file must be edited.
  const wholePlan = { ...plan, maxFiles: settings.maxFiles };
  const { totals, leftOut } = await runReplace(wholePlan, { ...messages, warn, writes, apply });
  if (writes) await writer.finish();
  const { ignored, otherLanguages } = leftOut;
  if (ignored + otherLanguages > 0) report(describeLeftOut({ ...NOTHING_LEFT_OUT, ignored, otherLanguages }));
  if (hasWarned) return EXIT_ERROR;
  return totals.sourcesSelected > 0 ? EXIT_FOUND : EXIT_NOT_FOUND;
}

/** Writes changes in batches, and reports each file and the totals. */
class ChangeWriter {
  readonly #warn: SearchHooks['warn'];
  readonly #report: (message: string) => void;
  readonly #batch: (Write & { readonly path: string; readonly count: number })[] = [];
  #files = 0;
  #replacements = 0;

  constructor(warn: SearchHooks['warn'], report: (message: string) => void) {
    this.#warn = warn;
    this.#report = report;
  }

  async add({ source, file, revision }: FileChange): Promise<void> {
    if (file) this.#batch.push({ file, content: revision.after, path: source.path, count: revision.count });
    const bytes = this.#batch.reduce((sum, write) => sum + write.file.bytes.length + write.content.length, 0);
    if (this.#batch.length >= BATCH_FILES || bytes >= BATCH_BYTES) await this.#writeBatch();
  }

  async finish(): Promise<void> {
    await this.#writeBatch();
    this.#report(`${formatCount(this.#replacements, 'replacement')} in ${formatCount(this.#files, 'file')}`);
  }

  #writeBatch(): Promise<void> {
    return writeFiles(this.#batch.splice(0), ({ path, count }, problem) => {
      if (problem !== undefined) return this.#warn({ path, message: problem });
      this.#report(`${nativePath(path)}: ${formatCount(count, 'replacement')}`);
      this.#files++;
      this.#replacements += count;
    });
  }
}
