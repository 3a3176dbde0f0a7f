// Runs the ripgrep dialect, and the real ripgrep 15 that UGREP_TEST_RG names.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { spawnRg } from 'ugrep-ts';
import { runInProcess } from './in-process.js';
import { cleanEnvironment, makeTree } from './run.js';

export const REAL_RIPGREP = process.env.UGREP_TEST_RG;

export function withoutTimes(text) {
  return text.replace(/"elapsed(_total)?":\{[^}]*\}/g, '"elapsed":0').replace(/[\d.]+ seconds/g, '0 seconds');
}

export async function runSpawnRg(args, cwd) {
  const child = spawnRg(args, { cwd, env: cleanEnvironment() });
  child.stdin.end();
  const [stdout, [status]] = await Promise.all([text(child.stdout.setEncoding('utf8')), once(child, 'close')]);
  return { stdout, status };
}

function comparable({ stdout, stderr, status }) {
  return { stdout: withoutTimes(stdout), hasErrors: stderr !== '', status };
}

/** What ours and the real one give for the same command line. */
export async function runBoth({ files, args }) {
  const cwd = makeTree(files);
  const options = { cwd, env: cleanEnvironment(), encoding: 'latin1', stdio: ['ignore', 'pipe', 'pipe'] };
  const ours = await runInProcess('rg', args, { cwd, encoding: 'latin1' });
  return { ours: comparable(ours), real: comparable(spawnSync(REAL_RIPGREP, args, options)) };
}
