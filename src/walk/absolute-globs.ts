// A glob with a `/` starts from the working directory or an operand. But a shell or an editor may hand over a whole
// path, such as `C:/work/gen`, `/home/me/work/gen` or `../work/gen`, and that must not match nothing in silence.
import { existsSync } from 'node:fs';
import { parse, resolve } from 'node:path';
import { foldCase, locateFrom, realPathOf } from '../base/location.js';
import { escapeGlob } from '../glob/glob.js';
import type { GlobRule } from './spec.js';

const LEADS_UP = /^(?:\.\/)*\.\.\//;
const ON_NETWORK = /^\/\/(?![?.]\/[a-z]:)/i;

/** The rule, and after it another if its glob reads as a path on the disk. As far as that exists, it has no wildcards. */
export function withAbsoluteReading(rule: GlobRule, cwd: string | undefined): GlobRule[] {
  const glob = rule.glob.replace(/\/\.$/, '');
  const here = rule.base ?? cwd;
  const { root } = parse(glob);
  if (root === '' && !LEADS_UP.test(glob)) return [rule];
  // A config may have come with a clone, and must not have another computer asked.
  if (ON_NETWORK.test(glob) && !foldCase(resolve(here ?? '') + '\\').startsWith(foldCase(resolve(root)))) return [rule];

  const locate = locateFrom(here);
  const exists = (path: string): boolean => existsSync(locate(path));
  const prefixes = [...glob.matchAll(/\//g)].map(({ index }) => glob.slice(0, index + 1));
  const folders = [root, ...prefixes.filter(({ length }) => length > root.length)].filter(
    (folder) => folder && exists(folder),
  );
  const place = /[*?]/.test(glob.slice(root.length)) || !exists(glob) ? (folders.at(-1) ?? '') : glob;
  // A leading slash is also an anchor. That is what `/app/**` means even in /app, and `/app/gen` if there is an `app`.
  if (root === '/' && (!/^\/[^/]+\/[^/]/.test(place) || exists(`.${place}`))) return [rule];

  // The walk resolves no link below its root, so one below the working directory must stay as it is written.
  const realHere = realPathOf(locate(''));
  const start = folders.findLast((folder) => realPathOf(locate(folder)) === realHere) ?? folders.at(-1);
  const base = start && realPathOf(locate(start));
  if (!start || !base) return [rule];
  const below = escapeGlob(place.slice(start.length)) + glob.slice(place.length);
  const literal = { ...rule, base, glob: `/${below}` };
  // As a set, the brackets of a name that exists would match other names.
  return place.includes('[') ? [literal] : [rule, literal];
}
