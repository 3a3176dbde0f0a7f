// Messages in the form that ripgrep's clients look for.
import { constants } from 'node:os';
import { getSystemErrorMap } from 'node:util';
import type { PatternError, Warning } from '../../../base/errors.js';
import { displayName } from '../../../input/receiver.js';
import type { Invocation } from '../../invocation.js';
import { escapeControls, writeError } from '../../messages.js';

/** The C library's words, where Node's differ by more than a capital. */
const SYSTEM_WORDS: Readonly<Record<string, string>> = {
  EISDIR: 'Is a directory',
  ELOOP: 'Too many levels of symbolic links',
  ENAMETOOLONG: 'File name too long',
  EIO: 'Input/output error',
};

const HINTS: readonly (readonly [cause: RegExp, hint: string])[] = [
  [
    /backreferences|look-around/,
    'Consider enabling PCRE2 with the --pcre2 flag, which has look-around and back-references.',
  ],
  [
    /^the literal .* is not allowed/,
    'Consider enabling multiline mode with the --multiline flag (-U), in which a match may hold a newline.',
  ],
  [
    /impossible to match/,
    'Consider enabling text mode with the --text flag (-a). Without it, a NUL ends the search of a file.',
  ],
];

/** Adds `(os error 2)` or the like to a message that ends in a system error. */
export function withErrorNumber(message: string): string {
  const [, head, cause] = /^(.*: |)(.*)$/s.exec(message) ?? [];
  const numbers: Readonly<Record<string, number | undefined>> = constants.errno;
  for (const [code, words] of getSystemErrorMap().values()) {
    if (words !== cause.toLowerCase() || numbers[code] === undefined) continue;
    return `${head}${SYSTEM_WORDS[code] ?? cause} (os error ${numbers[code]})`;
  }
  return message;
}

/** A message of several lines on standard error, after the program's name. */
export function printLines(invocation: Invocation, lines: readonly string[]): void {
  writeError(invocation, `${invocation.program}: ${lines.map(escapeControls).join('\n')}\n`);
}

export function describeWarning(warning: Warning): string[] {
  const [first, ...rest] = withErrorNumber(warning.message).split('\n');
  return [warning.path ? `${displayName(warning)}: ${first}` : first, ...rest];
}

/** The pattern, with a row of carets under the mistake. */
function markedPattern({ pattern, position, length = 1 }: PatternError & { length?: number }): string[] {
  const lineStart = pattern.slice(0, position).lastIndexOf('\n') + 1;
  const lineEnd = `${pattern}\n`.indexOf('\n', position);
  const widthOf = (from: number, to: number): number => [...pattern.slice(from, to)].length;
  const carets = '^'.repeat(Math.max(1, widthOf(position, Math.min(lineEnd, position + length))));
  const marked = `${pattern.slice(0, lineEnd)}\n${' '.repeat(widthOf(lineStart, position))}${carets}${pattern.slice(lineEnd)}`;
  return marked.split('\n').map((line) => `    ${line}`);
}

/** The lines of the message for a pattern that Rust's engine refuses. */
export function describeRustError(error: PatternError): string[] {
  const hint = HINTS.find(([cause]) => cause.test(error.message));
  const isSyntaxError = hint === undefined || hint === HINTS[0];
  const lines = isSyntaxError
    ? ['regex parse error:', ...markedPattern(error), `error: ${error.message}`]
    : [error.message];
  return hint ? [...lines, '', hint[1]] : lines;
}

export function describePerlError({ position, message }: PatternError): string[] {
  return [`PCRE2: error compiling pattern at offset ${position}: ${message}`];
}
