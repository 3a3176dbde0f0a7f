// The errors that users see. Like the rest of `base` (UTF-8 decoding in `utf8.ts`, file names in `os-string.ts`), this
// is used by every layer and depends on none.

/** An error whose message is written for the user. Any other error is a bug in this package. */
export class SearchError extends Error {
  override name = 'SearchError';
}

/** An option, or a combination of options, that makes no sense. */
export class OptionError extends SearchError {
  override name = 'OptionError';
}

/** A pattern that cannot be parsed, or uses something that is not supported. */
export class PatternError extends SearchError {
  override name = 'PatternError';
  readonly pattern: string;
  /** The index of the mistake in `pattern`. */
  readonly position: number;

  constructor(message: string, pattern: string, position: number) {
    super(message);
    this.pattern = pattern;
    this.position = position;
  }
}

/** Input that cannot be read as what it claims to be, such as a truncated archive. */
export class InputError extends SearchError {
  override name = 'InputError';
}

/** A documented limit on size or effort was passed. */
export class LimitError extends SearchError {
  override name = 'LimitError';
}

/** A problem with one input that does not stop the search. It is plain data, so that threads can exchange it. */
export interface Warning {
  readonly path: string;
  /** The way to the input, if it lies inside the archive at `path`. */
  readonly members?: readonly string[];
  readonly message: string;
}

/** Jest runs code in a context of its own, where Node's errors are no instances of `Error`. */
function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]';
}

/** The `ENOENT`-like code of a system error. */
export function errorCode(error: unknown): string | undefined {
  return isError(error) && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** The cause of an error in a few words: for a system error, without the code, call and path that Node adds. */
export function describeError(error: unknown): string {
  if (!isError(error)) return String(error);
  const cause = /^E[A-Z0-9]+: (.+?), \w+/.exec(error.message)?.[1];
  return cause === undefined ? error.message : cause[0].toUpperCase() + cause.slice(1);
}
