import fs from 'node:fs';
import path from 'node:path';
import { makeTree, testWith } from '../support/run.js';
import { commit, git, makeRepository, ug, writeFiles } from './support.js';

const test = testWith('git');
const LOCAL = ['-c', 'protocol.file.allow=always'];

/** Its first commit has no submodule, and its second has one that holds another. */
function makeProject() {
  const library = makeRepository({ a: 'x\n', b: 'x\n' });
  git(library, [...LOCAL, 'submodule', '-q', 'add', makeRepository({ c: 'x\n' }), 'inner']);
  commit(library, {});
  const root = makeRepository({ top: 'x\n' });
  git(root, [...LOCAL, 'submodule', '-q', 'add', '--name', 'named', library, 'vendor/lib']);
  git(root, [...LOCAL, 'submodule', '-q', 'update', '--init', '--recursive']);
  commit(root, {});
  return root;
}

function found(root, options) {
  const { stdout, stderr } = ug(root, `${options} -lx x`);
  return (stdout + stderr).replaceAll('vendor/', '').trim().split('\n').join(' ');
}

test('submodules are entered, and compared with the commit that the revision records', (t) => {
  const root = makeProject();
  t.is(found(root, '--changed'), '');
  t.is(found(root, '--changed=HEAD~'), 'lib/a lib/b lib/inner/c');
  commit(path.join(root, 'vendor/lib'), { a: 'x\nx\n' });
  writeFiles(root, { 'vendor/lib/inner/new': 'x\n' });
  t.is(found(root, '--changed'), 'lib/a lib/inner/new');
  t.is(found(root, '--tracked'), 'top lib/a lib/b lib/inner/c');
  t.is(found(root, '--tracked -S'), 'top lib/a lib/b lib/inner/c');
  t.is(found(root, '--rev=HEAD'), 'HEAD:top HEAD:lib/a HEAD:lib/b HEAD:lib/inner/c');
});

test('--rev enters a submodule that has been removed since', (t) => {
  const root = makeProject();
  fs.rmSync(path.join(root, 'vendor'), { recursive: true });
  t.is(found(root, '--rev=HEAD'), 'HEAD:top HEAD:lib/a HEAD:lib/b HEAD:lib/inner/c');
});

test('a submodule that is not at hand gets a warning, unless it is excluded', (t) => {
  const root = makeTree();
  git(root, ['clone', '-q', makeProject(), '.']);
  t.is(found(root, '--tracked'), 'top ug: lib: warning: submodule not searched, since it is not checked out');
  t.regex(found(root, '--changed'), /^ug: lib: warning: submodule not searched/);
  t.regex(found(root, '--rev=HEAD'), /^HEAD:top ug: HEAD:lib: warning: .* is not at hand$/);
  t.is(found(root, '--tracked -g !lib'), 'top');
  t.is(ug(root, '--tracked x').status, 0);
});
