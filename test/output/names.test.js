import test from 'ava';
import { runInProcess, words } from '../support/in-process.js';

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
