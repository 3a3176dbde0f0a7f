// Reports the error that ends a command. It is loaded only when there is one.
import { describeError, PatternError, SearchError } from '../base/errors.js';
import type { Invocation } from './invocation.js';
import { printMessage, escapeControls, writeError } from './messages.js';

/** How many characters of a pattern are shown on each side of an error. */
const MARGIN = 36;

/** The part of the pattern around the error, with a `^` under its position. */
async function patternExcerpt({ pattern, position }: PatternError): Promise<string> {
  const { default: stringWidth } = await import('string-width');
  const start = pattern.slice(0, position).lastIndexOf('\n') + 1;
  const before = [...pattern.slice(start, position)];
  const after = [...pattern.slice(position).split('\n', 1)[0]];
  const head = escapeControls((before.length > MARGIN ? '...' : '') + before.slice(-MARGIN).join(''));
  const tail = escapeControls(after.slice(0, MARGIN).join('') + (after.length > MARGIN ? '...' : ''));
  return `    ${head}${tail}\n    ${' '.repeat(stringWidth(head))}^\n`;
}

export async function reportFailure(invocation: Invocation, error: unknown): Promise<void> {
  const isExpected = error instanceof SearchError || (error instanceof Error && 'syscall' in error);
  printMessage(invocation, `${isExpected ? '' : 'internal error: '}${describeError(error)}`);
  if (error instanceof PatternError) writeError(invocation, await patternExcerpt(error));
}
