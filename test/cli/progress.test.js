import { spawnSync } from 'node:child_process';
import { ROOT, testWith } from '../support/run.js';

/** Shows the line, blocks the event loop as a search does, and is interrupted after `process.argv[1]` milliseconds. */
const BLOCKED_SEARCH = `
  import { Progress } from './build/cli/progress.js';
  const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
  const progress = new Progress(() => true);
  const later = Date.now() + 60_000;
  Date.now = () => later;
  progress.update({ sourcesSearched: 2, bytes: 3 });
  sleep(Number(process.argv[1]));
  process.kill(process.pid, 'SIGINT');
  sleep(60_000);`;

testWith('posix', 'require(esm)')('CTRL-C erases the progress line, and still ends the process by its signal', (t) => {
  let result;
  // Nothing tells when the worker is ready, so a busy machine gets longer.
  for (let ms = 100; ms < 20_000 && !result?.stderr.endsWith('\r\x1b[K'); ms *= 2) {
    const args = ['--no-warnings', '--input-type=module', '-e', BLOCKED_SEARCH, String(ms)];
    result = spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' });
    t.is(result.signal, 'SIGINT');
  }
  t.regex(result.stderr, /\r\x1b\[K$/);
});
