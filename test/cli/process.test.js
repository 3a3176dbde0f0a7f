// What only a real process shows: standard input, pipes, the terminal, and the name that it is called by.
import test from 'ava';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { cleanEnvironment, commandPath, makeTree, run, testWith } from '../support/run.js';

const FILES = { f: 'fig on disk\n', '.ugrep': 'exclude-dir=node_modules\n' };

/** Runs a shell command in which `ug` is ours. */
function shell(command, files = FILES, env = {}) {
  const cwd = makeTree(files);
  const variables = cleanEnvironment({ UG: commandPath('ug'), TERM: 'xterm', ...env });
  return { cwd, ...spawnSync('sh', ['-c', command], { cwd, env: variables, encoding: 'latin1' }) };
}

test('with no FILE, a pipe is searched, whatever the config selects', (t) => {
  t.is(run('ug', ['fig'], { files: FILES, input: 'fig piped\n' }).stdout, 'fig piped\n');
});

test('with no FILE and no input, or an option that selects files, the directory is searched', (t) => {
  t.is(run('ug+', ['fig'], { files: FILES }).stdout, 'f:fig on disk\n');
  t.is(run('ugrep', ['-gf', 'fig'], { files: FILES, input: 'fig piped\n' }).stdout, 'f:fig on disk\n');
});

test('--label names standard input', (t) => {
  t.is(run('ugrep+', ['-H', '--label=in', 'fig', '-'], { input: 'fig\n' }).stdout, 'in:fig\n');
});

test('a link named egrep is egrep', (t) => {
  t.like(run('egrep', ['-c', '(a)\\1|x*'], { input: 'aa\nb\n' }), { stdout: '2\n', status: 0 });
});

testWith('posix', 'head')('a closed pipe ends the run in silence', (t) => {
  t.like(shell('"$UG" fig big | head -n1', { big: 'fig\n'.repeat(500_000) }), { stdout: 'fig\n', stderr: '' });
});

testWith('linux')('a full disk is an error', (t) => {
  const { stderr, status } = shell('"$UG" fig f > /dev/full');
  t.regex(stderr, /^ug: .*No space left on device\n$/);
  t.is(status, 2);
});

testWith('linux')('arguments that are not UTF-8 keep their bytes', (t) => {
  const command = `n=$(printf 'n\\377'); printf 'a\\351\\nb\\n' > "$n"; "$UG" -UH "$(printf '\\351')" "$n"`;
  t.is(shell(command).stdout, 'n\xff:a\xe9\n');
});

testWith('linux', 'script')('on a terminal, ug is pretty and --pager gets the output', (t) => {
  const { cwd } = shell(`script -qec '"$UG" --pager fig' /dev/null`, FILES, { PAGER: 'cat > paged', NO_COLOR: '1' });
  t.is(fs.readFileSync(`${cwd}/paged`, 'utf8'), 'f\n     1:\tfig on disk\n\n');
});

testWith('linux', 'script')('a pager that does not exist is an error', (t) => {
  const { stdout, status } = shell(`script -qec '"$UG" --pager=no-such-pager fig' /dev/null`);
  t.regex(stdout, /cannot run the pager 'no-such-pager'/);
  t.is(status, 2);
});

testWith('linux', 'script')('a pager that fails is an error', (t) => {
  const { stdout, status } = shell(`script -qec '"$UG" --pager=false fig' /dev/null`);
  t.regex(stdout, /cannot run the pager 'false': it ended with status 1/);
  t.is(status, 2);
});

testWith('linux', 'script')('with no less, --pager prints the results', (t) => {
  const { stdout, status } = shell(`script -qec 'PATH= "${process.execPath}" "$UG" --pager -h disk f' /dev/null`);
  t.regex(stdout, /fig on .*disk/);
  t.is(status, 0);
});

test('a plain search loads none of the slow parts of Node', (t) => {
  const report = "process.on('exit', () => require('fs').writeSync(2, process.moduleLoadList.join()))";
  const env = { NODE_OPTIONS: '--require ./report.cjs' };
  const { stdout, stderr } = run('ug', ['fig', 'f'], { files: { ...FILES, 'report.cjs': report }, env });
  t.is(stdout, 'fig on disk\n');
  t.regex(stderr, /NativeModule fs,/);
  t.notRegex(stderr, /NativeModule (tty|net|child_process|zlib|crypto|worker_threads),/);
});

for (const [options, fromPipe] of [
  ['--exclude-dir=.git --exclude=*.o --exclude-from=.ugrep', true],
  ['-g!*.o -t!c -O^o -M!ELF --max-size=1mb', true],
  ['-gf,!*.o', false],
  ['--include=f --exclude-dir=.git', false],
  ['-r --exclude-dir=.git', false],
]) {
  const [piped, onDisk] = ['fig piped\n', 'f:fig on disk\n'];
  testWith('posix')(`${options} ${fromPipe ? 'keeps' : 'overrides'} a pipe or a file, and overrides a socket`, (t) => {
    const files = { ...FILES, '.in': piped };
    const command = `set -f; cat .in | "$UG" ${options} fig; "$UG" ${options} fig < .in`;
    t.is(shell(command, files).stdout, (fromPipe ? piped : onDisk).repeat(2));
    t.is(run('ug', [...options.split(' '), 'fig'], { files, input: piped }).stdout, onDisk);
  });
}
