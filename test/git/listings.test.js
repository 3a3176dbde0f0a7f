// --tracked, --changed and --rev as commands.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { fsPath } from '../../build/base/os-string.js';
import { makeTree, testWith } from '../support/run.js';
import { commit, git, makeRepository, ug, writeFiles } from './support.js';

const test = testWith('git');

let shared;
/** Two commits, and changes of every kind after them. */
function sample() {
  if (shared) return shared;
  shared = makeRepository({ '.rc': 'x rc\n', 'a.c': 'x one\n', 'd/b.h': 'x b\n', 'd/gone.c': 'x gone\n' });
  git(shared, 'tag -a -m first v1');
  commit(
    shared,
    { 'a.c': 'x two\n', '.gitignore': '*.log\n', 'z.gz': gzipSync('x packed\n') },
    { GIT_COMMITTER_DATE: '2020-06-01T00:00:00Z' },
  );
  writeFiles(shared, { 'd/b.h': 'x B\n', 'd/gone.c': null, 'd/new.c': 'x new\n', 'n.log': 'x log\n', '.rc': 'x rc\n' });
  writeFiles(shared, { '.skip': '*.h\n' });
  return shared;
}

for (const [folder, args, expected] of [
  ['', '--tracked -I x', '.rc:x rc|a.c:x two|d/b.h:x B'],
  ['', '--tracked -zl packed', 'z.gz'],
  ['', '--tracked -Il x n.log a.c d/new.c', 'a.c'],
  ['', '--tracked -Il --ignore-files=.skip x', '.rc|a.c'],
  ['d', '--tracked -l -Oc,h x . ..', 'b.h|../a.c|../d/b.h'],
  ['', '--changed -l x', 'd/b.h|d/new.c'],
  ['', '--changed --tracked -l x', 'd/b.h'],
  ['', '--changed=v1 -l -Oc x', 'a.c|d/new.c'],
  ['', '--changed -l x **/*.c', 'd/new.c'],
  ['d', '--changed x', 'b.h:x B|new.c:x new'],
  ['', '--rev=v1 x', 'v1:.rc:x rc|v1:a.c:x one|v1:d/b.h:x b|v1:d/gone.c:x gone'],
  ['d', '--rev=v1 x gone.c ../a.c', 'v1:gone.c:x gone|v1:../a.c:x one'],
  ['', '--rev=v1 -l x **/*.c', 'v1:a.c|v1:d/gone.c'],
  ['', '--rev=v1 -l -g !d/ -tc x', 'v1:a.c'],
  ['', '--rev=v1 -l --min-size=7 x', 'v1:d/gone.c'],
  ['', '--rev=v1:d -c b', 'v1:d:b.h:1|v1:d:gone.c:0'],
  ['', '--rev=HEAD -z packed', 'HEAD:z.gz:x packed'],
  ['', '--rev=HEAD -l --newer=2020-05-30 --older=2020-06-03 two', 'HEAD:a.c'],
  ['', '--rev=HEAD --index -J3 -oP (?<=x.)tw.', 'HEAD:a.c:two'],
]) {
  test(`in /${folder}: ug ${args}`, (t) => {
    const stdout = `${expected.replaceAll('|', '\n')}\n`;
    t.deepEqual(ug(path.join(sample(), folder), args), { stdout, stderr: '', status: 0 });
  });
}

for (const [args, message] of [
  ['--rev=nothing x', /'nothing' is not a revision/],
  ['--changed=nothing x', /'nothing' is not a revision/],
  ['--changed=--output=made x', /'--output=made' is not a revision/],
  ['--changed=nothing... x', /'nothing' is not a revision/],
  ['--rev=--all x', /'--all' is not a revision/],
  ['--rev=v1:a.c x', /'v1:a.c' is not a revision/],
  ['--rev=v1 x d/new.c', /d\/new.c: No such file or directory in v1/],
  ['--rev=v1 --changed x', /give only one/],
  ['--rev=v1 --replace=y --write x', /--write cannot be used with --rev/],
]) {
  test(`ug ${args} is an error`, (t) => {
    const { stdout, stderr, status } = ug(sample(), args);
    t.deepEqual([stdout, status], ['', 2]);
    t.regex(stderr, message);
  });
}

testWith('git', 'symlinks')('a link is followed only on disk, and on request', (t) => {
  const root = makeTree({ a: 'x\n', link: { link: 'a' } });
  git(root, 'init -q');
  commit(root, {});
  const found = ['--tracked', '--tracked -S', '--rev=HEAD -S'].map(
    (options) => ug(root, `${options} -l -e x -e a`).stdout,
  );
  t.deepEqual(found, ['a\n', 'a\nlink\n', 'HEAD:a\n']);
});

testWith('git', 'posix')('what has taken the place of a tracked file or folder is passed over', (t) => {
  const root = makeRepository({ kept: 'x\n', folder: 'x\n', link: 'x\n', pipe: 'x\n', 'd/a': 'x\n', 'e/a': 'x\n' });
  for (const name of ['folder', 'link', 'pipe', 'd', 'e']) fs.rmSync(path.join(root, name), { recursive: true });
  writeFiles(root, { 'folder/a': 'x\n', e: 'x\n' });
  fs.symlinkSync('kept', path.join(root, 'link'));
  fs.symlinkSync('folder', path.join(root, 'd'));
  spawnSync('mkfifo', [path.join(root, 'pipe')]);
  for (const more of ['-J1', '-J2', '-z', '--max-size=9', '--sort=size']) {
    t.deepEqual(ug(root, ['--tracked', '-c', more, 'x']), { stdout: 'kept:1\n', stderr: '', status: 0 }, more);
  }
});

test('outside a repository, the error says so', (t) => {
  for (const option of ['--tracked', '--changed', '--rev=HEAD']) {
    t.regex(
      ug(path.join(sample(), 'd'), [option, 'x'], { GIT_CEILING_DIRECTORIES: sample() }).stderr,
      /not in a git repository/,
    );
  }
});

test('only --tracked works without the git program', (t) => {
  const env = { PATH: makeTree() };
  t.is(ug(sample(), '--tracked -l two', env).stdout, 'a.c\n');
  t.regex(ug(sample(), '--rev=HEAD two', env).stderr, /need the program git/);
});

test('before the first commit, every file has changed', (t) => {
  const root = makeTree({ a: 'x', b: 'x' });
  git(root, 'init -q');
  git(root, 'add a');
  t.is(ug(root, '--changed -l x').stdout, 'a\nb\n');
});

test('linked work trees, shared and bare clones, and GIT_DIR', (t) => {
  const root = makeRepository({ a: 'x\n' });
  const others = makeTree({ 'plain/a': 'x other\n' });
  git(root, ['worktree', 'add', '-q', path.join(others, 'linked')]);
  commit(path.join(others, 'linked'), { b: 'x\n' });
  git(others, ['clone', '-q', '--shared', root, 'shared']);
  git(others, ['clone', '-q', '--bare', root, 'bare']);
  t.is(ug(others, '--tracked -l x linked shared').stdout, 'linked/a\nlinked/b\nshared/a\n');
  t.is(ug(others, '--changed=HEAD~ -l x linked').stdout, 'linked/b\n');
  t.is(
    ug(others, '--rev=HEAD -l x linked shared bare').stdout,
    'HEAD:linked/a\nHEAD:linked/b\nHEAD:shared/a\nHEAD:bare/a\n',
  );
  t.is(ug(path.join(others, 'plain'), '--changed x', { GIT_DIR: '../shared/.git' }).stdout, 'a:x other\n');
});

testWith('git', 'linux')('a repository whose own path is not UTF-8', (t) => {
  const parent = makeTree();
  const root = makeRepository({ a: 'x\n' });
  writeFiles(root, { a: 'x y\n' });
  fs.renameSync(root, fsPath(`${parent}/\udcff`));
  fs.symlinkSync(fsPath('\udcff'), `${parent}/r`);
  t.deepEqual(
    ['--tracked', '--changed', '--rev=HEAD'].map((option) => ug(parent, [option, 'x', 'r']).stdout),
    ['r/a:x y\n', 'r/a:x y\n', 'HEAD:r/a:x\n'],
  );
});

test('a file that differs only as git converts its line ends has not changed', (t) => {
  const root = makeRepository({ '.gitattributes': '*.txt text eol=crlf\n', 'a.txt': 'x\r\n' });
  fs.utimesSync(path.join(root, 'a.txt'), 1, 1);
  t.like(ug(root, '--changed x'), { stderr: '', status: 1 });
});

test('under autocrlf, a touched file has changed just if git says so', (t) => {
  const root = makeRepository({ crlf: 'x\r\n', lf: 'x\n', binary: 'x\0', edited: 'x\r\n', 'other binary': 'x\0a' });
  git(root, 'config core.autocrlf true');
  writeFiles(root, { lf: 'x\r\n', edited: 'x y\r\n', 'other binary': 'x\0b' });
  for (const name of ['crlf', 'binary']) fs.utimesSync(path.join(root, name), 1, 1);
  t.is(ug(root, '--changed -l x').stdout, 'edited\nother binary\n');
  t.is(git(root, 'diff --name-only HEAD'), 'edited\nother binary\n');
});

test('--changed=main... is what this branch changed since it left main', (t) => {
  const root = makeRepository({ a: 'x\n', b: 'x\n', c: 'x\n' }, ['--initial-branch=main']);
  git(root, 'branch topic');
  commit(root, { a: 'x main\n' });
  git(root, 'checkout -q topic');
  commit(root, { b: 'x topic\n' });
  writeFiles(root, { c: 'x uncommitted\n', d: 'x new\n' });
  for (const range of ['main...', 'main...HEAD']) t.is(ug(root, `--changed=${range} -l x`).stdout, 'b\nc\nd\n');
  git(root, 'checkout -q --orphan apart');
  commit(root, {});
  t.regex(ug(root, '--changed=main... x').stderr, /no commit in common/);
});

for (const index of ['--sparse-index', '--no-sparse-index']) {
  test(`--changed writes no objects in a sparse checkout with ${index}`, (t) => {
    const root = makeRepository({ 'in/a': 'x\n', 'out/b': 'x\n' });
    git(root, `sparse-checkout set --cone ${index} in`);
    writeFiles(root, { 'in/a': 'x y\n' });
    git(root, 'add in');
    git(root, `config --worktree index.sparse ${index !== '--sparse-index'}`);
    const before = git(root, 'count-objects');
    t.deepEqual([ug(root, '--changed -l x').stdout, git(root, 'count-objects')], ['in/a\n', before]);
  });
}

test('--rev finds borrowed objects, however their folder is named', (t) => {
  const top = makeTree();
  fs.renameSync(makeRepository({ a: 'x\n' }), path.join(top, 'é'));
  git(top, 'clone -q --shared é clone');
  const clone = path.join(top, 'clone');
  for (const line of ['../../../é/.git/objects', String.raw`"../../../\303\251/.git/objects"`]) {
    writeFiles(clone, { '.git/objects/info/alternates': `${line}\n`, '.git/objects/pack/pack-0.idx': '' });
    t.is(ug(clone, '--rev=HEAD x').stdout, 'HEAD:a:x\n');
  }
  // A pre-receive hook gets these.
  const env = { GIT_DIR: '.', GIT_OBJECT_DIRECTORY: makeTree(), GIT_ALTERNATE_OBJECT_DIRECTORIES: './objects' };
  t.is(ug(path.join(top, 'é/.git'), '--rev=HEAD x', env).stdout, 'HEAD:a:x\n');
});
