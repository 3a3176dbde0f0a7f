import { basename } from 'node:path';
import { RuleList } from '../walk/ignore/rules.js';
import { PathBase } from '../walk/path-base.js';

/** For --pre-glob. The last glob that matches decides. If none does, a file is chosen only when every glob excludes. */
export function preprocessorFilter(globs: readonly string[]): (path: string) => boolean {
  const rules = new RuleList(globs, new PathBase('', ''), false);
  const otherwise = globs.every((glob) => glob.startsWith('!'));
  return (path) => rules.ignores(path.replace(/^\.\//, ''), basename(path), false) ?? otherwise;
}
