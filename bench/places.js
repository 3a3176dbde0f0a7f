// The benchmark's folders, and the shell that its commands run in.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const PROJECT = fileURLToPath(new URL('..', import.meta.url));
// The cache is outside the checkout, so that the checkout's ignore rules do not apply to the corpus.
export const CACHE = path.resolve(process.env.UGREP_BENCH_CACHE ?? path.join(os.homedir(), '.cache', 'ugrep-ts-bench'));
export const CORPUS = path.resolve(process.env.UGREP_BENCH_CORPUS ?? path.join(CACHE, 'corpus'));
export const MADE = path.join(CACHE, 'made');
/** Holds this run's links to commands, and their outputs. */
export const SCRATCH = fs.mkdtempSync(path.join(os.tmpdir(), 'ugrep-bench-'));

for (const folder of [CORPUS, MADE]) fs.mkdirSync(folder, { recursive: true });
process.on('exit', () => fs.rmSync(SCRATCH, { recursive: true, force: true }));

// The library, in this process, reads the bytecode that the commands save.
process.env.XDG_CACHE_HOME = path.join(SCRATCH, 'cache');

/** Commands get a clean environment: `NODE_EXTRA_CA_CERTS` alone would add 40 ms to Node's start. */
export const SHELL_OPTIONS = {
  cwd: CORPUS,
  env: {
    PATH: `${SCRATCH}:${path.dirname(process.execPath)}:${process.env.PATH}`,
    HOME: SCRATCH,
    XDG_CACHE_HOME: process.env.XDG_CACHE_HOME,
    LC_ALL: 'C.UTF-8',
    MADE,
    PROJECT,
  },
};

export function shell(command, variables = {}) {
  const env = { ...SHELL_OPTIONS.env, ...variables };
  return execFileSync('sh', ['-ec', command], { cwd: CORPUS, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 2] });
}

/** Makes `target` unless it exists. An interrupted run leaves nothing under that name. */
export function ensure(target, make) {
  if (fs.existsSync(target)) return target;
  console.error(`making ${target}`);
  const draft = path.join(path.dirname(target), `draft-${path.basename(target)}`);
  fs.rmSync(draft, { recursive: true, force: true });
  make(draft);
  fs.renameSync(draft, target);
  return target;
}
