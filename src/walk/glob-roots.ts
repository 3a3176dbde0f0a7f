import { lstatSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import fastGlob from 'fast-glob';
import { describeError, errorCode, OptionError, type Warning } from '../base/errors.js';
import { fsPath } from '../base/os-string.js';
import { compareBytes, readFolder } from './read-folder.js';
import { locateFrom, ignoringSystemErrors } from './location.js';
import type { WalkSpec } from './spec.js';

/** The package's `**` stops at what ends a line in JavaScript, so it is shown lone surrogates that no name holds. */
const LINE_ENDS = '\n\r\u2028\u2029';
const STAND_INS = '\udc00\udc01\udc02\udc03';
/** An escape, a list, or a group with a sign or a choice, which all stay; or else a mark that is meant as itself. */
const SYNTAX = /\\.|\[[^\]/]+\]|[?*+@!]\((?:[^()]|\([^()]*\))*\)|\([^()|]*\|[^()]*\)|([()|]|^!)/gs;

/** The paths that a quoted glob stands for, in the order of a walk. One that matches nothing stays, to be reported. */
export function expandGlob(glob: string, spec: WalkSpec, warn: (warning: Warning) => void): string[] {
  const locate = locateFrom(spec.cwd);
  const paths = find(glob, spec, warn).map((path) => ({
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
  // A file named `-` is not standard input.
  return paths.length === 0 ? [glob] : paths.map(({ path }) => (path === '-' ? './-' : path));
}

function find(glob: string, spec: WalkSpec, warn: (warning: Warning) => void): string[] {
  const cwd = spec.cwd ?? '.';
  const report = (path: string, error: unknown): void =>
    warn({ path: isAbsolute(glob) ? path : relative(cwd, path) || '.', message: describeError(error) });
  try {
    const found = fastGlob.sync(patternOf(glob), {
      cwd,
      dot: spec.hidden,
      onlyFiles: false,
      // As in a shell. Without `**`, no link can lead in a circle.
      followSymbolicLinks: spec.follow !== 'none' && !glob.includes('**'),
      suppressErrors: true,
      fs: fileSystem(report),
    });
    return found.map(revealed);
  } catch (error) {
    throw new OptionError(`cannot expand ${glob}: ${describeError(error)}`);
  }
}

/** To the package, `(auth)` is a group, a first `!` negates, and a backslash never parts folders. */
function patternOf(glob: string): string {
  const withSlashes = sep === '/' ? glob : glob.replaceAll(sep, '/');
  return masked(withSlashes.replace(SYNTAX, (syntax, mark?: string) => (mark ? `\\${mark}` : syntax)));
}

/** Left to itself, the package mangles names that are not UTF-8, and either stops at a fault or says nothing of it. */
function fileSystem(report: (path: string, error: unknown) => void): fastGlob.Options['fs'] {
  const watched =
    <Result>(look: (location: string | Buffer) => Result) =>
    (path: string): Result => {
      try {
        return look(fsPath(revealed(path)));
      } catch (error) {
        if (!['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '')) report(revealed(path), error);
        throw error;
      }
    };
  const list = (location: string | Buffer): unknown =>
    readFolder(location).map((entry) => Object.assign(entry, { name: masked(entry.name) }));
  return { readdirSync: watched(list), lstatSync: watched(lstatSync) } as fastGlob.Options['fs'];
}

function masked(text: string): string {
  return text.replace(/[\n\r\u2028\u2029]/g, (end) => STAND_INS[LINE_ENDS.indexOf(end)]);
}

function revealed(text: string): string {
  return text.replace(/[\udc00-\udc03]/gu, (standIn) => LINE_ENDS[STAND_INS.indexOf(standIn)]);
}
