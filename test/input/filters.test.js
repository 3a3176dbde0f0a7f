import test from 'ava';
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { search } from '../../dist/index.cjs';
import { cleanEnvironment, commandPath, makeTree, run, testWith } from '../support/run.js';
import { command, readFiles, readPieces, sampleText, UNPACK } from './support.js';
import { tarOf } from './writers.js';

const SCRIPTS = makeTree({
  'upper.cjs': "process.stdin.on('data', (text) => process.stdout.write(String(text).toUpperCase()))",
  'cat.cjs': "process.stdout.write(require('fs').readFileSync(process.argv[2]))",
  'echo.cjs': 'console.log(process.argv[2])',
  'head.cjs': "process.stdin.once('data', (text) => process.stdout.write(String(text).split('\\n')[0], process.exit))",
  'fail.cjs': "console.log('kept'); if (process.argv[3]) console.error('why'); process.exitCode = +process.argv[2]",
  'hang.cjs': "require('fs').writeFileSync('pid', String(process.pid)); setTimeout(() => {}, 60_000)",
});
const script = (name) => `node "${path.join(SCRIPTS, `${name}.cjs`)}"`;
const UPPER = script('upper');

test('a filter gets the files with its extension, in either case', async (t) => {
  const files = { 'a.up': 'a\n', 'b.UP': 'b\n', 'c.txt': 'c\n', up: 'd\n' };
  t.deepEqual((await readFiles(files, { filter: `up:${UPPER}` })).texts, { ...files, 'a.up': 'A\n', 'b.UP': 'B\n' });
});

test('a name stays a name, whatever it looks like', async (t) => {
  const files = { '-x': 'one\n', '$(echo x); y': 'two\n', 'a & b %PATH%': 'three\n' };
  t.deepEqual(await readFiles(files, { filter: `*:${script('cat')} %` }), { texts: files, warnings: [] });
});

test('% is - for what is no file', async (t) => {
  const { texts } = await readPieces('a.x', Buffer.from('a\n'), 1, { filter: `x:${script('echo')} %` });
  t.deepEqual(texts, { 'a.x': '-\n' });
});

test('a label stands in for a missing extension, or with + for any', async (t) => {
  const files = { run: '#!a\n', 'run.txt': '#!b\n', other: 'c #!\n' };
  const read = async (filterMagicLabel) => (await readFiles(files, { filter: `sh:${UPPER}`, filterMagicLabel })).texts;
  t.deepEqual(await read('sh:#!'), { ...files, run: '#!A\n' });
  t.deepEqual(await read('+sh:#!'), { ...files, run: '#!A\n', 'run.txt': '#!B\n' });
});

test('under -z a filter gets the members and the unpacked text', async (t) => {
  const files = { 'a.tgz': gzipSync(tarOf({ 'm.up': 'm\n', n: 'n\n' })), 'b.up.gz': gzipSync('b\n') };
  const read = async (extension) => (await readFiles(files, { ...UNPACK, filter: `${extension}:${UPPER}` })).texts;
  t.deepEqual(Object.values(await read('up')), ['M\n', 'n\n', 'B\n']);
  t.deepEqual(Object.values(await read('*')), ['M\n', 'N\n', 'B\n']);
});

test('a filter may stop reading early, and the search may stop before the filter', async (t) => {
  const files = { a: tarOf({ m: sampleText(40_000), n: sampleText(40_000) }) };
  const firstLines = (line) => ({ texts: { 'a{m}': line, 'a{n}': line }, warnings: [] });
  t.deepEqual(await readFiles(files, { ...UNPACK, filter: `*:${script('head')}` }), firstLines(sampleText(1)));
  t.deepEqual(
    await readFiles(files, { ...UNPACK, filter: `*:${UPPER}`, maxCount: 1 }),
    firstLines(sampleText(1).toUpperCase()),
  );
});

test('a filter that fails keeps its output and gets a warning, unless it only says that it found nothing', async (t) => {
  const read = (words) => readFiles({ a: '' }, { filter: `*:${script('fail')} ${words}` });
  const texts = { a: 'kept\n' };
  t.deepEqual(await read('3 loudly'), { texts, warnings: ['a: the filter node failed with status 3: why'] });
  t.deepEqual(await read('1'), { texts, warnings: [] });
});

test('a filter that is not on the PATH is named, even if the working directory has it', (t) => {
  const files = { a: '', 'mine.cmd': '@echo x', mine: '#!/bin/sh\necho x' };
  const { stderr } = run('ugrep', ['--filter=*:mine', 'x', 'a'], { files });
  t.is(stderr, 'ugrep: a: the filter mine was not found\n');
});

testWith('windows')('a .cmd program on the PATH runs, and a name stays text', (t) => {
  const bin = makeTree({ 'mine.cmd': `@"${process.execPath}" "${path.join(SCRIPTS, 'cat.cjs')}" %1` });
  const options = { files: { 'a & b.x': 'kelp\n' }, env: { PATH: bin } };
  t.is(run('ugrep', ['--filter=x:mine %', 'kelp', 'a & b.x'], options).stdout, 'kelp\n');
});

test("ripgrep's --pre is given the chosen files, and its failure is an error", async (t) => {
  const files = { 'a.js': 'console.log("made")', 'b.js': 'process.exit(1)', c: 'stored' };
  const { stdout, stderr } = await command('rg --pre node --pre-glob *.js --sort path -I d .', files);
  t.is(stdout, 'made\nstored\n');
  t.regex(stderr, /b.js: preprocessor command failed: .*<stderr is empty>/);
  t.regex((await command('rg --pre no-such-program x c', files)).stderr, /could not start/);
});

async function until(condition) {
  while (!condition()) await setTimeout(20);
}

/** Waits for the filter `hang` to start in `cwd`, calls `stop`, and waits for the filter to end. */
async function endsFilter(cwd, stop) {
  const file = path.join(cwd, 'pid');
  await until(() => fs.statSync(file, { throwIfNoEntry: false })?.size);
  const pid = fs.readFileSync(file, 'utf8');
  stop();
  await until(() => {
    try {
      // An orphan stays listed until the system's first process collects it.
      return process.kill(Number(pid), 0) && fs.existsSync('/proc') && / Z /.test(fs.readFileSync(`/proc/${pid}/stat`));
    } catch {
      return true;
    }
  });
}

test('an abort ends a running filter', async (t) => {
  const [cwd, controller] = [makeTree({ a: '' }), new AbortController()];
  const searching = search('x', { cwd, paths: 'a', filter: `*:${script('hang')}`, signal: controller.signal }).next();
  await Promise.all([t.throwsAsync(searching, { any: true }), endsFilter(cwd, () => controller.abort())]);
});

testWith('posix')('SIGTERM to the command ends its filter', async (t) => {
  const cwd = makeTree({ a: '' });
  const args = [commandPath('ugrep'), `--filter=*:${script('hang')}`, 'x', 'a'];
  const child = spawn(process.execPath, args, { cwd, env: cleanEnvironment(), stdio: 'ignore' });
  await t.notThrowsAsync(endsFilter(cwd, () => child.kill('SIGTERM')));
});
