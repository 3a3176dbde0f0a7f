import { OptionError } from '../base/errors.js';
import { defaultIndexerSettings, type IndexerSettings } from '../options/indexer-table.js';
import { defaultSettings, type Settings } from '../options/settings.js';
import { setOption } from '../options/table.js';
import type { IndexOptions } from './index-options.js';
import type { FileOptions } from './options.js';
import type { RegExpTerms } from './regexp-terms.js';
import type { Flags, Request } from './request.js';

/** `all` is every call that walks as a search does, and `matching` each of those that has a pattern. */
type FlagScope = Request['call'] | 'all' | 'matching';

/** Which calls take each flag. They are applied in this order, so the order of an object's keys means nothing. */
// prettier-ignore
const FLAG_SCOPES: { readonly [Name in keyof Flags]-?: Name extends keyof Omit<FileOptions, 'files'> ? 'all' : FlagScope } = {
  recursive: 'all', dereferenceRecursive: 'all', dereferenceFiles: 'all', noDereference: 'all', depth: 'all',
  minDepth: 'all', maxDepth: 'all', directories: 'all', devices: 'all', from: 'all', includeFs: 'all', excludeFs: 'all',
  sort: 'all', fileType: 'all', fileExtension: 'all', glob: 'all', iglob: 'all', globIgnoreCase: 'all', include: 'all',
  exclude: 'all', includeDir: 'all', excludeDir: 'all', includeFrom: 'all', excludeFrom: 'all', fileMagic: 'all',
  ignoreFiles: 'all', noIgnoreParent: 'all', hidden: 'all', minSize: 'all', maxSize: 'all', maxFiles: 'all',
  newer: 'all', older: 'all', tracked: 'all', changed: 'all', rev: 'all',

  regexp: 'matching', file: 'matching', not: 'matching', negRegexp: 'matching', and: 'matching', andnot: 'matching',
  bool: 'matching', files: 'matching', boolFiles: 'matching', extendedRegexp: 'matching', fixedStrings: 'matching',
  basicRegexp: 'matching', perlRegexp: 'matching', syntax: 'matching', smartCase: 'matching', ignoreCase: 'matching',
  wordRegexp: 'matching', lineRegexp: 'matching', invertMatch: 'matching', ascii: 'matching', empty: 'matching',
  dotall: 'matching', freeSpace: 'matching', fuzzy: 'matching', bestMatch: 'matching', minCount: 'matching',
  maxCount: 'matching', range: 'matching', minLine: 'matching', maxLine: 'matching', decompress: 'matching',
  zmax: 'matching', filter: 'matching', filterMagicLabel: 'matching', encoding: 'matching', nullData: 'matching',
  ignoreBinary: 'matching', text: 'matching', binaryFiles: 'matching', label: 'matching', index: 'matching',
  jobs: 'matching', documents: 'matching', maxTotal: 'matching', normalize: 'matching', ignoreAccents: 'matching',
  keepCase: 'matching', in: 'matching', definitions: 'matching',

  context: 'search', beforeContext: 'search', afterContext: 'search', filesWithoutMatch: 'searchFiles',
  onlyMatching: 'count', place: 'search', showFunction: 'search', functionContext: 'search', maxColumns: 'search',
  accuracy: 'buildIndex', force: 'buildIndex', check: 'buildIndex',
};

// prettier-ignore
const INDEXER_FLAGS: readonly string[] = [
  'hidden', 'ignoreFiles', 'dereferenceFiles', 'ignoreBinary', 'decompress', 'zmax', 'jobs', 'accuracy', 'force', 'check',
] satisfies (keyof IndexOptions)[];
const NOT_FOR_REPLACE: readonly string[] = ['label', 'invertMatch', 'rev'];
const GIT_FLAGS: readonly string[] = ['tracked', 'changed', 'rev'];
const PATTERN_FLAGS: readonly string[] = ['regexp', 'not', 'negRegexp', 'and', 'andnot'];
/** These are no flags of the search command, so the code that needs them reads them. Each has its type here. */
const OWN_OPTIONS: Partial<Record<string, string>> = {
  documents: 'boolean',
  force: 'boolean',
  check: 'boolean',
  accuracy: 'number',
  maxColumns: 'number',
};

const BAD_PATHS = 'paths must be a string or an array of strings';

/** On the command line `-` is standard input, which the library must not read, so it is taken as a file name. */
const FLAGS_THAT_READ_FILES = ['file', 'from', 'includeFrom', 'excludeFrom'];

/** Checks a request, and turns it into the settings that the same flags would give. Throws an `OptionError`. */
export function settingsOf(request: Request, regExps: RegExpTerms): Settings {
  const { call, flags, input, replacement } = request;
  checkNames(request);
  checkRange(flags, 'maxColumns', 1, Infinity);
  const settings = defaultSettings();
  settings.label = '(input)';
  settings.count = call === 'count';
  settings.documents = flags.documents === true;
  if (call === 'searchFiles') settings.list = 'files-with-matches';
  if (flags.recursive !== false) setOption(settings, 'recursive', true);
  // On the command line these imply -r.
  else if (GIT_FLAGS.some((name) => flags[name])) setOption(settings, 'max-depth', 1);
  if (flags.sort !== false) setOption(settings, 'sort', true);
  if (input === 'text') Object.assign(settings, { encoding: 'UTF-8', binaryFiles: 'text' });
  if (replacement) {
    settings.edit = replacement.writes ? 'write' : 'diff';
    setOption(settings, 'replace-text', replacement.text ?? '');
    // Files in memory count as named.
    if (flags.ignoreFiles !== false && (!request.files || request.paths)) setOption(settings, 'ignore-files', true);
  }

  const pattern = call === 'listFiles' ? '' : regExps.withPlaceholders(request.pattern);
  for (const text of stringsOf(pattern, 'the pattern must be a string, a RegExp or an array of them')) {
    setOption(settings, 'regexp', text);
  }
  for (const name of Object.keys(FLAG_SCOPES)) {
    applyFlag(settings, name, PATTERN_FLAGS.includes(name) ? regExps.withPlaceholders(flags[name]) : flags[name]);
  }
  settings.paths = pathsOf(request, settings);
  return settings;
}

/** As `settingsOf`, for `buildIndex`. */
export function indexerSettingsOf(request: Request): IndexerSettings {
  const { flags, paths = '.' } = request;
  checkNames(request);
  checkRange(flags, 'accuracy', 0, 9);
  const settings = defaultIndexerSettings();
  for (const name of INDEXER_FLAGS) applyFlag(settings, name, flags[name]);
  return {
    ...settings,
    action: flags.check ? 'check' : 'update',
    accuracy: Number(flags.accuracy ?? settings.accuracy),
    force: flags.force === true,
    paths: stringsOf(paths, BAD_PATHS),
  };
}

function checkNames({ call, flags, files }: Request): void {
  if (files && call === 'buildIndex') throw new OptionError('buildIndex has no option "files"');
  for (const [name, value] of Object.entries(flags)) {
    if (value === undefined) continue;
    if (!takesFlag(call, name)) throw new OptionError(`${call} has no option "${name}"`);
    if (files && value && GIT_FLAGS.includes(name)) throw new OptionError(`files cannot go with ${name}`);
    const type = OWN_OPTIONS[name];
    if (type !== undefined && typeof value !== type) throw new OptionError(`${name} must be a ${type}`);
  }
}

export function takesFlag(call: Request['call'], name: string): boolean {
  if (call === 'buildIndex') return INDEXER_FLAGS.includes(name);
  if (call === 'replace' && NOT_FOR_REPLACE.includes(name)) return false;
  const scope = Object.hasOwn(FLAG_SCOPES, name) ? FLAG_SCOPES[name as keyof Flags] : undefined;
  return scope === 'all' || scope === call || (scope === 'matching' && call !== 'listFiles');
}

function checkRange(flags: Request['flags'], name: string, least: number, most: number): void {
  const value = Number(flags[name] ?? least);
  if (value >= least && value <= most && Math.trunc(value) === value) return;
  throw new OptionError(`${name} must be a whole number from ${least}${most < Infinity ? ` to ${most}` : ''}`);
}

function applyFlag(settings: Settings, name: string, given: unknown): void {
  if (given === undefined || given === false || name in OWN_OPTIONS) return;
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

function pathsOf({ paths, input, files }: Request, { pathLists }: Settings): string[] {
  if (files && input !== 'none' && paths === undefined)
    throw new OptionError('files cannot go with input, unless paths has both');
  if (paths === undefined && input !== 'none') return ['-'];
  if (paths === undefined) return pathLists.length > 0 ? [] : ['.'];
  const given = stringsOf(paths, BAD_PATHS);
  if (input !== 'none' && !given.includes('-')) throw new OptionError('paths must hold "-" to stand for input');
  // The empty string is dropped later. It keeps an empty list from meaning the working directory.
  return ['', ...given];
}

function stringsOf(value: unknown, complaint: string): string[] {
  const list: unknown[] = Array.isArray(value) ? value : [value];
  if (list.every((item) => typeof item === 'string')) return list;
  throw new OptionError(complaint);
}
