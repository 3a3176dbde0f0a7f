import { bytesOf } from '../base/os-string.js';
import { printable } from '../output/names.js';
import { EXIT_FOUND, type Invocation } from './invocation.js';

/** Control characters as `\x1b` and the like, so that a file name cannot send commands to the terminal. */
export function escapeControls(text: string): string {
  return printable(text, { toTerminal: true });
}

/** Writes to standard error. */
export function writeError({ errors }: Invocation, text: string): void {
  try {
    errors.write(bytesOf(text));
  } catch {
    // There is nowhere left to report this failure.
  }
}

/** One line on standard error, after the program's name. */
export function printMessage(invocation: Invocation, message: string): void {
  writeError(invocation, `${invocation.program}: ${escapeControls(message)}\n`);
}

/** Prints text such as the help on standard output, and returns the exit status for success. */
export function printResult({ output }: Invocation, text: string): number {
  output.write(bytesOf(text));
  return EXIT_FOUND;
}
