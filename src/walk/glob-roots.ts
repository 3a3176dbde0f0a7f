// Expands a FILE operand that is a glob, with the `fast-glob` package.
import { lstatSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import fastGlob from 'fast-glob';
import { describeError, errorCode, OptionError, type Warning } from '../base/errors.js';
import { fsPath } from '../base/os-string.js';
import { expandBraces } from '../glob/braces.js';
import { GROUP, ShellGlob } from '../glob/shell-glob.js';
import { locateFrom, ignoringSystemErrors } from '../base/location.js';
import { compareBytes, readFolder } from './read-folder.js';
import type { WalkSpec } from './spec.js';

/** The package's `**` does not match these characters, so it is given lone surrogates in their place. */
const LINE_ENDS = '\n\r\u2028\u2029';
const PLACEHOLDERS = '\udc00\udc01\udc02\udc03';
/** Captures the characters that are literal to us and special to the package, outside escapes and brackets. */
const NEEDS_ESCAPE = /\\.|\[[^\]/]+\]|([(){|}]|^!)/gs;
/** The package's regexes backtrack, at a cost that multiplies with each repeat. */
const MAX_REPEATS = 3;

/** The paths that a glob matches, in the order of a walk. If there are none, the glob stays, to be reported missing. */
export function expandGlob(glob: string, spec: WalkSpec, warn: (warning: Warning) => void): string[] {
  const locate = locateFrom(spec.cwd);
  const paths = findPaths(glob, spec, warn).map((path) => ({
    path,
    names: path.split('/'),
    isFolder: ignoringSystemErrors(() => lstatSync(locate(path)).isDirectory()) ?? false,
  }));
  paths.sort((a, b) => {
    const at = a.names.findIndex((name, level) => name !== b.names[level]);
    if (at < 0 || at >= b.names.length) return a.names.length - b.names.length;
    const isFolderAt = (entry: typeof a): number => Number(entry.isFolder || at < entry.names.length - 1);
    return isFolderAt(a) - isFolderAt(b) || compareBytes(a.names[at], b.names[at]);
  });
  // As a root, `-` would mean standard input.
  return paths.length === 0 ? [glob] : paths.map(({ path }) => (path === '-' ? './-' : path));
}

function findPaths(glob: string, spec: WalkSpec, warn: (warning: Warning) => void): string[] {
  const cwd = spec.cwd ?? '.';
  const report = (path: string, error: unknown): void =>
    warn({ path: isAbsolute(glob) ? path : relative(cwd, path) || '.', message: describeError(error) });
  const find = (globs: readonly string[], dot: boolean): string[] => {
    // As in a shell, `**` follows no links, so the expansion cannot loop.
    const followSymbolicLinks = spec.follow !== 'none' && !glob.includes('**');
    const options = { cwd, dot, followSymbolicLinks, onlyFiles: false, braceExpansion: false, suppressErrors: true };
    try {
      return fastGlob.sync(globs.map(toPackageSyntax), { ...options, fs: fileSystem(report) }).map(restoreLineEnds);
    } catch (error) {
      throw new OptionError(`cannot expand ${glob}: ${describeError(error)}`);
    }
  };
  const withSlashes = glob.replaceAll(sep, '/');
  // The glob itself is kept for names that hold braces.
  const globs = [...new Set([...expandBraces(withSlashes), withSlashes])].filter((text) => text !== '');
  if (!globs.some(mayBacktrack)) return find(globs, spec.hidden);
  const exact = globs.map((text) => new ShellGlob(text, spec.hidden));
  const namesHidden = globs.some((text) => /(^|\/)\.(?!\.?\/)/.test(text));
  const candidates = find([...new Set(globs.map(widen))], spec.hidden || namesHidden);
  return candidates.filter((path) => exact.some((shellGlob) => shellGlob.matches(path)));
}

function mayBacktrack(glob: string): boolean {
  return GROUP.test(glob) || (glob.match(/\*+|\+/g)?.length ?? 0) > MAX_REPEATS;
}

/** A glob that matches at least the same paths, with no wildcards but a `*` for a whole name and one closing `**`. */
function widen(glob: string): string {
  const names = glob.split('/');
  const globstar = names.indexOf('**');
  const kept = globstar < 0 ? names : [...names.slice(0, globstar + 1), ...(glob.endsWith('/') ? [''] : [])];
  return kept.map((name) => (name !== '**' && (/[*?[]/.test(name) || GROUP.test(name)) ? '*' : name)).join('/');
}

function toPackageSyntax(glob: string): string {
  // The package loses a backslash before a brace in the name of a folder.
  const escape = (literal: string): string => ('{}'.includes(literal) ? `[${literal}]` : `\\${literal}`);
  return hideLineEnds(glob.replace(NEEDS_ESCAPE, (text, literal?: string) => (literal ? escape(literal) : text)));
}

/** The package's own calls corrupt names that are not UTF-8, and cannot report an error and go on. */
function fileSystem(report: (path: string, error: unknown) => void): fastGlob.Options['fs'] {
  const reporting =
    <Result>(call: (location: string | Buffer) => Result) =>
    (path: string): Result => {
      try {
        return call(fsPath(restoreLineEnds(path)));
      } catch (error) {
        if (!['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '')) report(restoreLineEnds(path), error);
        throw error;
      }
    };
  const list = (location: string | Buffer): unknown =>
    readFolder(location).map((entry) => Object.assign(entry, { name: hideLineEnds(entry.name) }));
  return { readdirSync: reporting(list), lstatSync: reporting(lstatSync) } as fastGlob.Options['fs'];
}

function hideLineEnds(text: string): string {
  return text.replace(/[\n\r\u2028\u2029]/g, (end) => PLACEHOLDERS[LINE_ENDS.indexOf(end)]);
}

function restoreLineEnds(text: string): string {
  return text.replace(/[\udc00-\udc03]/gu, (placeholder) => LINE_ENDS[PLACEHOLDERS.indexOf(placeholder)]);
}
