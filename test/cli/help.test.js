import test from 'ava';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { optionsPage } from '../../build/cli/help/manual.js';
import { UGREP_GRAMMAR } from '../../build/options/table.js';
import { runInProcess, words } from '../support/in-process.js';
import { cleanEnvironment, makeTree, ROOT, testWith } from '../support/run.js';

const LONG_FLAGS = UGREP_GRAMMAR.options.flatMap(({ longs }) => longs.map((name) => `--${name}`));
const missingFrom = (text) => LONG_FLAGS.filter((flag) => !text.includes(flag));
const cwd = makeTree({ '.ugrep': 'a broken config must not hide the help' });
const ug = (line, columns) => runInProcess('ug', words(line), { cwd, columns });

test('--help starts with examples and has every option', async (t) => {
  const { stdout, status } = await ug('--help');
  t.is(status, 0);
  t.true(stdout.indexOf('Examples') < stdout.indexOf('--regexp'));
  t.deepEqual(missingFrom(stdout), []);
});

test('help fits the terminal', async (t) => {
  for (const columns of [30, 80, 100]) {
    for (const line of ['--help', '--help regex', '--help format']) {
      const { stdout } = await ug(line, columns);
      t.deepEqual(
        stdout.split('\n').filter((row) => row.length > columns),
        [],
      );
    }
  }
});

for (const [what, present, absent] of [
  ['count', /--count[^]*--max-count/, /--hidden/],
  ['-n', /--line-number/, /--only-line-number/],
  ['--no-tree', /--tree/, /--pretty/],
  ['colour', /--colors[^]*bright/, /--hidden/],
  ['regex', /lazy/, /--hidden/],
  ['globs', /\*\*\//, /--hidden/],
  ['format', /%\[name\]#/, /--hidden/],
  ['fuzzy', /-Zbest2/, /--hidden/],
  ['filter', /pdftotext/, /--hidden/],
]) {
  test(`--help ${what}`, async (t) => {
    const { stdout } = await ug(`--help ${what}`);
    t.regex(stdout, present);
    t.notRegex(stdout, absent);
  });
}

test('--help suggests a word when nothing mentions the one given', async (t) => {
  t.like(await ug('--help hiden'), { stderr: "ug: no option mentions 'hiden'; try --help hidden\n", status: 2 });
});

test('--version', async (t) => t.regex((await ug('-V')).stdout, /^ug \(ugrep-ts\) \d+\.\d+\.\d+ /));

test('docs/options.md is what `npm run docs` writes', (t) => {
  t.is(fs.readFileSync(path.join(ROOT, 'docs/options.md'), 'utf8'), optionsPage());
});

testWith('groff')('the man page renders without a warning, and has every option', (t) => {
  const { stdout, stderr } = spawnSync('groff', ['-man', '-ww', '-Tascii', '-P-cbou', 'dist/ug.1'], { cwd: ROOT });
  t.is(String(stderr), '');
  t.deepEqual(missingFrom(String(stdout)), []);
});

test('--completions names the shells that it knows', async (t) => {
  t.regex((await ug('--completions=fish')).stdout, /^for command in ug ugrep ug\+ ugrep\+\n/);
  t.regex((await ug('--completions=csh')).stderr, /bash, zsh, fish, powershell, not 'csh'/);
});

async function inShell(shell, script) {
  const HOME = makeTree({ script: (await ug(`--completions=${shell}`)).stdout });
  const options = { cwd: HOME, env: cleanEnvironment({ HOME }), encoding: 'utf8' };
  return execFileSync(shell, ['-c', script], options).trimEnd().split('\n');
}

testWith('posix', 'bash')('bash completes options, their values and types', async (t) => {
  const ask = (line) => `COMP_WORDS=(${line}); COMP_CWORD=$((\${#COMP_WORDS[@]}-1)); _ugrep; echo "\${COMPREPLY[*]}"`;
  const lines = ['ug --ignore-f', 'ug --sort = rs', 'ug -d sk', 'ug -tjs,pyt', 'ug pattern'];
  const answers = await inShell('bash', ['source ./script', ...lines.map(ask), 'echo end'].join('\n'));
  t.deepEqual(answers, ['--ignore-files', 'rsize', 'skip', '-tjs,python', '', 'end']);
});

testWith('fish')('fish completes options and their values', async (t) => {
  const answers = await inShell('fish', "source script; complete -C'ug --ignore-fi'; complete -C'ug --sort=rsi'");
  t.deepEqual(
    answers.map((answer) => answer.split('\t')[0]),
    ['--ignore-files', '--sort=rsize'],
  );
});

testWith('zsh')('zsh registers the completions', async (t) => {
  const script = 'autoload -U compinit; compinit -uD; source ./script; print $_comps[ug]';
  t.deepEqual(await inShell('zsh', script), ['_ugrep']);
});
