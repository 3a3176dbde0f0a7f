// --diff and --write.
import { setImmediate } from 'node:timers/promises';
import { describeError, InputError } from '../base/errors.js';
import type { Settings } from '../options/settings.js';
import { type FileChange, runReplace } from '../replace/run.js';
import { overwrite } from '../replace/stored-file.js';
import { unifiedDiff } from '../replace/unified-diff.js';
import type { Plan } from '../schedule/plan.js';
import { counted } from './amounts.js';
import { EXIT_FOUND, EXIT_NOT_FOUND, EXIT_TROUBLE, type Invocation } from './invocation.js';
import { complain } from './messages.js';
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
  // -q would end the search at the first file.
  const wholePlan = { ...plan, maxFiles: settings.maxFiles };
  const result = await runReplace(wholePlan, { ...messageHooks(settings, invocation), apply: writes ? write : show });
  if (writes && !settings.quiet) {
    complain(invocation, `${counted(result.replacements, 'replacement')} in ${counted(result.filesChanged, 'file')}`);
  }
  if (result.warnings > 0) return EXIT_TROUBLE;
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

/** A signal waits until the file is done, so that it leaves no temporary file behind. */
async function write({ file, revision }: FileChange): Promise<void> {
  let received: NodeJS.Signals | undefined;
  const note = (signal: NodeJS.Signals): void => void (received = signal);
  for (const signal of STOPPING_SIGNALS) process.on(signal, note);
  try {
    overwrite(file, revision.after);
  } catch (error) {
    throw new InputError(describeError(error));
  } finally {
    // Signals are heard between two turns of the event loop.
    await setImmediate();
    await setImmediate();
    for (const signal of STOPPING_SIGNALS) process.off(signal, note);
    if (received) process.kill(process.pid, received);
  }
}
