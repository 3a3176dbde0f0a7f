import { InputError, LimitError } from '../../base/errors.js';

export function truncated(): InputError {
  return new InputError('truncated: the data ends too early');
}

export function corrupt(format: string, cause: string): InputError {
  return new InputError(`corrupt ${format} data: ${cause}`);
}

export function encrypted(): InputError {
  return new InputError('encrypted, so it cannot be searched');
}

export function unsupported(what: string): InputError {
  return new InputError(`${what} is not supported`);
}

export function tooLarge(what: string, limit: number): LimitError {
  return new LimitError(`${what} is larger than the limit of ${limit / 2 ** 20} MiB`);
}

export function noText(): InputError {
  return new InputError('it holds no text, only pictures or empty pages');
}

/** For a wrong magic number at `position` in a file that is a series of compressed streams. */
export function wrongMagic(format: string, position: number): InputError {
  return corrupt(format, position === 0 ? 'bad header' : 'other data follows its end');
}
