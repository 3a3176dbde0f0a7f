// Checks the library's own options, and makes the rest of a call into plain data. It runs in the caller's thread.
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { types } from 'node:util';
import { describeError, errorCode, OptionError } from '../base/errors.js';
import { fsPath } from '../base/os-string.js';
import type { MatchOptions, MemoryFile } from './options.js';
import type { Request } from './request.js';
import { takesFlag } from './settings.js';

const SEARCHER_CALLS = ['search', 'searchFiles', 'count', 'listFiles', 'replace'] as const;
/** Options that set the same thing. */
const RIVALS = [
  ['extendedRegexp', 'fixedStrings', 'basicRegexp', 'perlRegexp', 'syntax'],
  ['ignoreCase', 'smartCase'],
  ['ignoreBinary', 'text', 'binaryFiles'],
];

export interface Call extends Pick<Request, 'call' | 'replacement'> {
  readonly pattern?: unknown;
  readonly options?: MatchOptions;
}

export function check(condition: boolean, message: string): asserts condition {
  if (!condition) throw new OptionError(message);
}

export function checkIsObject(options: unknown): void {
  check(typeof options === 'object' && options !== null && !Array.isArray(options), 'the options must be an object');
}

/** Throws an `OptionError`. */
export function makeRequest({ call, pattern, replacement, options = {} }: Call): Request {
  checkIsObject(options);
  const { paths, cwd = '.', signal, onWarning, onSummary, input, ...flags } = options;
  check(signal === undefined || typeof signal?.addEventListener === 'function', 'signal must be an AbortSignal');
  check(onWarning === undefined || typeof onWarning === 'function', 'onWarning must be a function');
  check(onSummary === undefined || typeof onSummary === 'function', 'onSummary must be a function');
  check(onSummary === undefined || call !== 'buildIndex', 'buildIndex has no option "onSummary"');
  check(input === undefined || ['search', 'searchFiles', 'count'].includes(call), `${call} has no option "input"`);
  const isStream = Symbol.asyncIterator in Object(input);
  check(input === undefined || isContent(input) || isStream, 'input must be a string, a Uint8Array or a stream');
  // `files: true` is the flag --files.
  const files = Array.isArray(flags.files) ? flags.files.map(memoryFileOf) : undefined;
  if (files) delete flags.files;
  return {
    call,
    pattern: cloneable(pattern),
    paths: cloneable(paths),
    flags: Object.fromEntries(Object.entries(flags).map(([name, value]) => [name, cloneable(value)])),
    cwd: existingFolder(cwd, 'cwd'),
    input: input === undefined ? 'none' : typeof input === 'string' ? 'text' : 'bytes',
    files,
    replacement,
  };
}

/** Throws an `OptionError` for a name that no call of a searcher takes, or that belongs to one call alone. */
export function checkDefaults(defaults: object): void {
  for (const [name, value] of Object.entries(defaults)) {
    const isKnown = SEARCHER_CALLS.some((call) => takesDefault(call, name));
    check(isKnown || value === undefined, `createSearcher has no option "${name}"`);
  }
}

/** Adds the defaults that the call takes, where it has no value of its own for them or for a rival. */
export function withDefaults({ call, options = {} }: Call, defaults: MatchOptions = {}): MatchOptions {
  checkIsObject(options);
  const own = Object.entries(options).filter(([, value]) => value !== undefined);
  const overruled = RIVALS.filter((names) =>
    own.some(([name, value]) => value !== false && names.includes(name)),
  ).flat();
  if (own.some(([name]) => name === 'context')) overruled.push('beforeContext', 'afterContext');
  const taken = Object.entries(defaults).filter(([name]) => takesDefault(call, name) && !overruled.includes(name));
  return Object.fromEntries([...taken, ...own]);
}

function takesDefault(call: Request['call'], name: string): boolean {
  return ['cwd', 'onWarning', 'onSummary'].includes(name) || (name !== 'files' && takesFlag(call, name));
}

/** Returns the folder's absolute path. */
export function existingFolder(folder: unknown, option: string): string {
  check(typeof folder === 'string', `${option} must be a string`);
  try {
    const path = resolve(folder);
    if (statSync(fsPath(path)).isDirectory()) return path;
  } catch (error) {
    // Node's permission model may let a program read some files of a folder, and not the folder.
    if (errorCode(error) === 'ERR_ACCESS_DENIED') return resolve(folder);
    if (errorCode(error) !== 'ENOENT') throw new OptionError(`${option}: ${folder}: ${describeError(error)}`);
  }
  throw new OptionError(`${option}: there is no folder ${folder}`);
}

export function isContent(value: unknown): value is string | Uint8Array {
  return typeof value === 'string' || types.isUint8Array(value);
}

function memoryFileOf(file: unknown, index: number): MemoryFile {
  const { path, content } = Object(file) as Record<string, unknown>;
  check(typeof path === 'string' && path !== '', `files[${index}].path must be a string that is not empty`);
  check(isContent(content), `files[${index}].content must be a string or a Uint8Array`);
  return { path, content };
}

/** A value such as a function cannot be sent to a thread. It becomes null, for which the thread reports a bad option. */
function cloneable(value: unknown): unknown {
  const item = (one: unknown): unknown => {
    if (types.isDate(one)) return one.toJSON();
    return types.isRegExp(one) || ['string', 'number', 'boolean', 'undefined'].includes(typeof one) ? one : null;
  };
  return Array.isArray(value) ? value.map(item) : item(value);
}
