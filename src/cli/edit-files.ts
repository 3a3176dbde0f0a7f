// Runs --diff and --write: prints or writes each change that `replace/run.ts` plans, and reports what was done.
import { NOTHING_LEFT_OUT } from '../base/left-out.js';
import type { Settings } from '../options/settings.js';
import { nativePath } from '../base/location.js';
import { type FileChange, runReplace } from '../replace/run.js';
import { diffPrinter } from '../replace/unified-diff.js';
import { type Write, writeFiles } from '../replace/write-file.js';
import type { SearchHooks } from '../schedule/hooks.js';
import type { Plan } from '../schedule/plan.js';
import { formatCount } from '../output/amounts.js';
import { EXIT_FOUND, EXIT_NOT_FOUND, EXIT_ERROR, type Invocation } from './invocation.js';
import { describeLeftOut } from '../output/left-out.js';
import { printMessage } from './messages.js';
import { messageHooks } from './search.js';

interface ChangeWriter {
  readonly add: (change: FileChange) => Promise<void>;
  readonly finish: () => Promise<void>;
}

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
  const diffOf = diffPrinter(plan.output.colors !== undefined);
  const show = ({ path, revision }: FileChange): void => {
    if (!settings.quiet) for (const piece of diffOf(path, revision)) invocation.output.write(piece);
  };
  const writer = changeWriter(warn, report);
  // The plan for -q stops at the first file that matches, but every file must be edited.
  const wholePlan = { ...plan, maxFiles: settings.maxFiles };
  const { totals, leftOut } = await runReplace(wholePlan, {
    ...messages,
    warn,
    writes,
    apply: writes ? writer.add : show,
  });
  if (writes) await writer.finish();
  const { ignored, otherLanguages } = leftOut;
  if (ignored + otherLanguages > 0) report(describeLeftOut({ ...NOTHING_LEFT_OUT, ignored, otherLanguages }));
  if (hasWarned) return EXIT_ERROR;
  return totals.sourcesSelected > 0 ? EXIT_FOUND : EXIT_NOT_FOUND;
}

/** Writes changes in batches, and reports each file and the totals. */
function changeWriter(warn: SearchHooks['warn'], report: (message: string) => void): ChangeWriter {
  const batch: (Write & { readonly path: string; readonly count: number })[] = [];
  let [files, replacements] = [0, 0];
  const writeBatch = (): Promise<void> =>
    writeFiles(batch.splice(0), ({ path, count }, problem) => {
      if (problem !== undefined) return warn({ path, message: problem });
      report(`${nativePath(path)}: ${formatCount(count, 'replacement')}`);
      files++;
      replacements += count;
    });
  return {
    async add({ source, file, revision }) {
      if (file) batch.push({ file, content: revision.after, path: source.path, count: revision.count });
      const bytes = batch.reduce((sum, write) => sum + write.file.bytes.length + write.content.length, 0);
      if (batch.length >= BATCH_FILES || bytes >= BATCH_BYTES) await writeBatch();
    },
    async finish() {
      await writeBatch();
      report(`${formatCount(replacements, 'replacement')} in ${formatCount(files, 'file')}`);
    },
  };
}
