// A repository may borrow objects from other folders. A file or a variable lists them, plain or as C strings.
import { delimiter, join, resolve } from 'node:path';
import { realPathOf } from '../base/location.js';
import { bytesOf, fsPath, stringOf } from '../base/os-string.js';
import { readLines } from './lines.js';
import type { WorkTree } from './work-tree.js';

/** As deep as git follows alternates. */
const MAX_DEPTH = 5;
const QUOTED = /^"((?:[^"\\]|\\.)*)"$/s;
const LIST_ITEM = new RegExp(String.raw`"(?:[^"\\]|\\.)*"|[^${delimiter}]+`, 'gs');
const ESCAPES: Readonly<Record<string, string>> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

type Repository = Pick<WorkTree, 'top' | 'commonFolder' | 'environment'>;

/** The repository's own folder comes first. */
export function objectFoldersOf({ top, commonFolder, environment }: Repository): string[] {
  const folders = new Set<string>();
  const add = (path: string, depth: number): void => {
    const folder = realPathOf(fsPath(path));
    if (folder === undefined || folders.has(folder)) return;
    folders.add(folder);
    for (const line of depth <= MAX_DEPTH ? readLines(join(folder, 'info/alternates')) : []) {
      if (line !== '' && !line.startsWith('#')) add(resolve(folder, unquotePath(line)), depth + 1);
    }
  };
  add(environment.GIT_OBJECT_DIRECTORY ?? join(commonFolder, 'objects'), 0);
  for (const item of environment.GIT_ALTERNATE_OBJECT_DIRECTORIES?.match(LIST_ITEM) ?? [])
    add(resolve(top, unquotePath(item)), 0);
  return [...folders];
}

export function quotePath(path: string): string {
  const octal = (byte: string): string => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return `"${bytesOf(path)
    .toString('latin1')
    .replace(/[^\w/.]/g, octal)}"`;
}

function unquotePath(text: string): string {
  const inside = QUOTED.exec(bytesOf(text).toString('latin1'))?.[1];
  if (inside === undefined) return text;
  const unescape = (_: string, code: string): string =>
    code.length > 1 ? String.fromCharCode(parseInt(code, 8)) : (ESCAPES[code] ?? code);
  return stringOf(Buffer.from(inside.replace(/\\([0-7]{3}|.)/gs, unescape), 'latin1'));
}
