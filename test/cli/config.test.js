import test from 'ava';
import fc from 'fast-check';
import fs from 'node:fs';
import path from 'node:path';
import { runInProcess, words } from '../support/in-process.js';
import { makeTree, native, ROOT, run as runCommand, testWith } from '../support/run.js';
import { seeded } from '../support/seeded.js';
import { gitFolder } from '../support/walk.js';

const FILTER = `filter=*:"${process.execPath}" -p '"Fig filtered"'\n`;

/** A home with a project in it, and a way to run commands in the project. */
function project(here = {}, home = {}) {
  const inProject = Object.entries({ f: 'Fig\n', ...here }).map(([name, text]) => [`work/project/${name}`, text]);
  const HOME = makeTree({ ...home, ...Object.fromEntries(inProject) });
  const cwd = path.join(HOME, 'work', 'project');
  const run = (line) => runInProcess(words(line)[0], words(line).slice(1), { cwd, env: { HOME } });
  return { run, read: (name) => fs.readFileSync(path.join(cwd, name), 'utf8') };
}

const NUMBERED = { '.ugrep': 'line-number\n' };

for (const [title, line, here, home, stdout, stderr = /^$/] of [
  ['ug reads .ugrep', 'ug Fig f', NUMBERED, {}, '1:Fig\n'],
  ['ugrep does not', 'ugrep Fig f', NUMBERED, {}, 'Fig\n'],
  ['unless asked', 'ugrep --config Fig f', NUMBERED, {}, '1:Fig\n'],
  ['the one at home is the fallback', 'ug Fig f', {}, NUMBERED, '1:Fig\n'],
  ['and only the fallback', 'ug Fig f', { '.ugrep': '' }, NUMBERED, 'Fig\n'],
  ['--no-config cancels it', 'ug --no-config Fig f', NUMBERED, {}, 'Fig\n'],
  ['the command line wins', 'ug Fig f --no-line-number', NUMBERED, {}, 'Fig\n'],
  ['a named config replaces it', 'ug ---mine Fig f', NUMBERED, { mine: 'with-filename' }, 'f:Fig\n'],
  ['a named config must exist', 'ug --config=mine Fig f', {}, {}, '', /no file mine/],
  ['blanks, comments and dashes', 'ug Fig f', { '.ugrep': '# a\n\n --tag = <,> \n' }, {}, '<Fig>\n'],
  ['Notepad', 'ug fig f', { '.ugrep': '\ufeffignore-case\r\nline-number\r\n' }, {}, '1:Fig\n'],
  ['PowerShell', 'ug Fig f', { '.ugrep': Buffer.from('\ufeffline-number\r\n', 'utf16le') }, {}, '1:Fig\n'],
  ['regexp gives the pattern', 'ug f', { '.ugrep': 'regexp=Fig' }, {}, 'Fig\n'],
  ['neg-regexp leaves the operand a pattern', 'ug Fig f', { '.ugrep': 'neg-regexp=zz' }, {}, 'Fig\n'],
  ['a depth is replaced, not extended', 'ug -h -3 Fig', { '.ugrep': 'depth=2' }, {}, 'Fig\n'],
  ['an include', 'ug Fig f', { '.ugrep': 'config=~/.ugrep\nwith-filename' }, NUMBERED, 'f:1:Fig\n'],
  ['a cycle', 'ug Fig f', { '.ugrep': 'config=a', a: '\nconfig=.ugrep' }, {}, '', /^ug: a:2: .ugrep includes itself/],
  ['a missing include', 'ug Fig f', { '.ugrep': 'config=a' }, {}, '', /\.ugrep:1: there is no config a/],
  ['a huge file', 'ug Fig f', { '.ugrep': '#'.repeat(2 ** 20 + 1) }, {}, '', /larger than 1 MiB/],
  ['a mistyped option', 'ug Fig f', { '.ugrep': '\nhiden' }, {}, '', /\.ugrep:2: .*did you mean --hidden/],
  ['a bad value', 'ug Fig f', { '.ugrep': 'context=x' }, {}, '', /\.ugrep:1: --context: expected a number/],
  ['a bad type', 'ug Fig f', { '.ugrep': 'file-type=nosuch' }, {}, '', /\.ugrep:1: .*nosuch/],
  ['a bad colour', 'ug Fig f', { '.ugrep': 'colors=zz=1' }, {}, '', /\.ugrep:1: .*zz/],
  ['a clone runs nothing', 'ug Fig f', { '.ugrep': FILTER }, {}, 'Fig\n', /\.ugrep:1: skipped filter/],
  ['nor through --config', 'ugrep --config Fig f', { '.ugrep': FILTER }, {}, 'Fig\n', /skipped filter/],
  ['nor an include', 'ug Fig f', { '.ugrep': 'config=a', a: 'pager=x' }, {}, 'Fig\n', /a:1: skipped pager/],
  ['nor an include from home', 'ug Fig f', { a: 'view=x' }, { '.ugrep': 'config=a' }, 'Fig\n', /skipped view/],
  [
    'nor by trusting itself',
    'ug Fig f',
    { '.ugrep': `trust=/\n${FILTER}` },
    {},
    'Fig\n',
    /skipped trust[^]*skipped filter/,
  ],
  ['nor by a similar name', 'ug Fig f', { '.ugrep': FILTER }, { '.ugrep': 'trust=~/wor' }, 'Fig\n', /skipped filter/],
  ['a trusted folder may', 'ug Fig f', { '.ugrep': FILTER }, { '.ugrep': 'trust=~/work' }, 'Fig filtered\n'],
  ['a named config may', 'ug --config=.ugrep Fig f', { '.ugrep': FILTER }, {}, 'Fig filtered\n'],
  ['the config at home may', 'ug Fig f', {}, { '.ugrep': FILTER }, 'Fig filtered\n'],
  ['no config may write', 'ug Fig f', {}, { '.ugrep': 'replace=x\nwrite' }, 'x\n', /:2: skipped write/],
  ['--trust is not for the command line', 'ug --trust=. Fig f', {}, {}, '', /belongs in the .ugrep file at home/],
  ['~/ in file', 'ug zz f', {}, { '.ugrep': 'file=~/list', list: 'Fig' }, 'Fig\n'],
  ['~/ in from', 'ug Fig', {}, { '.ugrep': 'from=~/list', list: 'f' }, 'f:Fig\n'],
  ['~/ in include-from', 'ug Fig', { g: 'Fig' }, { '.ugrep': 'include-from=~/list', list: 'f' }, 'f:Fig\n'],
  ['~/ in exclude-from', 'ug Fig', { g: 'Fig' }, { '.ugrep': 'exclude-from=~/list', list: 'g' }, 'f:Fig\n'],
  ['~/ in ignore-files', 'ug Fig', { g: 'Fig' }, { '.ugrep': 'ignore-files=~/list', list: 'g' }, 'f:Fig\n'],
  ['~/ in include-fs', 'ug Fig', {}, { '.ugrep': 'include-fs=~/work' }, 'f:Fig\n'],
  [
    '~/ in a filter',
    'ug Fig f',
    {},
    { '.ugrep': `filter=*:"${process.execPath}" ~/a.js`, 'a.js': 'console.log("Figs")' },
    'Figs\n',
  ],
  ['~/ after --option=', 'ug --file=~/list f', {}, { list: 'Fig' }, 'Fig\n'],
  ['the example', 'ug fig f', { '.ugrep': fs.readFileSync(path.join(ROOT, '.ugrep.example')) }, {}, 'Fig\n'],
]) {
  test.serial(`config: ${title}`, async (t) => {
    const result = await project(here, home).run(line);
    t.regex(result.stderr, stderr);
    t.like(result, { stdout, status: stdout === '' ? 2 : 0 });
  });
}

testWith('posix')('a config cannot be a device', async (t) => {
  t.regex((await project({ '.ugrep': { link: '/dev/zero' } }).run('ug Fig f')).stderr, /must be a regular file/);
});

test.serial("a config's bare width cuts lines only on a terminal", async (t) => {
  const line = `Fig${'.'.repeat(200)}\n`;
  const lengthUnder = async (config, args, columns) =>
    (
      await runInProcess('ugrep', ['--config', '--no-color', ...args, 'Fig', 'f'], {
        files: { f: line, '.ugrep': config },
        columns,
      })
    ).stdout.length;
  t.is(await lengthUnder('width', []), line.length);
  t.true((await lengthUnder('width', [], 40)) <= 41);
  t.true((await lengthUnder('width=40', [])) <= 41);
  t.true((await lengthUnder('width', ['--width'])) <= 81);
});

const optionLines = (text) => text.split('\n').filter((line) => /^\w/.test(line));

test.serial('--save-config adds to the config in force, and keeps the old file', async (t) => {
  const { run, read } = project({ '.ugrep': '# mine\nline-number\ncontext=1\nexclude=a\n' });
  t.is((await run("ug --save-config -iC2 -m1,5 --exclude=b --no-tree --separator=' | '")).status, 0);
  // prettier-ignore
  t.deepEqual(optionLines(read('.ugrep')), [
    'line-number', 'exclude=a', 'ignore-case', 'context=2', 'min-count=1', 'max-count=5', 'exclude=b', 'no-tree',
    'separator=" | "',
  ]);
  t.regex(read('.ugrep.old'), /^# mine/);
  t.is((await run('ug fig f')).stdout, '1 | Fig\n');
  t.is((await run('ug --save-config=-')).stdout, read('.ugrep'));
});

test.serial('--save-config says what it leaves out', async (t) => {
  const { stdout, stderr } = await project({ '.ugrep': FILTER }).run('ug --save-config=- -e x -n');
  t.deepEqual(optionLines(stdout), ['line-number']);
  t.regex(stderr, /skipped filter[^]*--regexp is not saved/);
});

test.serial('a saved value reads back as it was', async (t) => {
  const value = fc.string({ unit: fc.constantFrom(...'an "\\\n\r\t=#-'), minLength: 1 });
  const cwd = makeTree({ f: 'Fig\n' });
  const readsBack = async (separator) => {
    await runInProcess('ugrep', ['--save-config', `--separator=${separator}`], { cwd });
    return (await runInProcess('ug', ['-n', 'Fig', 'f'], { cwd })).stdout === `1${separator}Fig\n`;
  };
  await t.notThrowsAsync(fc.assert(fc.asyncProperty(value, readsBack), seeded(100)));
});

/** Runs `ug` in `repo/packages/app`, with `config` at the top of the repository. */
function below(config, line, more = {}) {
  const HOME = makeTree({
    'repo/.jj/repo/': '',
    'repo/.ugrep': config,
    'repo/top': 'Fig\n',
    'repo/packages/app/a': 'Fig\n',
    'repo/packages/app/gen/b': 'Fig\n',
    secret: 'Fig\n',
    ...more,
  });
  return runInProcess('ug', words(line), { cwd: path.join(HOME, 'repo/packages/app'), env: { HOME } });
}

const TOOL = `filter=*:"${process.execPath}" tools/a.js`;
const SCRIPT = { 'repo/tools/a.js': 'console.log("Figs")' };

for (const [title, config, line, more, stdout, stderr = /^$/] of [
  ['holds below it', 'line-number', 'Fig a', {}, '1:Fig\n'],
  ['gives way to a nearer one', 'line-number', 'Fig a', { 'repo/packages/.ugrep': 'count' }, '1\n'],
  ['holds in no repository inside it', 'line-number', 'Fig a', { 'repo/packages/.hg/': '' }, 'Fig\n'],
  ['looks past a .git that is no repository', 'line-number', 'Fig a', { 'repo/packages/.git/': '' }, '1:Fig\n'],
  ['starts a glob from its folder', 'exclude-dir=packages/app/gen', '-l Fig', {}, 'a\n'],
  ['and from nowhere else', 'exclude=gen/b\nexclude=/a', '-l Fig', {}, 'a\ngen/b\n'],
  [
    'also for an operand above',
    'exclude=/top\nexclude=packages/*/a',
    '-rl Fig ../..',
    {},
    '../../packages/app/gen/b\n',
  ],
  ['reads globs there', 'exclude-from=list', '-l Fig', { 'repo/list': 'packages/app/a' }, 'gen/b\n'],
  ['reads patterns there', 'file=list', 'zz a', { 'repo/list': 'Fig' }, 'Fig\n'],
  ['reads paths there', 'from=list', '-l Fig', { 'repo/list': 'to?\n../secret' }, '../../top\n', /skipped .*secret/],
  ['includes from there', 'config=more', '-l Fig', { 'repo/more': 'exclude=packages/app/a' }, 'gen/b\n'],
  ['runs nothing', TOOL, 'Fig a', SCRIPT, 'Fig\n', /skipped filter.*trust=.*repo in/],
  ['gains no trust from below', TOOL, 'Fig a', { ...SCRIPT, '.ugrep': 'trust=~/repo/packages' }, 'Fig\n', /skipped/],
  ['runs its own tools if trusted', TOOL, 'Fig a', { ...SCRIPT, '.ugrep': 'trust=~/repo' }, 'Figs\n'],
  ['has no say in an edit', 'word-regexp', 'Fig --replace=x --diff a', {}, '', /would affect/],
]) {
  test.serial(`a project's config ${title}`, async (t) => {
    const result = await below(config, line, more);
    t.regex(result.stderr, stderr);
    t.is(result.stdout, native(stdout));
  });
}

testWith('windows')('either slash separates in a config', async (t) => {
  const more = { 'repo/lists/skip': 'packages/app/a', 'repo/lists/more': 'exclude-dir=packages\\app\\gen' };
  const config = 'config=lists\\more\nexclude-from=lists\\skip';
  t.is((await below(config, '-rl Fig ..\\..', more)).stdout, '..\\..\\top\n');
});

test("a project's config is found in a git repository, from the process's own directory", (t) => {
  const top = makeTree({ ...gitFolder('.git'), '.ugrep': 'line-number', 'sub/f': 'Fig\n' });
  t.is(runCommand('ug', ['Fig', 'f'], { cwd: path.join(top, 'sub') }).stdout, '1:Fig\n');
});

test.serial('outside a repository, a config above the working directory is not read', async (t) => {
  t.is((await project({}, { 'work/.ugrep': 'line-number' }).run('ug Fig f')).stdout, 'Fig\n');
});

test.serial('--save-config leaves out what starts from another folder', async (t) => {
  const { stdout, stderr } = await below('exclude=a/b\nexclude=c', '--save-config=-');
  t.deepEqual(optionLines(stdout), ['exclude=c']);
  t.regex(stderr, /:1: skipped exclude: it starts from \.\.\/\.\./);
});

test.serial('case options of any config have no effect on an edit', async (t) => {
  for (const config of ['smart-case', 'ignore-case', 'keep-case']) {
    for (const [here, home, flag] of [
      [{ '.ugrep': config }, {}, ''],
      [{}, { '.ugrep': config }, ''],
      [{ mine: config }, {}, '---mine'],
    ]) {
      const { run, read } = project({ ...here, f: 'fig Fig\n' }, home);
      t.like(await run(`ug ${flag} -q fig --replace=x --write f`), { status: 0, stderr: '' });
      t.is(read('f'), 'x Fig\n');
    }
  }
});
