// A glob with a `/` starts from the working directory or an operand. But a shell or an editor may hand over a whole
// path, such as `C:/work/gen`, `/home/me/work/gen` or `../work/gen`, and that must not match nothing in silence.
import { existsSync } from 'node:fs';
import { parse } from 'node:path';
import { locateFrom, realPathOf } from '../base/location.js';
import type { GlobRule } from './spec.js';

/** The rule, and after it another if its glob reads as a path on the disk. That one starts from the deepest folder there. */
export function withAbsoluteReading(rule: GlobRule, cwd: string | undefined): GlobRule[] {
  const { glob } = rule;
  if (rule.base !== undefined || (parse(glob).root === '' && !glob.startsWith('../'))) return [rule];
  const locate = locateFrom(cwd);
  const exists = (path: string): boolean => existsSync(locate(path));
  const folder = [...glob.matchAll(/\//g)].map(({ index }) => glob.slice(0, index + 1)).findLast(exists);
  const base = folder && realPathOf(locate(folder));
  if (!folder || !base) return [rule];
  // A leading slash is also an anchor. That is what `/app/**` means even in /app, and `/app/gen` if there is an `app`.
  const place = exists(glob) ? glob : folder;
  const isAnchor = /^\/(?!\/)/.test(glob) && (!/^\/[^/]+\/[^/]/.test(place) || exists(`.${place}`));
  return isAnchor ? [rule] : [rule, { ...rule, base, glob: `/${glob.slice(folder.length)}` }];
}
