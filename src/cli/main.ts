import path from 'node:path';
import { DIALECT_NAMES } from '../options/table/commands.js';
import { runCommand } from './command.js';
import { EXIT_TROUBLE } from './invocation.js';
import { processInvocation } from './process-invocation.js';

/** Runs this process as one of the package's commands, unless it was called through a link with a dialect's name. */
export function main(command: string): void {
  const calledAs = path.basename(process.argv[1]);
  const program = DIALECT_NAMES.find((name) => name === calledAs) ?? command;
  // If the event loop ever ran dry before the search ended, that must not look like success.
  process.exitCode = EXIT_TROUBLE;
  // All output has been written by then, and taking the heap apart would only cost time.
  void runCommand(processInvocation(program)).then((status) => process.exit(status));
}
