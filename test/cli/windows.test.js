// What a process meets only on Windows.
import fs from 'node:fs';
import path from 'node:path';
import { search } from 'ugrep-ts';
import { all } from '../library/support.js';
import { makeTree, run, testWith } from '../support/run.js';

const test = testWith('windows');

/** Has standard output pass for a console, whose stream marks what it is given. */
const CONSOLE = `const fs = require('node:fs');
  const { fstatSync } = fs;
  fs.fstatSync = (descriptor, ...rest) =>
    descriptor === 1 ? Object.assign(fstatSync(1), { isCharacterDevice: () => true }) : fstatSync(descriptor, ...rest);
  require('node:tty').isatty = (descriptor) => descriptor === 1;
  Object.defineProperty(process, 'stdout', { value: { columns: 80, write: (bytes) => fs.writeSync(1, '[' + bytes + ']') } });`;

function onConsole(args, files, env) {
  const options = { files: { 'console.cjs': CONSOLE, f: 'café\n', ...files } };
  return run('ugrep', args, { ...options, env: { NODE_OPTIONS: '--require ./console.cjs', NO_COLOR: '1', ...env } });
}

test('a console gets its text through the stream that converts it', (t) => {
  t.is(onConsole(['caf', 'f']).stdout, '[café\n]');
});

test('with no less, --pager prints the results', (t) => {
  t.like(onConsole(['--pager', 'caf', 'f'], {}, { PATH: '' }), { stdout: '[café\n]', status: 0 });
});

test('a pager is a .cmd file on the PATH, and never one in the working directory', (t) => {
  const tools = makeTree({ 'page.cmd': '@echo from the PATH\r\n' });
  const files = { 'page.cmd': '@echo from the clone\r\n' };
  t.is(onConsole(['--pager=page', 'caf', 'f'], files, { PATH: tools }).stdout, 'from the PATH\r\n');
  t.like(onConsole(['--pager=page', 'caf', 'f'], files, { PATH: path.join(tools, 'none') }), {
    stdout: '',
    stderr: "ugrep: cannot run the pager 'page': No such program\n",
    status: 2,
  });
});

test('--exclude overrides the pipe that Node gives a child, unless - names it', (t) => {
  const options = { files: { f: 'fig on disk\n' }, input: 'fig piped\n' };
  t.is(run('ug', ['--exclude=*.ts', 'fig'], options).stdout, 'f:fig on disk\n');
  t.is(run('ug', ['--exclude=*.ts', 'fig', '-'], options).stdout, 'fig piped\n');
  t.is(run('ug', ['fig'], options).stdout, 'fig piped\n');
});

test('an edit refuses a pipe even under --exclude, since it may be from a shell', (t) => {
  const cwd = makeTree({ f: 'fig\n' });
  const { status, stderr } = run('ug', ['--exclude=*.md', 'fig', '--replace=x', '--write'], { cwd, input: 'fig\n' });
  t.regex(stderr, /not on standard input/);
  t.deepEqual([status, fs.readFileSync(path.join(cwd, 'f'), 'utf8')], [2, 'fig\n']);
});

test('a path may start with a drive and no slash', (t) => {
  const cwd = makeTree({ 'f.ts': 'fig\n' });
  const file = `${cwd.slice(0, 2)}f.ts`;
  t.is(run('grep', ['--include=f.ts', 'fig', file], { cwd }).stdout, 'fig\n');
  t.is(run('ug', ['--format=%a', 'fig', file], { cwd }).stdout, 'f.ts');
  t.is(run('ug', ['fig', '--replace=plum', '--write', file], { cwd }).status, 0);
  t.is(fs.readFileSync(path.join(cwd, 'f.ts'), 'utf8'), 'plum\n');
});

test('so may a config, a glob, and the folder of an index', (t) => {
  const cwd = makeTree({ f: 'fig\n', 'src/gen/g': 'fig\n', settings: 'count\n' });
  const drive = cwd.slice(0, 2);
  t.is(run('ugrep', [`--config=${drive}settings`, 'fig', 'f'], { cwd }).stdout, '1\n');
  t.is(run('ugrep', ['-rl', `--exclude-dir=${drive}src\\gen`, 'fig'], { cwd }).stdout, 'f\n');
  t.is(run('ugrep', ['-rl', `--exclude-dir=${drive}src`, 'fig'], { cwd }).stdout, 'f\n');
  t.regex(run('ugrep-indexer', [drive], { cwd }).stdout, /Indexed 3 files/);
});

test('an ignore file is found whatever the case of its name', (t) => {
  const files = { '.GitIgnore': 'b\n', a: 'fig\n', b: 'fig\n' };
  t.is(run('ugrep', ['-rl', '--ignore-files', 'fig'], { files }).stdout, 'a\n');
});

test('a hyperlink leaves out the prefix of a long path', (t) => {
  const file = path.join(makeTree({ f: 'fig\n' }), 'f');
  const { stdout } = run('ugrep', ['--color=always', '--hyperlink', '-l', 'fig', path.toNamespacedPath(file)]);
  t.true(stdout.includes(`;file:///${file.replaceAll('\\', '/')}`), stdout);
});

test('messages have \\ between folders, in every dialect', (t) => {
  for (const program of ['ug', 'grep', 'rg']) {
    t.regex(run(program, ['fig', 'no/such']).stderr, /^\w+: no\\such: No such file/);
  }
});

test('a program is given a name with \\, since it may take / for a switch', (t) => {
  const options = { files: { 'd/f.x': '' }, env: { PATH: makeTree({ 'name.cmd': '@echo %~1\r\n' }) } };
  t.is(run('ugrep', ['--filter=x:name %', 'f', 'd/f.x'], options).stdout, 'd\\f.x\r\n');
  t.is(run('rg', ['--pre=name', 'f', 'd/f.x'], options).stdout, 'd\\f.x\r\n');
});

test('a file in memory replaces the one on disk, whatever the case of its path', async (t) => {
  const cwd = makeTree({ 'src/a.ts': 'fig saved\n', 'src/gen/c.ts': 'fig kept\n' });
  const files = [
    { path: path.join(cwd, 'src/a.ts').toLowerCase(), content: 'fig unsaved\n' },
    { path: 'SRC\\b.ts', content: 'fig new\n' },
    { path: 'src\\GEN\\d.ts', content: '' },
  ];
  const hits = await all(search('fig', { cwd, files, paths: '.' }));
  t.deepEqual(
    hits.map((hit) => `${hit.path}:${hit.text}`),
    ['src\\a.ts:fig unsaved', 'src\\b.ts:fig new', 'src\\gen\\c.ts:fig kept'],
  );
});
