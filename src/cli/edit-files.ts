// Runs --diff and --write: prints or writes each change that `replace/run.ts` plans, and reports the totals.
import { setImmediate } from 'node:timers/promises';
import { describeError, InputError } from '../base/errors.js';
import type { Settings } from '../options/settings.js';
import { type FileChange, runReplace } from '../replace/run.js';
import { overwrite } from '../replace/stored-file.js';
import { unifiedDiff } from '../replace/unified-diff.js';
import type { Plan } from '../schedule/plan.js';
import { formatCount } from './amounts.js';
import { EXIT_FOUND, EXIT_NOT_FOUND, EXIT_ERROR, type Invocation } from './invocation.js';
import { printMessage } from './messages.js';
import { messageHooks } from './search.js';

const DIFF_COLORS = { file: '1', hunk: '36', removed: '31', added: '32' };
const COLOR_END = Buffer.from('\x1b[m');
const NEWLINE = Buffer.from('\n');
const PIECES_PER_WRITE = 4096;
const STOPPING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export async function editFiles(plan: Plan, settings: Settings, invocation: Invocation): Promise<number> {
  const writes = settings.edit === 'write';
  const show = (change: FileChange): void => {
    if (!settings.quiet) printDiff(change, plan.output.colors !== undefined, invocation);
  };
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

/** Delays CTRL-C and other stopping signals until the file is written, so that no temporary file is left behind. */
async function write({ file, revision }: FileChange): Promise<void> {
  let received: NodeJS.Signals | undefined;
  const record = (signal: NodeJS.Signals): void => void (received = signal);
  for (const signal of STOPPING_SIGNALS) process.on(signal, record);
  try {
    overwrite(file, revision.after);
  } catch (error) {
    throw new InputError(describeError(error));
  } finally {
    // Node runs signal handlers only between turns of the event loop, so let one whole turn pass.
    await setImmediate();
    await setImmediate();
    for (const signal of STOPPING_SIGNALS) process.off(signal, record);
    if (received) process.kill(process.pid, received);
  }
}
