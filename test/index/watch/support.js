import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import test from 'ava';
import { runInProcess, words } from '../../support/in-process.js';
import { cleanEnvironment, commandPath, makeTree } from '../../support/run.js';

/** Other systems give no usable events, and these tests are about what events do. */
export const testOnLinux =
  process.platform === 'linux' ? test.serial : (title, body) => test.skip(`${title} (skipped: needs Linux)`, body);

/** Keeps these tests' sockets apart from those of whoever runs them. */
export const env = { UGREP_WATCH_DIR: path.join(makeTree(), 'run') };

export const socketsIn = (folder = env.UGREP_WATCH_DIR) =>
  fs.readdirSync(folder).flatMap((name) => (name.endsWith('.sock') ? path.join(folder, name) : []));

/** Starts a watcher, which ends with the test. `wrapper` is a command that runs it. */
export async function startWatcher(t, cwd, args = [], wrapper = []) {
  const [program, ...rest] = [...wrapper, process.execPath, commandPath('ugrep-indexer'), '--watch', '-J1', ...args];
  const child = spawn(program, rest, { cwd, env: cleanEnvironment(env), stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  t.teardown(async () => {
    child.kill('SIGCONT');
    child.kill();
    await exited;
  });
  let output = '';
  for await (const chunk of child.stdout.iterator({ destroyOnReturn: false })) {
    if (/\bready\b/.test((output += chunk))) return Object.assign(child, { exited, output });
  }
  throw new Error(`the watcher ended: ${output}`);
}

export function search(cwd, args, program = 'ug', variables = {}) {
  return runInProcess(program, words(args), { cwd, env: { ...env, ...variables }, encoding: 'latin1' });
}

const LATE = /^The watcher did not answer: it (took too long|is still catching up)/m;

/** A search with --stats. It waits only half a second for the watcher, so on a busy machine it asks again. */
export async function searchInTime(cwd, args, variables) {
  let result;
  await until(async () => !LATE.test((result = await search(cwd, `--stats ${args}`, 'ug', variables)).stdout));
  return result;
}

/** The line of --stats about the watcher. */
export async function watcherLine(cwd, args = 'plum') {
  return /^The watcher .*/m.exec((await searchInTime(cwd, `--index ${args}`)).stdout)[0];
}

export async function until(isTrue, seconds = 60) {
  for (let tries = 0; !(await isTrue()); tries++) {
    if (tries === 10 * seconds) throw new Error('it never came true');
    await setTimeout(100);
  }
}

export const untilAnswering = (cwd) => until(async () => (await watcherLine(cwd)) === 'The watcher answered');

/** Asserts that a search gives the same with the watcher as without, and returns its output. */
export async function assertSame(t, cwd, args, message = '') {
  // The watcher leaves out the files that cannot match, so the hint does not count those.
  const withoutHint = ({ stderr, ...rest }) => ({ ...rest, stderr: stderr.replace(/^ug: no match; .*\n/m, '') });
  const watched = await search(cwd, `-r -J1 --index ${args}`);
  t.deepEqual(withoutHint(watched), withoutHint(await search(cwd, `-r -J1 ${args}`)), `${message} ${args}`);
  return watched.stdout;
}
