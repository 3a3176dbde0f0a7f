// Each limit of docs/limits.md that a small test can reach is refused by name, and what lies within it works.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { runInProcess } from '../support/in-process.js';
import { run, testWith } from '../support/run.js';

const lines = (count, make) => Array.from({ length: count }, (_, index) => `${make(index)}\n`).join('');
const search = (patterns, flags = [], text = 'abc\n') =>
  runInProcess('ugrep', [...flags, '-f', 'patterns', 'text'], { files: { patterns, text } });

for (const [title, patterns, flags, message] of [
  ['one long pattern', 'a'.repeat(1_000_001), ['-F'], /patterns:1: the pattern has more than 1 million characters/],
  ['many regexes', lines(30, () => '[ab]'.repeat(20_000)), [], /with operators have more than 2 million characters/],
  ['deep groups', `${'('.repeat(251)}a${')'.repeat(251)}`, [], /more than 250 deep/],
  ['a high count', 'a{32768}', [], /at most 32767/],
  ['nested counts', '((a{1000}){1000}){2}', [], /when written out/],
  ['many large repeats', lines(40, () => '(a{1000}){999}'), [], /once its repeats are written out/],
  ['too many errors', 'a'.repeat(200), ['-Z200'], /too large for -Z200/],
]) {
  test(`${title} is refused`, async (t) => {
    const { stderr, status } = await search(patterns, flags);
    t.regex(stderr, message);
    t.is(status, 2);
  });
}

test('a long list of strings is no large pattern', async (t) => {
  const hash = (index) =>
    Math.imul(index + 1, 0x9e3779b1)
      .toString(36)
      .padEnd(60, `${index}-`);
  t.like(await search(lines(150_000, hash), ['-Fc'], `${hash(7)}\nother\n`), { stdout: '1\n', stderr: '' });
});

test('a context of any size is kept whole', async (t) => {
  const { stdout } = await search('^last$', ['-J1', '-nB300000'], `${lines(400_000, String)}last\n`);
  t.true(stdout.startsWith('100001-100000\n') && stdout.endsWith('400000-399999\n400001:last\n'));
});

testWith('linux')('a search runs under a limit on addresses', (t) => {
  const command = fileURLToPath(new URL('../../dist/ugrep.cjs', import.meta.url));
  const script = `ulimit -v 4000000; exec "$@" -J8 -Uc "$(printf 'b\\377')" - /dev/fd/3 3<&0`;
  const input = Buffer.from('ab\xff\nb\n', 'latin1');
  const { stdout, status } = spawnSync('sh', ['-c', `cat | { ${script}; }`, 'sh', process.execPath, command], {
    input,
  });
  t.deepEqual([String(stdout), status], ['(standard input):1\n/dev/fd/3:0\n', 0]);
});

const TOO_LARGE = /larger than 128 MiB, the limit for a file of patterns, paths or options\n$/;
const withDevices = testWith('posix');

for (const line of [
  'ugrep -f /dev/zero',
  'ugrep --from=/dev/zero a',
  'ugrep --include-from=/dev/zero a',
  'ugrep --exclude-from=/dev/zero a',
  'ugrep --config=/dev/zero a',
  'grep -f /dev/zero',
  'grep --exclude-from=/dev/zero a',
  'pcregrep -f /dev/zero',
  'pcregrep --file-list=/dev/zero a',
]) {
  withDevices(`${line} is refused`, async (t) => {
    const [program, ...args] = [...line.split(' '), 'text'];
    const { stderr, status } = await runInProcess(program, args, { files: { text: 'a\n' } });
    t.regex(stderr, TOO_LARGE);
    t.true(stderr.includes('/dev/zero: '));
    t.is(status, 2);
  });
}

test.serial('a list that comes through standard input has the same limit', (t) => {
  const { stderr, status } = run('ugrep', ['-f', '-', 'text'], {
    files: { text: 'a\n' },
    input: Buffer.alloc(129 << 20),
  });
  t.regex(stderr, TOO_LARGE);
  t.is(status, 2);
});
