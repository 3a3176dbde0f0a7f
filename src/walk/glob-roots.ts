// Expands a FILE operand that is a glob. The `fast-glob` package finds the candidates in a listing, and a `Glob` decides.
// The package is given only plain names and stars, since it reads much else differently, or backtracks on it.
import { parse, resolve } from 'node:path';
import fastGlob from 'fast-glob';
import { describeError, errorCode, InputError, type Warning } from '../base/errors.js';
import { baseName, ignoringSystemErrors, withSlashes } from '../base/location.js';
import { getOrAdd } from '../base/memoized.js';
import { bytesOf } from '../base/os-string.js';
import { IS_WINDOWS } from '../base/system.js';
import { expandBraces } from '../glob/braces.js';
import { Glob } from '../glob/glob.js';
import { GROUP } from '../glob/parse.js';
import { ListedEntry, type Listing } from './listing.js';
import { DiskListing } from './listings/disk-listing.js';
import { NameFilter } from './name-filter.js';
import type { Scope, ScopeLoader } from './rules/scope.js';
import type { WalkSpec } from './spec.js';
import { isInVersionControl, isVersionControlName } from './version-control.js';

type GlobListing = Pick<Listing, 'list' | 'stat' | 'lstat'>;

interface Search {
  readonly spec: WalkSpec;
  readonly listing: GlobListing;
  readonly warn: (warning: Warning) => void;
  readonly names: NameFilter;
}

interface Found {
  readonly path: string;
  readonly isFolder: boolean;
}

/** The globs that start in the same folder and end alike, so that one walk serves them all. */
interface Stage {
  /** The plain folders that come first. */
  readonly start: string;
  readonly globs: string[];
  /** From the first `/..`, `/.` or closing slash after a wildcard, which no listing shows. */
  readonly rest: string;
}

/** The package normalises its paths, so it gets this folder in place of the true one. */
const STAND_IN_FOLDER = resolve('/start');
/** The package's wildcards do not match these characters, so it is given lone surrogates in their place. */
const LINE_ENDS = '\n\r\u2028\u2029';
const PLACEHOLDERS = '\udc00\udc01\udc02\udc03';
const WILDCARD = new RegExp(`[*?[\\\\]|${GROUP.source}`);
const MAX_GLOBSTARS = 2;

/** The paths that a glob matches, in the order of a walk. If there are none, the glob stays, to be reported missing. */
export function expandGlob(
  glob: string,
  spec: WalkSpec,
  warn: Search['warn'],
  listing: GlobListing = new DiskListing(spec.cwd),
): string[] {
  // The glob itself is kept for names that hold braces.
  const globs = [...new Set([...expandBraces(glob), glob])].filter((text) => text !== '');
  const search = { spec, listing, warn, names: new NameFilter(spec) };
  const paths = inWalkOrder(find(search, '', globs)).map((path) => {
    // As a root, `-` would mean standard input.
    if (path === '-') return './-';
    return spec.trimDot ? path.replace(/^\.\/(?=[^-/])/, '') : path;
  });
  return paths.length === 0 ? [glob] : [...new Set(paths)];
}

/**
 * The listing as an edit's glob operands see it. What a wildcard finds was not named, so it keeps out of version control
 * folders and obeys the ignore rules.
 */
export function unignored(
  listing: Listing,
  loader: ScopeLoader | undefined,
  leftOut: { ignored: number },
): GlobListing {
  const scopes = new Map<string, Scope>();
  return {
    stat: (path) => listing.stat(path),
    lstat: (path) => listing.lstat(path),
    list(prefix) {
      const realPath = listing.realPath(prefix);
      if (realPath !== undefined && isInVersionControl(realPath)) return [];
      const entries = listing.list(prefix);
      const scope = loader?.scopeInside(scopes.get(prefix) ?? loader.scopeAbove(prefix), prefix, entries);
      return entries.filter((entry) => {
        const path = prefix + entry.name;
        if (isVersionControlName(entry.name)) return false;
        const inner = entry.isDirectory() ? scope?.enterFolder(path, entry.name) : undefined;
        const isIgnored = entry.isDirectory() ? inner === 'ignored' : scope?.ignoresFile(path, entry.name);
        if (isIgnored) leftOut.ignored++;
        else if (typeof inner === 'object') scopes.set(`${path}/`, inner);
        return !isIgnored;
      });
    },
  };
}

/** The globs go on from the path `known`. */
function find(search: Search, known: string, globs: readonly string[]): Found[] {
  const stages = new Map<string, Stage>();
  const plain: Found[] = [];
  for (const glob of globs) {
    const plainLength = plainLengthOf(search, known, glob);
    const wildcardAt = glob.slice(plainLength).search(WILDCARD);
    if (wildcardAt < 0) {
      const stats = ignoringSystemErrors(() => search.listing.lstat(known + glob));
      if (stats) plain.push({ path: known + glob, isFolder: stats.isDirectory() });
      continue;
    }
    const startLength = Math.max(glob.lastIndexOf('/', plainLength + wildcardAt) + 1, plainLength);
    const [middle] = glob.slice(startLength).split(/\/\.{0,2}(?:\/|$)/);
    const [start, rest] = [known + glob.slice(0, startLength), glob.slice(startLength + middle.length)];
    const stage = getOrAdd(stages, `${start}\0${rest}`, () => ({ start, globs: [], rest }));
    stage.globs.push(middle);
  }
  return plain.concat(
    [...stages.values()].flatMap((stage) => {
      const matches = findMatches(search, stage);
      return stage.rest === ''
        ? matches
        : matches
            .filter(({ path, isFolder }) => isFolder && !search.names.excludesFolder(path, baseName(path)))
            .flatMap(({ path }) => find(search, path, [stage.rest]));
    }),
  );
}

/** How much of a glob's start has no wildcards: its root, or folders that exist with brackets in their names, as `app/[id]/`. */
function plainLengthOf({ listing }: Search, known: string, glob: string): number {
  const ends = [...glob.matchAll(/\[[^/]*\//g)].map(({ 0: name, index }) => index + name.length);
  const end = ends.findLast((length) => ignoringSystemErrors(() => listing.stat(known + glob.slice(0, length))));
  return end ?? (known === '' ? parse(glob).root.length : 0);
}

function findMatches(search: Search, { start, globs }: Stage): Found[] {
  const exact = globs.map((glob) => new Glob(glob, { groups: true, caseless: IS_WINDOWS }));
  // As in a shell, `**` follows no links, so the expansion cannot loop.
  const followsLinks = search.spec.follow !== 'none' && !globs.some((glob) => glob.includes('**'));
  search.names.enter(start, false);
  const readdirSync = (folder: string): ListedEntry[] => {
    const prefix = start + restoreLineEnds(withSlashes(`${folder}/`.slice(STAND_IN_FOLDER.length + 1)));
    const path = prefix.slice(0, -1);
    const isExcluded = prefix !== start && search.names.excludesFolder(path, baseName(path));
    return isExcluded ? [] : entriesOf(search, prefix, followsLinks);
  };
  const candidates = fastGlob.sync(globs.map(widen), {
    cwd: STAND_IN_FOLDER,
    fs: { readdirSync } as unknown as fastGlob.Options['fs'],
    dot: search.spec.hidden,
    caseSensitiveMatch: !IS_WINDOWS,
    onlyFiles: false,
    objectMode: true,
  });
  return candidates.flatMap(({ path: shown, dirent }) => {
    const path = restoreLineEnds(shown);
    return exact.some((glob) => glob.matches(path)) ? { path: start + path, isFolder: dirent.isDirectory() } : [];
  });
}

/** A glob that matches at least the same paths, with at most one star in a name. */
function widen(glob: string): string {
  const names = glob.split('/').map((name) => {
    if (/^\*\*+$/.test(name)) return '**';
    return name.replace(/[^\w.-](?:.*[^\w.-])?/s, '*');
  });
  if (names.filter((name) => name === '**').length > MAX_GLOBSTARS) {
    const between = names.splice(names.indexOf('**'), names.lastIndexOf('**') - names.indexOf('**'));
    // Only a name that starts with a dot leads into a hidden folder.
    const hidden = between.find((name) => name.startsWith('.'));
    if (hidden !== undefined) names.splice(names.indexOf('**'), 0, '**', hidden);
  }
  return names.join('/');
}

function entriesOf({ listing, warn }: Search, prefix: string, followsLinks: boolean): ListedEntry[] {
  try {
    return listing.list(prefix).map((entry) => {
      const target =
        followsLinks && entry.isSymbolicLink() ? ignoringSystemErrors(() => listing.stat(prefix + entry.name)) : entry;
      return new ListedEntry(hideLineEnds(entry.name), target?.isDirectory() ? 'folder' : 'file');
    });
  } catch (error) {
    const code = errorCode(error);
    if (code === undefined && !(error instanceof InputError)) throw error;
    if (code !== 'ENOENT' && code !== 'ENOTDIR')
      warn({ path: prefix.slice(0, -1) || '.', message: describeError(error) });
    return [];
  }
}

/** In each folder, the files come before the subfolders. */
function inWalkOrder(found: readonly Found[]): string[] {
  // In the key, a 1 comes before the name of a file, and a 2 before that of a folder.
  const keyed = found.map(({ path, isFolder }) => {
    const names = `/${path}`.replace(/\/(?=[^/]*$)/, isFolder ? '/' : '\x01');
    return { path, key: bytesOf(names.replaceAll('/', '\x02')) };
  });
  return keyed.sort((a, b) => a.key.compare(b.key)).map(({ path }) => path);
}

function hideLineEnds(text: string): string {
  return text.replace(/[\n\r\u2028\u2029]/g, (end) => PLACEHOLDERS[LINE_ENDS.indexOf(end)]);
}

function restoreLineEnds(text: string): string {
  return text.replace(/[\udc00-\udc03]/gu, (placeholder) => LINE_ENDS[PLACEHOLDERS.indexOf(placeholder)]);
}
