// Runs --diff and --write: prints or writes each change that `replace/run.ts` plans, and reports what was done.
import { NOTHING_LEFT_OUT } from '../base/left-out.js';
import { nativePath } from '../base/location.js';
import type { Settings } from '../options/settings.js';
import { formatCount } from '../output/amounts.js';
import { describeLeftOut } from '../output/left-out.js';
import { type FileChange, runReplace } from '../replace/run.js';
import { diffOf } from '../replace/unified-diff.js';
import { type Write, writeFiles } from '../replace/write-file.js';
import type { SearchHooks } from '../schedule/hooks.js';
import type { Plan } from '../schedule/plan.js';
import { EXIT_ERROR, EXIT_FOUND, EXIT_NOT_FOUND, type Invocation } from './invocation.js';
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
    for (const piece of diffOf(path, revision, plan.output.colors !== undefined)) invocation.output.write(piece);
  };
  const batch: (Write & { readonly path: string; readonly count: number })[] = [];
  let [files, replacements] = [0, 0];
  const writeBatch = (): Promise<void> =>
    writeFiles(batch.splice(0), ({ path, count }, problem) => {
      if (problem !== undefined) return warn({ path, message: problem });
      report(`${nativePath(path)}: ${formatCount(count, 'replacement')}`);
      files++;
      replacements += count;
    });
  const write = async ({ source, file, revision }: FileChange): Promise<void> => {
    if (file) batch.push({ file, content: revision.after, path: source.path, count: revision.count });
    const bytes = batch.reduce((sum, item) => sum + item.file.bytes.length + item.content.length, 0);
    if (batch.length >= BATCH_FILES || bytes >= BATCH_BYTES) await writeBatch();
  };

  // The plan for -q stops at the first file that matches, but every file must be edited.
  const wholePlan = { ...plan, maxFiles: settings.maxFiles };
  const { totals, leftOut } = await runReplace(wholePlan, { ...messages, warn, writes, apply: writes ? write : show });
  if (writes) {
    await writeBatch();
    report(`${formatCount(replacements, 'replacement')} in ${formatCount(files, 'file')}`);
  }
  const { ignored, otherLanguages } = leftOut;
  if (ignored + otherLanguages > 0) report(describeLeftOut({ ...NOTHING_LEFT_OUT, ignored, otherLanguages }));
  if (hasWarned) return EXIT_ERROR;
  return totals.sourcesSelected > 0 ? EXIT_FOUND : EXIT_NOT_FOUND;
}
