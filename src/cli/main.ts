// The command line. This module describes the process as an `Invocation`, and `command.ts` picks the command to run:
// `ugrep.ts`, a dialect in `dialects/`, or the indexer. `ugrep.ts` applies the configs (`config/`) and the arguments
// to the settings, answers --help (`help/`) or makes a plan, and `search.ts` runs the plan and returns the exit
// status.
import { basename } from 'node:path';
import { CHECKS_BOUNDS_FLAG, IS_ADDRESS_SPACE_SCARCE } from '../kernel/address-space.js';
import { DIALECT_NAMES } from '../options/table/commands.js';
import { runCommand } from './command.js';
import { EXIT_ERROR } from './invocation.js';
import { processInvocation } from './process-invocation.js';

/** Runs this process as one of the package's commands, unless it was called through a link with a dialect's name. */
export function main(command: string): void {
  const calledAs = basename(process.argv[1]);
  const program = DIALECT_NAMES.find((name) => name === calledAs) ?? command;
  // If the event loop empties before the search has ended, the process must not report success.
  process.exitCode = EXIT_ERROR;
  const finished = needsRestart()
    ? import('./restart.js').then(({ restart }) => restart())
    : runCommand(processInvocation(program));
  // Output is written synchronously, so exiting at once loses nothing and skips Node's clean-up.
  void finished.then((status) => process.exit(status));
}

function needsRestart(): boolean {
  if (!IS_ADDRESS_SPACE_SCARCE || process.execArgv.includes(CHECKS_BOUNDS_FLAG)) return false;
  return process.allowedNodeEnvironmentFlags.has(CHECKS_BOUNDS_FLAG);
}
