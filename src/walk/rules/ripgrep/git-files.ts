// Finds git's lists of excludes where ripgrep does. It follows no includes, and reads no repository's config.
import { join, resolve } from 'node:path';
import { readLines } from '../../../git/lines.js';
import type { WalkSpec } from '../../spec.js';

const EXCLUDES_FILE = /^\s*excludesfile\s*=\s*"?\s*(\S+?)\s*"?\s*$/i;

export function globalExcludesPath(environment: WalkSpec['gitEnvironment']): string | undefined {
  const home = environment.HOME ?? environment.USERPROFILE;
  const configHome = environment.XDG_CONFIG_HOME || (home && join(home, '.config'));
  const personal = [home && join(home, '.gitconfig'), configHome && join(configHome, 'git/config')];
  const configs = environment.GIT_CONFIG_GLOBAL ? [environment.GIT_CONFIG_GLOBAL] : personal;
  for (const line of configs.flatMap((file) => (file ? readLines(file) : []))) {
    const path = EXCLUDES_FILE.exec(line)?.[1];
    if (path !== undefined) return home === undefined ? path : path.replace(/^~/, () => home);
  }
  return configHome ? join(configHome, 'git/ignore') : undefined;
}

/**
 * The excludes of the linked work tree at `top`, whose `.git` is a file. Undefined for any other kind of folder.
 * Unlike git, ripgrep follows a relative path from the working directory, except a `commondir` that starts with a dot.
 */
export function linkedExcludesPath(top: string, cwd: string): string | undefined {
  const target = /^gitdir: (.+)/.exec(readLines(join(top, '.git'))[0] ?? '')?.[1];
  if (target === undefined) return undefined;
  const gitFolder = resolve(cwd, target);
  const common = readLines(join(gitFolder, 'commondir')).at(0);
  return common ? resolve(common.startsWith('.') ? gitFolder : cwd, common, 'info/exclude') : undefined;
}
