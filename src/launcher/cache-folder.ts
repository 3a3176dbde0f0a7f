// Where bytecode is saved: in the user's cache, in a folder for each build of the package and each version of Node.
import type * as ChildProcess from 'node:child_process';
import { mkdirSync, statSync, utimesSync } from 'node:fs';
import { dirname, isAbsolute, join, sep } from 'node:path';

/** A warm-up that has left no bytecode after this long was killed. */
const MAX_WARM_UP_MS = 60_000;

/** This runs at every start, so it neither loads `node:os` nor normalises paths. */
export function bytecodeFolder(buildId: string): string | undefined {
  const { env, platform, version, arch } = process;
  const inHome = env.HOME && env.HOME + (platform === 'darwin' ? '/Library/Caches' : '/.cache');
  const caches = env.XDG_CACHE_HOME || (platform === 'win32' ? env.LOCALAPPDATA : inHome);
  if (caches === undefined || !isAbsolute(caches)) return undefined;
  return `${caches}${sep}ugrep-ts${sep}bytecode-${buildId}-${version}-${platform}-${arch}`;
}

/** Starts the warm-up in a process of its own, which nobody waits for. */
export function saveBytecodeLater(folder: string): void {
  try {
    if (!claim(folder)) return;
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- It takes milliseconds to load.
    const { spawn } = require('node:child_process') as typeof ChildProcess;
    // V8 rejects bytecode that was made under other flags, so it is made with none.
    const env = { ...process.env, NODE_OPTIONS: '' };
    const args = ['--', join(__dirname, 'warm-up.cjs'), folder];
    spawn(process.execPath, args, { cwd: sep, env, detached: true, stdio: 'ignore', windowsHide: true }).unref();
  } catch {
    // Without a cache, a search only starts more slowly.
  }
}

/** Of the searches that end together, only the one that makes the folder fills it. */
function claim(folder: string): boolean {
  // Under sudo, root must not leave a folder of its own in somebody's home. A home that does not exist throws.
  const home = statSync(dirname(dirname(dirname(folder))));
  if (process.geteuid?.() === 0 && home.uid !== 0) return false;
  if (mkdirSync(folder, { recursive: true, mode: 0o700 }) !== undefined) return true;
  const now = new Date();
  if (now.getTime() - statSync(folder).mtimeMs < MAX_WARM_UP_MS) return false;
  utimesSync(folder, now, now);
  return true;
}
