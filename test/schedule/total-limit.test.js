import test from 'ava';
import { fixture } from '../input/support.js';
import { runInProcess, words } from '../support/in-process.js';
import { makeTree } from '../support/run.js';
import { randomSource } from './support.js';

const random = randomSource(3);
const lines = () => Array.from({ length: random(9) }, () => (random(3) ? 'plum\n' : 'a fig\n')).join('');
const root = makeTree({
  ...Object.fromEntries(Array.from({ length: 1500 }, (_, index) => [`tree/${index % 7}/${index}`, lines()])),
  'a.zip': fixture('archives/deflate.zip'),
  three: 'fig 1\nfig 2\nplum\nfig 3\n',
});

async function output(flags, operands = 'fig tree') {
  return (await runInProcess('ugrep', words(`-r ${flags} ${operands}`), { cwd: root })).stdout;
}

for (const total of [1, 700, 1333, 99999]) {
  test.serial(`the first ${total} lines come with any number of threads`, async (t) => {
    const whole = (await output('-n -J1')).split(/(?<=\n)/);
    for (const jobs of [1, 3]) t.is(await output(`-n -J${jobs} --max-total=${total}`), whole.slice(0, total).join(''));
  });
}

for (const flags of ['--json', '--xml', '-c', '--heading -C1', '-l', '-v', '--min-count=2']) {
  test.serial(`threads make no difference under ${flags}`, async (t) => {
    const text = await output(`${flags} --max-total=601 -J3`);
    t.is(text, await output(`${flags} --max-total=601 -J1`));
    if (flags === '--json') t.is(JSON.parse(text).flatMap(({ matches }) => matches).length, 601);
  });
}

test.serial('it ends within an archive, and counts only the lines that are shown', async (t) => {
  t.is((await output('-z --max-total=2', '. a.zip three')).split('\n').length, 3);
  t.is(await output('-h --min-count=2 --max-total=3', 'fig three three'), 'fig 2\nfig 3\nfig 2\n');
  t.is(await output('-h -m2 --max-total=3', 'fig three three'), 'fig 1\nfig 2\nfig 1\n');
});
