import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { buildIndex, OptionError } from 'ugrep-ts';
import { makeTree, run } from '../support/run.js';

test('it makes an index that the indexer accepts, and then updates it', async (t) => {
  const cwd = makeTree({ 'tree/a': 'fig\n', 'tree/sub/b': 'plum\n' });
  const reports = [];
  const result = await buildIndex('tree', { cwd, onProgress: (progress) => reports.push(progress) });
  t.like(result, { added: 2, indexed: 2, size: fs.statSync(path.join(cwd, 'tree/.ugrep-index/filters')).size });
  t.deepEqual(reports.at(-1), { indexed: 2, bytes: 9, leftOut: 0 });
  t.is(run('ugrep-indexer', ['-c', 'tree'], { cwd }).status, 0);

  fs.rmSync(path.join(cwd, 'tree/a'));
  t.like(await buildIndex({ cwd, paths: ['tree'], check: true }), { removed: 1, unchanged: 1 });
  t.like(await buildIndex({ cwd: path.join(cwd, 'tree') }), { removed: 1, indexed: 0 });
  t.like(await buildIndex('tree', { cwd, force: true, accuracy: 9 }), { indexed: 1 });
});

// Beside a test that blocks the event loop, the index could be whole before its first report is heard.
test.serial('a signal stops it, and no file is left', async (t) => {
  const text = Array.from({ length: 1e5 }, (_, number) => number).join('\n');
  const cwd = makeTree(Object.fromEntries(Array.from({ length: 100 }, (_, name) => [name, text])));
  const stop = new AbortController();
  const onProgress = () => stop.abort(new Error('enough'));
  await t.throwsAsync(buildIndex({ cwd, signal: stop.signal, onProgress }), { message: 'enough' });
  t.is(fs.readdirSync(cwd).length, 100);
});

for (const [options, message] of [
  [{ paths: 'gone' }, /gone: no such directory/],
  [{ accuracy: 10 }, /accuracy must be a whole number from 0 to 9/],
  [{ ignoreCase: true }, /no option "ignoreCase"/],
]) {
  test(`it refuses ${JSON.stringify(options)}`, async (t) => {
    await t.throwsAsync(buildIndex({ cwd: makeTree(), ...options }), { instanceOf: OptionError, message });
  });
}
