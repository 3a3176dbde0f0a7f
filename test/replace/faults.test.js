// Kills real runs of --write and makes their writes fail, always at the second of three files.
import test from 'ava';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { cleanEnvironment, commandPath, makeTree, run } from '../support/run.js';

const PRELOAD = fileURLToPath(new URL('fault.cjs', import.meta.url));
const ARGS = ['old', '--replace=new', '--write', 'a', 'b', 'c'];
const [OLD, NEW] = ['old\n'.repeat(4), 'new\n'.repeat(4)];

function contentsOf(cwd) {
  const names = fs.readdirSync(cwd).sort();
  return Object.fromEntries(
    names.map((name) => [name.replace(/^\.ugrep-.*/, 'temporary'), fs.readFileSync(path.join(cwd, name), 'utf8')]),
  );
}

function runWithFault(fault) {
  const cwd = makeTree({ a: OLD, b: OLD, c: OLD });
  const env = { FAULT: fault, NODE_OPTIONS: `--require "${PRELOAD}"` };
  return { ...run('ugrep', ARGS, { cwd, env }), files: contentsOf(cwd) };
}

for (const [fault, files] of [
  ['writeFileSync:SIGKILL', { a: NEW, b: OLD, c: OLD, temporary: 'new\nnew\n' }],
  ['renameSync:SIGKILL', { a: NEW, b: OLD, c: OLD, temporary: NEW }],
  ['writeFileSync:SIGINT', { a: NEW, b: NEW, c: OLD }],
  ['fsyncSync:SIGTERM', { a: NEW, b: NEW, c: OLD }],
]) {
  test(`${fault} leaves each file wholly old or wholly new`, (t) => {
    const result = runWithFault(fault);
    t.is(result.status, null);
    t.deepEqual(result.files, files);
  });
}

for (const [fault, message, content] of [
  ['writeFileSync:ENOSPC', 'Injected fault', OLD],
  ['fsyncSync:EIO', 'Injected fault', OLD],
  ['renameSync:EACCES', 'Injected fault', OLD],
  ['fsyncSync:append', 'it changed since it was read', `${OLD}more\n`],
]) {
  test(`${fault} is reported, and costs only that file its change`, (t) => {
    const { status, stderr, files } = runWithFault(fault);
    t.is(status, 2);
    t.is(stderr, `ugrep: b: not changed: ${message}\nugrep: 8 replacements in 2 files\n`);
    t.deepEqual(files, { a: NEW, b: content, c: NEW });
  });
}

test('a write that the system cuts short loses nothing', (t) => {
  const large = OLD.repeat(1000);
  const cwd = makeTree({ a: OLD, b: large, c: OLD });
  const command = ['-c', 'ulimit -f 2 && exec "$@"', 'sh', process.execPath, commandPath('ugrep'), ...ARGS];
  const { status, stderr } = spawnSync('sh', command, { cwd, env: cleanEnvironment(), encoding: 'utf8' });
  t.is(status, 2);
  t.regex(stderr, /b: not changed: File too large/);
  t.deepEqual(contentsOf(cwd), { a: NEW, b: large, c: NEW });
});

const withProc = fs.existsSync('/proc/self/status') ? test : test.skip;
withProc('a file that is longer than its size says is refused (needs Linux)', (t) => {
  t.like(run('ugrep', ['Name', '--replace=x', '--diff', '/proc/self/status']), {
    stderr: 'ugrep: /proc/self/status: not changed: it is longer than its size says\n',
    status: 2,
  });
});

test('a replacement may be longer than any buffer on its way', (t) => {
  const word = 'x'.repeat(200_000);
  const cwd = makeTree({ a: `${word} y\n` });
  run('ugrep', ['[xy]+', '--replace=<%o%o%o>', '--write', 'a'], { cwd });
  t.true(contentsOf(cwd).a === `<${word.repeat(3)}> <yyy>\n`);
});
