import test from 'ava';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { runInProcess, words } from '../support/in-process.js';
import { cleanEnvironment, commandPath, makeTree, native } from '../support/run.js';

const cwd = makeTree({
  a: 'one\ntwo\n',
  b: 'none\none\n',
  c: 'three\n',
  'old/1': Buffer.from('one caf\xe9 cr\xe8me\n', 'latin1'),
  'old/2': Buffer.from('one \xe0 l\xe0\n', 'latin1'),
  'fuzzy/1': 'orchurt\n',
  'fuzzy/2': 'orchart\n',
  'fuzzy/3': 'orchard\n',
  'fuzzy/below/1': 'orchart\n',
  'fuzzy/below/2': 'orchard\n',
});
const ugrep = (line) => runInProcess('ugrep', words(line), { cwd });

function start(t, ...args) {
  const child = spawn(process.execPath, [commandPath('ugrep'), ...args], { cwd, env: cleanEnvironment() });
  t.teardown(() => child.kill());
  return child;
}

test.serial('a guessed encoding is told once, and is no fault', async (t) => {
  const { stdout, stderr, status } = await ugrep('-r --sort one old');
  t.deepEqual([stdout, status], [native('old/1:one café crème\nold/2:one à là\n'), 0]);
  t.regex(stderr, /^ugrep: old.1: not UTF-8.*\n$/);
});

for (const [line, named] of [
  ['là', '2'],
  ['-c là', '2'],
  ['-l là', '2'],
  ['-L là', undefined],
  ['-q là', undefined],
  ['où', undefined],
  ['-c où', undefined],
]) {
  test.serial(`a guessed encoding is told only for a file that matches and has output: ${line}`, async (t) => {
    t.is(/old.(.): not UTF-8/.exec((await ugrep(`-r --sort ${line} old`)).stderr)?.[1], named);
  });
}

test.serial('--max-files counts the files that are reported', async (t) => {
  t.like(await ugrep('--max-files=1 one c b a gone'), { stdout: 'b:none\nb:one\n', status: 0 });
  t.like(await ugrep('--max-files=1 -L two a b c'), { stdout: 'b\n' });
});

test.serial('--sort=best orders the files of each folder by their closest match', async (t) => {
  const order = async (key) => (await ugrep(`-rl -Z2 --sort=${key} orchard fuzzy`)).stdout.replaceAll(/fuzzy./g, '');
  t.is(await order('best'), native('3\n2\n1\nbelow/2\nbelow/1\n'));
  t.is(await order('rbest'), native('1\n2\n3\nbelow/1\nbelow/2\n'));
});

test.serial('a bad pattern is an error before any output', async (t) => {
  const { stdout, stderr } = await ugrep('--json ( gone');
  t.is(stdout, '');
  t.notRegex(stderr, /gone/);
});

test('-q stops at the first match, even in input that has no end', async (t) => {
  const child = start(t, '-q', 'one', '-', 'gone');
  child.stdin.write('one\n');
  t.is((await once(child, 'exit'))[0], 0);
});

test('a match is written before more input is awaited', async (t) => {
  const child = start(t, 'one', '-');
  child.stdin.write('one\ntwo\non');
  t.is(String(await once(child.stdout, 'data')), 'one\n');
  child.stdin.end('e more\n');
  t.is(String(await once(child.stdout, 'data')), 'one more\n');
});
