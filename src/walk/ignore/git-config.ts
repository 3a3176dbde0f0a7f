// As much of git's config format as it takes to find `core.excludesFile`.
import { statSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { fsPath } from '../../base/os-string.js';
import { readTextLines } from '../../input/text-file.js';
import { Glob } from '../globs/glob.js';
import { ignoringSystemErrors } from '../location.js';
import type { WalkSpec } from '../spec.js';

export type GitEnvironment = WalkSpec['gitEnvironment'];

interface Setting {
  /** Such as `core.excludesfile`: in lower case, and without the subsection. */
  readonly key: string;
  readonly subsection: string;
  readonly value: string;
}

const SECTION = /^\s*\[([\w.-]+)(?:\s+"((?:[^"\\]|\\.)*)")?]/;
const ASSIGNMENT = /^\s*([\w-]+)\s*=(.*)/s;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', b: '\b' };

/** The lines of a regular file; none for anything else. */
export function linesOf(file: string): string[] {
  const isFile = (): boolean => statSync(fsPath(file), { throwIfNoEntry: false })?.isFile() ?? false;
  return ignoringSystemErrors(() => (isFile() ? readTextLines(resolve(file)) : [])) ?? [];
}

export function expandHome(path: string, home: string | undefined): string {
  return home !== undefined && path.startsWith('~/') ? home + path.slice(1) : path;
}

/** The last value that a config, with what it includes, gives to `core.excludesFile`. */
export function readExcludesSetting(config: string, gitFolder: string, home: string | undefined): string | undefined {
  const seen = new Set<string>();
  let excludes: string | undefined;
  const holds = (condition: string, file: string): boolean => {
    const [, kind, pattern] = /^(gitdir|gitdir\/i|onbranch):(.*)/.exec(condition) ?? [];
    if (kind === undefined) return false;
    const glob = pattern.replace(/\/$/, '/**');
    if (kind === 'onbranch')
      return matches(`/ref: refs/heads/${glob}`, linesOf(join(gitFolder, 'HEAD'))[0] ?? '', false);
    const placed = glob.startsWith('./') ? dirname(file) + glob.slice(1) : expandHome(glob, home);
    return matches(placed.startsWith('/') ? placed : `**/${placed}`, gitFolder, kind === 'gitdir/i');
  };
  const read = (file: string): void => {
    if (seen.has(file)) return;
    seen.add(file);
    for (const { key, subsection, value } of settingsOf(linesOf(file))) {
      const isInclude = key === 'include.path' || (key === 'includeif.path' && holds(subsection, file));
      if (isInclude) read(resolve(dirname(file), expandHome(value, home)));
      else if (key === 'core.excludesfile' && subsection === '') excludes = value;
    }
  };
  read(resolve(config));
  return excludes;
}

function matches(glob: string, path: string, caseless: boolean): boolean {
  return new Glob(glob, caseless).matches(path.replaceAll(sep, '/'), '');
}

function* settingsOf(lines: readonly string[]): Generator<Setting> {
  let section = '';
  let subsection = '';
  for (let at = 0; at < lines.length; at++) {
    const header = SECTION.exec(lines[at]);
    if (header) [section, subsection] = [header[1], (header[2] ?? '').replace(/\\(.)/g, '$1')];
    const assignment = ASSIGNMENT.exec(lines[at].slice(header?.[0].length));
    if (!assignment) continue;
    let text = assignment[2];
    while (/(?<!\\)(\\\\)*\\$/.test(lines[at]) && at + 1 < lines.length) text = text.slice(0, -1) + lines[++at];
    yield { key: `${section}.${assignment[1]}`.toLowerCase(), subsection, value: valueOf(text.trimStart()) };
  }
}

/** Resolves quotes and escapes, and drops a comment with the space before it. */
function valueOf(text: string): string {
  let value = '';
  let kept = 0;
  let isQuoted = false;
  for (let at = 0; at < text.length && (isQuoted || !'#;'.includes(text[at])); at++) {
    const character = text[at];
    if (character === '"') isQuoted = !isQuoted;
    else value += character === '\\' ? (ESCAPES[text[++at]] ?? text.charAt(at)) : character;
    if (isQuoted || character.trim() !== '') kept = value.length;
  }
  return value.slice(0, kept);
}
