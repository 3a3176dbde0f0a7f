import test from 'ava';
import { SEARCH_WORKER } from '../../build/schedule/job.js';
import { WorkerPool } from '../../build/schedule/threads/worker-pool.js';
import { fixture } from '../input/support.js';
import { makeTree } from '../support/run.js';
import { planFor, randomSource, transcribe } from './support.js';

const pool = new WorkerPool(SEARCH_WORKER);
test.after.always(() => pool.close());

const random = randomSource(3);
const lines = () => Array.from({ length: random(9) }, () => (random(3) ? 'plum\n' : 'a fig\n')).join('');
const root = makeTree({
  ...Object.fromEntries(Array.from({ length: 1500 }, (_, index) => [`tree/${index % 7}/${index}`, lines()])),
  'a.zip': fixture('archives/deflate.zip'),
  three: 'fig 1\nfig 2\nplum\nfig 3\n',
});

async function output(flags, paths = ['tree'], pattern = 'fig') {
  return transcribe(await planFor(root, pattern, paths, `recursive ${flags}`), { pool });
}

for (const total of [1, 700, 1333, 99999]) {
  test.serial(`the first ${total} lines come with any number of threads`, async (t) => {
    const whole = (await output('line-number jobs=1')).text.split(/(?<=\n)/);
    for (const jobs of [1, 3]) {
      t.is((await output(`line-number jobs=${jobs} max-total=${total}`)).text, whole.slice(0, total).join(''));
    }
  });
}

for (const flags of [
  'json',
  'xml',
  'count',
  'heading context=1',
  'files-with-matches',
  'invert-match',
  'min-count=2',
]) {
  test.serial(`threads make no difference under ${flags}`, async (t) => {
    const alone = await output(`${flags} max-total=601 jobs=1`);
    const { text, threads } = await output(`${flags} max-total=601 jobs=3`);
    t.deepEqual([text, threads], [alone.text, 3]);
    if (flags === 'json') t.is(JSON.parse(text).flatMap(({ matches }) => matches).length, 601);
    if (flags === 'count') t.is(alone.totals.count, 601);
  });
}

test.serial('it ends within an archive, and counts only the lines that are shown', async (t) => {
  t.is((await output('decompress max-total=2', ['a.zip', 'three'], '.')).text.split('\n').length, 3);
  t.is((await output('no-filename min-count=2 max-total=3', ['three', 'three'])).text, 'fig 2\nfig 3\nfig 2\n');
  t.is((await output('no-filename max-count=2 max-total=3', ['three', 'three'])).text, 'fig 1\nfig 2\nfig 1\n');
});
