import { bytesOf } from '../base/os-string.js';
import { EXIT_FOUND, type Invocation } from './invocation.js';

/** Control characters as `\x1b` and the like, so that a name in a message cannot drive the terminal. */
export function visible(text: string): string {
  return text.replace(/[\0-\x1f\x7f-\x9f]/g, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** Writes to standard error, whose own failure there is nowhere to report. */
export function writeError({ errors }: Invocation, text: string): void {
  try {
    errors.write(bytesOf(text));
  } catch {
    // The exit status still tells.
  }
}

/** One line on standard error, after the program's name. */
export function complain(invocation: Invocation, message: string): void {
  writeError(invocation, `${invocation.program}: ${visible(message)}\n`);
}

/** Prints what a command was asked for instead of a search, and returns the exit status. */
export function answer({ output }: Invocation, text: string): number {
  output.write(bytesOf(text));
  return EXIT_FOUND;
}
