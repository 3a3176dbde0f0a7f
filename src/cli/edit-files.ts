// Runs --diff and --write: prints or writes each change that `replace/run.ts` plans, and reports the totals.
import type { Settings } from '../options/settings.js';
import { type FileChange, runReplace } from '../replace/run.js';
import { unifiedDiff } from '../replace/unified-diff.js';
import { writeFile } from '../replace/write-file.js';
import type { Plan } from '../schedule/plan.js';
import { formatCount } from './amounts.js';
import { EXIT_FOUND, EXIT_NOT_FOUND, EXIT_ERROR, type Invocation } from './invocation.js';
import { printMessage } from './messages.js';
import { messageHooks } from './search.js';

const DIFF_COLORS = { file: '1', hunk: '36', removed: '31', added: '32' };
const COLOR_END = Buffer.from('\x1b[m');
const NEWLINE = Buffer.from('\n');
const PIECES_PER_WRITE = 4096;

export async function editFiles(plan: Plan, settings: Settings, invocation: Invocation): Promise<number> {
  const writes = settings.edit === 'write';
  const show = (change: FileChange): void => {
    if (!settings.quiet) printDiff(change, plan.output.colors !== undefined, invocation);
  };
  const write = ({ file, revision }: FileChange): Promise<void> => writeFile(file, revision.after);
  // The plan for -q stops at the first file that matches, but every file must be edited.
  const wholePlan = { ...plan, maxFiles: settings.maxFiles };
  const result = await runReplace(wholePlan, { ...messageHooks(settings, invocation), apply: writes ? write : show });
  if (writes && !settings.quiet) {
    printMessage(
      invocation,
      `${formatCount(result.replacements, 'replacement')} in ${formatCount(result.filesChanged, 'file')}`,
    );
  }
  if (result.warnings > 0) return EXIT_ERROR;
  return result.filesMatched > 0 ? EXIT_FOUND : EXIT_NOT_FOUND;
}

function printDiff({ path, revision }: FileChange, isColored: boolean, { output }: Invocation): void {
  const pieces: Buffer[] = [];
  for (const { kind, bytes } of unifiedDiff(path, revision)) {
    if (isColored && kind !== 'context') pieces.push(Buffer.from(`\x1b[${DIFF_COLORS[kind]}m`), bytes, COLOR_END);
    else pieces.push(bytes);
    if (pieces.push(NEWLINE) >= PIECES_PER_WRITE) output.write(Buffer.concat(pieces.splice(0)));
  }
  output.write(Buffer.concat(pieces));
}
