import test from 'ava';
import { realpathSync } from 'node:fs';
import { hostname } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInProcess, words } from '../support/in-process.js';
import { IS_WINDOWS, makeTree, native } from '../support/run.js';

const NAME = 'a\u009b31m\u202eb';
const files = { [NAME]: 'x\n' };
const onTerminal = async (program, line) => (await runInProcess(program, words(line), { files, columns: 80 })).stdout;

for (const [program, line] of [
  ...[
    '',
    '--json',
    '--jsonl',
    '--xml',
    '--csv',
    '--csv -+',
    '--cpp',
    '-l --json',
    '-c --tree',
    '--format=%f%h%i%a%F%H%I',
  ].map((options) => ['ugrep', `-r ${options} x`]),
  ...['x', '--json x', '-l x', '--files', '--color=always --hyperlink-format=cursor x'].map((args) => [
    'rg',
    `${args} .`,
  ]),
]) {
  test(`${program} ${line} sends no control character of a name to a terminal`, async (t) => {
    const output = await onTerminal(program, line);
    t.regex(output, /31m.+b/);
    t.notRegex(output, /[\u009b\u202e]/);
  });
}

test('a name that is escaped for a terminal parses to the same name', async (t) => {
  t.is(JSON.parse(await onTerminal('ugrep', '-r --json x'))[0].file, NAME);
  t.is(JSON.parse((await onTerminal('ugrep', '-r --jsonl x')).split('\n')[0]).data.path.text, NAME);
  t.regex(await onTerminal('ugrep', '-r --xml x'), /name="a&#x9b;31m&#x202e;b"/);
});

const cwd = realpathSync.native(makeTree({ 'd/e/a b': 'x\n' }));
const inTree = async (program, line) => (await runInProcess(program, words(line), { cwd })).stdout;

for (const [program, line, expected] of [
  ['ugrep', '-r x d', native('d/e/a b:x\n')],
  ['ugrep', '-r --heading x d/e', native('d/e/a b\nx\n\n')],
  ['ugrep', '-rc x d/', native('d/e/a b:1\n')],
  ['ugrep', '-rl --tree x d', native('\nd/\n╰╴e/\n│ ╰╴a b\n▔ \n')],
  ['ugrep', '-r --format=%f,%p,%a x d', native('d/e/a b,d/e,a b')],
  ['rg', 'x d', native('d/e/a b:x\n')],
  ['rg', '--files d', native('d/e/a b\n')],
  ['rg', '--path-separator=! x d/e', 'd!e!a b:x\n'],
  ['rg', '--path-separator=/ -l x d', 'd/e/a b\n'],
]) {
  test(`${program} ${line} prints the right separators`, async (t) => t.is(await inTree(program, line), expected));
}

test('JSON has the native separator', async (t) => {
  const pathOf = (events) => JSON.parse(events.split('\n')[0]).data.path.text;
  t.is(JSON.parse(await inTree('ugrep', '-r --json x d'))[0].file, native('d/e/a b'));
  t.is(pathOf(await inTree('ugrep', '-r --jsonl x d')), native('d/e/a b'));
  t.is(pathOf(await inTree('rg', '--json x d')), native('d/e/a b'));
});

test('a hyperlink holds a valid URL of the file', async (t) => {
  const { pathname } = pathToFileURL(path.join(cwd, 'd/e/a b'));
  const urlOf = async (program, line) =>
    /\x1b\]8;;(.*?)\x1b\\/.exec(await inTree(program, `--color=always ${line} x d`))[1];
  const file = `file://${IS_WINDOWS ? '' : hostname()}${pathname}`;
  t.is(await urlOf('ugrep', '-rl --hyperlink'), file);
  t.is(await urlOf('ugrep', '-rnk --hyperlink=vscode://file+'), `vscode://file${pathname}:1:1`);
  t.is(await urlOf('rg', '--hyperlink-format=default'), file);
  t.is(await urlOf('rg', '-n --hyperlink-format=cursor'), `cursor://file${pathname}:1:1`);
});
