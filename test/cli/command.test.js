import test from 'ava';
import { runInProcess, words } from '../support/in-process.js';
import { makeTree } from '../support/run.js';

const cwd = makeTree({ f: 'fig\n', g: 'plum\n', empty: '', 'lib/mine': 'f.g\n', code: 'a /* b */\n' });
const ugrep = (line, options) => runInProcess('ugrep', words(line), { cwd, ...options });

for (const [line, status, stderr = /^$/] of [
  ['fig f', 0],
  ['fig g', 1],
  ['fig f missing', 2, /^ugrep: missing: No such file or directory\n$/],
  ['-s fig f missing', 2],
  ['-qs fig missing f', 0],
  ['-qs fig missing g', 2],
  ['-L fig g', 0],
  ['-L fig f', 1],
  ['-qL fig f g', 0],
  ['-qL fig f', 1],
  ['-f empty f', 1],
  ['--from=empty fig', 1],
  ['-f missing f', 2, /^ugrep: missing: No such file/],
  ['-n', 2, /no PATTERN/],
  ['fig --and', 2, /need a pattern after them/],
  ['-v --files fig f', 2, /-v cannot be combined with --files/],
  ['-tnosuch fig', 2, /no file type 'nosuch'/],
  ['--colors=zz=1 fig f', 2, /zz/],
  ['-n --grep fig f', 2, /--grep must be the first argument/],
  ['--dialect=awk fig f', 2, /expected one of grep, .*not 'awk'/],
  ['fig \x1b[2J', 2, /^ugrep: \\x1b\[2J: No such file/],
]) {
  test.serial(`ugrep ${JSON.stringify(line)} exits with ${status}`, async (t) => {
    const result = await ugrep(line);
    t.regex(result.stderr, stderr);
    t.is(result.status, status);
  });
}

test.serial('a bad pattern gets a mark under the place, whatever the width of its characters', async (t) => {
  const { stderr, status } = await ugrep('梨x[z-a] f');
  const [, shown, mark] = stderr.split('\n');
  t.is(shown, '    梨x[z-a]');
  t.regex(mark, /^ {8,10}\^$/);
  t.is(status, 2);
});

test.serial('of a long pattern, only the part around the fault is shown', async (t) => {
  const { stderr } = await ugrep(`${'a'.repeat(500)}[z-a]${'b'.repeat(500)} f`);
  t.regex(stderr, /\n {4}\.\.\.a+\[z-a\]b+\.\.\.\n {40,45}\^\n$/);
});

test.serial('-f looks in GREP_PATH, then among the shipped patterns', async (t) => {
  t.is((await ugrep('-f mine f', { env: { GREP_PATH: 'lib' } })).stdout, 'fig\n');
  t.is((await ugrep('-of cpp/comments code')).stdout, '/* b */\n');
});

for (const [line, env, columns, isColored] of [
  ['fig f', {}, undefined, false],
  ['fig f', {}, 80, true],
  ['fig f', { NO_COLOR: '1' }, 80, false],
  ['fig f', { NO_COLOR: '' }, 80, true],
  ['fig f', { TERM: 'dumb' }, 80, false],
  ['--color=always fig f', { NO_COLOR: '1' }, undefined, true],
  ['--pretty --no-color fig f', {}, 80, false],
]) {
  test.serial(`colour for ${line} with ${JSON.stringify(env)} on ${columns ?? 'no'} columns`, async (t) => {
    t.is((await ugrep(line, { env, columns })).stdout.includes('\x1b['), isColored);
  });
}

test.serial('--stats stays out of JSON', async (t) => {
  const { stdout, stderr } = await ugrep('--json --stats fig f');
  t.is(JSON.parse(stdout).length, 1);
  t.regex(stderr, /Searched 1 file/);
});

test('-L succeeds only if it lists a file', async (t) => {
  const files = { text: 'a\n', binary: 'a\0' };
  t.like(await runInProcess('ugrep', ['-IL', 'b', 'binary'], { files }), { stdout: '', status: 1 });
  t.like(await runInProcess('ugrep', ['-IL', 'b', 'binary', 'text'], { files }), { stdout: 'text\n', status: 0 });
});
