import test from 'ava';
import path from 'node:path';
import { runInProcess, words } from '../support/in-process.js';
import { makeTree, testWith } from '../support/run.js';
import { gitFolder } from '../support/walk.js';

const NAMES = ['a', 'HEAD', 'dist/a', '.git/a', '.hg/a', '.jj/a', 'sub/.svn/a', 'sub/.git', 'bare/refs/a'];
const FILES = {
  ...gitFolder('.git'),
  ...gitFolder('bare'),
  ...Object.fromEntries(NAMES.map((name) => [name, 'old\n'])),
  '.gitignore': 'dist',
};

async function edit(line, cwd) {
  const { stdout, stderr } = await runInProcess('ugrep', words(`--hidden old --replace=new --diff ${line}`), { cwd });
  return { edited: stdout.match(/(?<=^\+\+\+ b\/).*/gm)?.join(' '), isRefused: stderr.includes('version control') };
}

for (const [line, edited, isRefused = false] of [
  ['-r', 'HEAD a'],
  ['-r --no-ignore-files', 'HEAD a dist/a'],
  ['**/a', 'a'],
  ['dist/*', 'dist/a'],
  ['a .git/a', 'a', true],
  ['bare/refs', undefined, true],
]) {
  test(`what an edit with ${line} reaches`, async (t) =>
    t.deepEqual(await edit(line, makeTree(FILES)), { edited, isRefused }));
}

test('an edit does not start in a version control folder', async (t) => {
  t.deepEqual(await edit('-r', path.join(makeTree(FILES), 'bare/refs')), { edited: undefined, isRefused: true });
});

testWith('symlinks')('no link leads an edit into one', async (t) => {
  const cwd = makeTree({ ...FILES, file: { link: '.git/a' }, folder: { link: 'bare/refs' } });
  t.like(await edit('-R', cwd), { edited: 'HEAD a' });
});
