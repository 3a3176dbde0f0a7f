import { OptionError } from '../base/errors.js';
import { defaultSettings, type Settings } from '../options/settings.js';
import { setOption } from '../options/table.js';
import type { FileOptions } from './options.js';
import type { Flags, Request } from './request.js';

type FlagScope = Request['call'] | 'all' | 'matching';

/** Which calls take each flag. They are applied in this order, so the order of an object's keys means nothing. */
// prettier-ignore
const FLAG_SCOPES: { readonly [Name in keyof Flags]-?: Name extends keyof FileOptions ? 'all' : FlagScope } = {
  recursive: 'all', dereferenceRecursive: 'all', dereferenceFiles: 'all', noDereference: 'all', depth: 'all',
  minDepth: 'all', maxDepth: 'all', directories: 'all', devices: 'all', from: 'all', includeFs: 'all', excludeFs: 'all',
  sort: 'all', fileType: 'all', fileExtension: 'all', glob: 'all', iglob: 'all', globIgnoreCase: 'all', include: 'all',
  exclude: 'all', includeDir: 'all', excludeDir: 'all', includeFrom: 'all', excludeFrom: 'all', fileMagic: 'all',
  ignoreFiles: 'all', noIgnoreParent: 'all', hidden: 'all', minSize: 'all', maxSize: 'all', maxFiles: 'all',

  regexp: 'matching', file: 'matching', not: 'matching', negRegexp: 'matching', and: 'matching', andnot: 'matching',
  bool: 'matching', files: 'matching', boolFiles: 'matching', extendedRegexp: 'matching', fixedStrings: 'matching',
  basicRegexp: 'matching', perlRegexp: 'matching', syntax: 'matching', smartCase: 'matching', ignoreCase: 'matching',
  wordRegexp: 'matching', lineRegexp: 'matching', invertMatch: 'matching', ascii: 'matching', empty: 'matching',
  dotall: 'matching', freeSpace: 'matching', fuzzy: 'matching', bestMatch: 'matching', minCount: 'matching',
  maxCount: 'matching', range: 'matching', minLine: 'matching', maxLine: 'matching', decompress: 'matching',
  zmax: 'matching', filter: 'matching', filterMagicLabel: 'matching', encoding: 'matching', nullData: 'matching',
  ignoreBinary: 'matching', text: 'matching', binaryFiles: 'matching', label: 'matching', index: 'matching',
  jobs: 'matching', documents: 'matching',

  context: 'search', beforeContext: 'search', afterContext: 'search', filesWithoutMatch: 'searchFiles',
  onlyMatching: 'count', place: 'search',
};

/** On the command line `-` is standard input, which the library must not read, so it is taken as a file name. */
const FLAGS_THAT_READ_FILES = ['file', 'from', 'includeFrom', 'excludeFrom'];

/** Checks a request, and turns it into the settings that the same flags would give. Throws an `OptionError`. */
export function settingsOf(request: Request): Settings {
  const { call, flags, input } = request;
  for (const [name, value] of Object.entries(flags)) if (value !== undefined) checkName(name, call);
  const settings = defaultSettings();
  settings.label = '(input)';
  settings.count = call === 'count';
  if (call === 'searchFiles') settings.list = 'files-with-matches';
  if (flags.recursive !== false) setOption(settings, 'recursive', true);
  if (flags.sort !== false) setOption(settings, 'sort', true);
  if (input === 'text') Object.assign(settings, { encoding: 'UTF-8', binaryFiles: 'text' });

  const patterns = call === 'listFiles' ? [''] : stringsOf(request.pattern, 'the pattern');
  for (const pattern of patterns) setOption(settings, 'regexp', pattern);
  for (const name of Object.keys(FLAG_SCOPES)) applyFlag(settings, name, flags[name]);
  settings.paths = pathsOf(request, settings);
  return settings;
}

function checkName(name: string, call: Request['call']): void {
  const scope = Object.hasOwn(FLAG_SCOPES, name) ? FLAG_SCOPES[name as keyof Flags] : undefined;
  if (scope === 'all' || scope === call || (scope === 'matching' && call !== 'listFiles')) return;
  throw new OptionError(`${call} has no option "${name}"`);
}

function applyFlag(settings: Settings, name: string, given: unknown): void {
  if (given === undefined || given === false) return;
  // The command has no flag for this: it is what `ug+` adds to `ug`.
  if (name === 'documents') {
    if (given !== true) throw new OptionError('documents must be a boolean');
    settings.documents = true;
    return;
  }
  const flag = name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  for (const value of Array.isArray(given) ? (given as unknown[]) : [given]) {
    if (typeof value !== 'string' && typeof value !== 'number' && value !== true) {
      throw new OptionError(`${name} must be a string, a number, a boolean or an array of strings`);
    }
    try {
      setOption(settings, flag, FLAGS_THAT_READ_FILES.includes(name) && value === '-' ? './-' : value);
    } catch (error) {
      throw error instanceof OptionError ? new OptionError(error.message.replace(`--${flag}`, name)) : error;
    }
  }
}

function pathsOf({ paths, input }: Request, { pathLists }: Settings): string[] {
  if (paths === undefined && input !== 'none') return ['-'];
  if (paths === undefined) return pathLists.length > 0 ? [] : ['.'];
  const given = stringsOf(paths, 'paths');
  if (input !== 'none' && !given.includes('-')) throw new OptionError('paths must hold "-" to stand for input');
  // The empty string is dropped later. It keeps an empty list from meaning the working directory.
  return ['', ...given];
}

function stringsOf(value: unknown, what: string): string[] {
  const list: unknown[] = Array.isArray(value) ? value : [value];
  if (list.every((item) => typeof item === 'string')) return list;
  throw new OptionError(`${what} must be a string or an array of strings`);
}
