// Real searches give the same bytes for any number of threads, also when large files are searched in parts.
import test from 'ava';
import { GNU_BEHAVIOR } from '../../build/options/behaviors/gnu.js';
import { runInProcess } from '../support/in-process.js';
import { makeTree } from '../support/run.js';
import { planFor, randomSource, transcribe } from './support.js';

/** The size of a part. */
const PART_BYTES = 2 << 20;
const random = randomSource(7);
const words = ['alpha', 'needle', 'beta', 'gamma', 'délta', 'x'];
const line = () => Array.from({ length: random(5) }, () => words[random(words.length)]).join(' ');
const lines = (count) => Array.from({ length: count }, () => `${line()}\n`).join('');

/** Lines so long that a part has only a few, with now and then one that spans parts or ends where a part does. */
function longLines(count) {
  let text = '';
  for (let index = 0; index < count; index++) {
    const start = random(4) === 0 ? `needle ${index}` : String(index);
    const toEdge = PART_BYTES - ((text.length + start.length) % PART_BYTES);
    const length =
      index === 9 ? 2 * PART_BYTES : index % 7 === 3 ? toEdge - random(3) : random(2) * random(PART_BYTES / 3);
    text += `${start}${'.'.repeat(Math.max(0, length))}\n`;
  }
  return text;
}

const filler = `${'.'.repeat(999)}\n`.repeat(40);
const sparse = (megabytes) => `${filler}a needle\n`.repeat(26 * megabytes);
const latin1 = (text) => Buffer.from(text, 'latin1');
const LARGE_FILES = {
  'short-lines': lines(500).repeat(950),
  'long-lines': longLines(36),
  unterminated: `${sparse(5)}needle`,
  'late-1252': latin1(`${sparse(3)}needle caf\xe9 cr\xe8me\n${sparse(2)}needle \xe9\n`),
  'utf8-then-strays': Buffer.concat([Buffer.from(`${sparse(1)}é\n${sparse(2)}`), latin1(`needle \xe9\n${sparse(2)}`)]),
  'late-nul': `${sparse(2)}needle \0\n${sparse(3)}`,
  'late-match': `${filler.repeat(130)}needle\n`,
};
const smallFiles = Array.from({ length: 1200 }, (_, index) => [`tree/${index % 13}/${index}.txt`, lines(random(12))]);
const root = makeTree({
  ...LARGE_FILES,
  ...Object.fromEntries(smallFiles),
  'tree/3/latin': latin1('needle \xe9t\xe9\n'),
});

/** `flags` are long options without their dashes. */
async function checkThreads(t, paths, flags) {
  const args = [...flags.split(' ').map((flag) => `--${flag}`), 'needle', ...paths];
  const runOn = (threads) => runInProcess('ugrep', [`--jobs=${threads}`, ...args], { cwd: root, encoding: 'buffer' });
  const [alone, shared] = [await runOn(1), await runOn(2 + random(3))];
  t.true(shared.stdout.equals(alone.stdout));
  t.deepEqual([String(shared.stderr), shared.status], [String(alone.stderr), alone.status]);
  t.true(alone.stdout.length > 0 || alone.status === 0);
}

test.serial('-J starts threads for many files, and for one large file', async (t) => {
  for (const path of ['tree', 'short-lines'])
    t.regex(
      (await runInProcess('ugrep', ['-rc', '-J3', '--stats', 'needle', path], { cwd: root })).stdout,
      /3 threads/,
    );
});

for (const flags of [
  'line-number',
  'heading context=1 color=always',
  'count',
  'files-without-match tree',
  'json',
  'max-files=700 files-with-matches',
  'quiet',
  'min-count=3',
]) {
  const paths = ['tree', 'missing', 'tree/5', 'gone'];
  test.serial(`many files: ${flags}`, checkThreads, paths, `recursive sort ${flags}`);
}

for (const flags of [
  'line-number byte-offset',
  'heading only-matching line-number',
  'count',
  'count invert-match',
  'files-with-matches',
  'max-count=2',
]) {
  test.serial(`large files: ${flags}`, checkThreads, Object.keys(LARGE_FILES), flags);
}

for (const flags of ['context=1', 'before-context=3', 'after-context=2 invert-match', 'context=9']) {
  test.serial(
    `context in parts: ${flags}`,
    checkThreads,
    ['long-lines', 'late-1252', 'late-nul'],
    `line-number ${flags}`,
  );
}

// That dialect has no option for threads.
test.serial("GNU grep's gaps and binary lines", async (t) => {
  const [paths, settings] = [Object.keys(LARGE_FILES).slice(1), { behavior: GNU_BEHAVIOR }];
  const runOn = async (jobs) =>
    transcribe(await planFor(root, 'needle', paths, `context=0 jobs=${jobs}`, settings), { notify() {} });
  const [alone, shared] = [await runOn(1), await runOn(3)];
  t.deepEqual([shared.threads, shared.text === alone.text, shared.totals.count], [3, true, alone.totals.count]);
});
