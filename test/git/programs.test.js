// No program that a repository's config names is run. Each case first shows that git itself would run it.
import fs from 'node:fs';
import path from 'node:path';
import { makeTree, testWith } from '../support/run.js';
import { commit, git, makeRepository, ug, writeFiles } from './support.js';

const test = testWith('git', 'posix');

/** A script that records that it ran. */
function makeWitness() {
  const folder = makeTree();
  const [script, record] = ['post-index-change', 'ran'].map((name) => path.join(folder, name));
  fs.writeFileSync(script, `#!/bin/sh\n: > '${record}'\nexit 1\n`, { mode: 0o755 });
  return { folder, script, hasRun: () => fs.existsSync(record) };
}

function attempt(action) {
  try {
    action();
  } catch {
    // Git fails when the script does.
  }
}

const SEARCHES = ['--tracked', '--changed', '--changed=HEAD~', '--rev=HEAD', '--rev=:a', '--ignore-files'];

for (const [key, trigger] of [
  ['core.fsmonitor', 'status'],
  ['filter.f.clean', 'diff'],
  ['filter.f.process', 'diff'],
  ['filter.f.smudge', 'cat-file --filters HEAD:a'],
  ['diff.f.textconv', 'diff'],
  ['diff.f.command', 'diff'],
  ['diff.external', 'diff'],
  ['core.hooksPath', 'add a'],
]) {
  test(`${key} is not run, and the index is not written`, (t) => {
    const witness = makeWitness();
    const root = makeRepository({ '.gitattributes': '? filter=f diff=f\n', a: 'x 1\n', b: 'x\n' });
    commit(root, { a: 'x 2\n' });
    writeFiles(root, { a: 'x 3\n' });
    fs.utimesSync(path.join(root, 'b'), 1, 1);
    git(root, ['config', key, key === 'core.hooksPath' ? witness.folder : witness.script]);
    for (const pager of ['core.pager', 'pager.diff-index', 'pager.rev-parse', 'pager.config'])
      git(root, ['config', pager, witness.script]);
    if (key.startsWith('filter')) git(root, 'config filter.f.required true');
    const index = fs.readFileSync(path.join(root, '.git/index'));
    const outputs = SEARCHES.map((option) => ug(root, [option, 'x'], { GIT_CONFIG: '/dev/null' }).stdout);
    t.deepEqual(outputs.slice(0, 4), ['a:x 3\nb:x\n', 'a:x 3\n', 'a:x 3\n', 'HEAD:a:x 2\nHEAD:b:x\n']);
    t.false(witness.hasRun());
    t.deepEqual(fs.readFileSync(path.join(root, '.git/index')), index);
    attempt(() => git(root, trigger));
    t.true(witness.hasRun());
  });
}

test('a filter that cannot be turned off is an error', (t) => {
  const witness = makeWitness();
  const root = makeRepository({ '.gitattributes': 'a filter=f=g\n', a: 'x 1\n' });
  writeFiles(root, { a: 'x 2\n' });
  git(root, ['config', 'filter.f=g.clean', witness.script]);
  t.regex(ug(root, '--changed x').stderr, /cannot be turned off/);
  t.false(witness.hasRun());
});

test("a submodule's programs are not run", (t) => {
  const witness = makeWitness();
  const root = makeRepository({ a: 'x\n' });
  const inner = path.join(root, 'inner');
  fs.renameSync(makeRepository({ '.gitattributes': 'b filter=f\n', b: 'x 1\n' }), inner);
  commit(root, {});
  writeFiles(inner, { b: 'x 2\n' });
  git(inner, ['config', 'filter.f.clean', witness.script]);
  t.deepEqual(
    SEARCHES.slice(0, 4).map((option) => ug(root, [option, 'x']).stdout),
    ['a:x\ninner/b:x 2\n', 'inner/b:x 2\n', 'inner/b:x 2\n', 'HEAD:a:x\nHEAD:inner/b:x 1\n'],
  );
  t.false(witness.hasRun());
});

for (const filter of ['blob:none', 'tree:0']) {
  test(`a partial clone with ${filter} fetches nothing`, (t) => {
    const witness = makeWitness();
    const origin = makeRepository({ a: 'x\n' });
    git(origin, 'config uploadpack.allowFilter true');
    const root = makeTree();
    git(root, ['clone', '-q', '--no-checkout', `--filter=${filter}`, `file://${origin}`, '.']);
    git(root, ['config', 'remote.origin.uploadpack', witness.script]);
    git(root, 'config protocol.file.allow always');
    for (const option of SEARCHES) ug(root, [option, 'x']);
    t.regex(ug(root, '--rev=HEAD x').stderr, /lacks the object/);
    t.false(witness.hasRun());
    attempt(() => git(root, 'cat-file -p HEAD:a'));
    t.true(witness.hasRun());
  });
}

test('a program named git in the repository is not run', (t) => {
  const witness = makeWitness();
  const root = makeRepository({ a: 'x\n' });
  fs.copyFileSync(witness.script, path.join(root, 'git'));
  t.is(ug(root, '--rev=HEAD x', { PATH: `.:${process.env.PATH}` }).stdout, 'HEAD:a:x\n');
  t.false(witness.hasRun());
});
