import test from 'ava';
import { spawnSync } from 'node:child_process';
import { render } from '../support/render.js';
import { cleanEnvironment, commandPath, makeTree, run, testWith } from '../support/run.js';

const FILES = {
  'a.txt': 'jay\nän "owl"\tand an owl\n1\n2\n3\nowl\r\n',
  'b.txt': 'crow\n',
  'c.txt': Buffer.from('owl \xff\nred\nowl red\nowl y\nlast owl', 'latin1'),
};

const eventsOf = (output) =>
  output
    .trimEnd()
    .split('\n')
    .map((row) => JSON.parse(row));

/** Keeps the shape of what depends on the clock, and drops the byte counts, which ripgrep has its own rules for. */
function comparable(events) {
  const steady = (key, value) => {
    if (key.startsWith('elapsed')) return Object.keys(value).sort();
    return key === 'searches' || key === 'bytes_searched' ? typeof value : value;
  };
  return JSON.parse(JSON.stringify(events, steady));
}

test('events carry text, bytes, offsets and sums', async (t) => {
  const events = eventsOf(await render(['--jsonl', '-a', '-m1', '-B1', 'owl'], FILES));
  t.deepEqual(
    events.map(({ type }) => type),
    ['begin', 'context', 'match', 'end', 'begin', 'match', 'end', 'summary'],
  );
  t.deepEqual(events[2].data, {
    path: { text: 'a.txt' },
    lines: { text: 'än "owl"\tand an owl\n' },
    line_number: 2,
    absolute_offset: 4,
    submatches: [5, 17].map((start) => ({ match: { text: 'owl' }, start, end: start + 3 })),
  });
  t.deepEqual(events[5].data.lines, { bytes: 'b3dsIP8K' });
  t.like(events[7].data.stats, { searches: 3, searches_with_match: 2, matched_lines: 2, matches: 3 });
});

test('--width keeps the text around the first match, and the offsets stay true', async (t) => {
  const text = `short owl\n${'é'.repeat(50)}owl, owl${'x'.repeat(50)}owl\n${'y'.repeat(50)}\n`;
  const [, short, long, context] = eventsOf(await render(['--jsonl', '--width=11', '-A1', 'owl'], { a: text }));
  t.like(short.data, { lines: { text: 'short owl\n' }, truncated: undefined });
  t.like(long.data, { lines: { text: 'ééééowl, ow' }, truncated: true, line_number: 2, absolute_offset: 102 });
  t.deepEqual(long.data.submatches, [
    { match: { text: 'owl' }, start: 8, end: 11 },
    { match: { text: 'ow' }, start: 13, end: 15 },
  ]);
  t.like(context.data, { lines: { text: 'y'.repeat(11) }, truncated: true });
});

test('the summary adds up what all threads found', async (t) => {
  const files = Object.fromEntries(Array.from({ length: 600 }, (_, index) => [`${index}.c`, 'owl owl\njay\n']));
  const { stdout } = run('ugrep', ['-r', '-J2', '--jsonl', '--show-function', 'owl'], { files });
  t.like(eventsOf(stdout).at(-1).data.stats, { searches_with_match: 600, matched_lines: 600, matches: 1200 });
});

testWith('linux')('a name that is not UTF-8 is given as bytes', async (t) => {
  t.deepEqual(eventsOf(await render(['--jsonl', 'owl'], { '\udcff': 'owl' }))[0].data.path, { bytes: '/w==' });
});

test('a file that falls short of its minimum leaves no events', async (t) => {
  const events = eventsOf(await render(['--jsonl', '-m3,', 'owl'], FILES));
  t.deepEqual([...new Set(events.map(({ data }) => data.path?.text))], ['c.txt', undefined]);
});

test('counts and lists are refused', async (t) => {
  await t.throwsAsync(render(['--jsonl', '-c', 'owl'], FILES), { message: /use --json/ });
});

for (const [args, ripgrepOnly = []] of [
  [['owl']],
  [['-C1', 'owl']],
  [['-v', 'owl']],
  [['-v', '-A1', 'owl']],
  [['-i', '-m1', 'OWL|RED']],
  [['red\\nowl'], ['--multiline']],
  [['nothing']],
]) {
  testWith('rg')(`${args.join(' ')} gives ripgrep's events`, async (t) => {
    const all = ['--json', '--no-config', '-j1', ...ripgrepOnly, ...args, ...Object.keys(FILES)];
    const { stdout } = spawnSync('rg', all, { cwd: makeTree(FILES), encoding: 'utf8' });
    const ours = await render(['--jsonl', '-a', ...args], FILES);
    t.deepEqual(comparable(eventsOf(ours)), comparable(eventsOf(stdout)));
  });
}

testWith('parallel', 'posix')('searches that GNU parallel shares out add up to the whole search', (t) => {
  const files = Object.fromEntries(Array.from({ length: 9 }, (_, i) => [`d/f ${i}.txt`, `jay\nowl ${i}\n`]));
  const cwd = makeTree(files);
  const ug = `'${process.execPath}' '${commandPath('ug')}'`;
  const recipe = `${ug} -rl '' d | parallel --pipe -N 4 --keep-order --quote ${ug} --from=- --jsonl owl`;
  const { stdout } = spawnSync('sh', ['-c', recipe], { cwd, env: cleanEnvironment({ HOME: cwd }), encoding: 'utf8' });
  const matches = (output) => eventsOf(output).filter(({ type }) => type === 'match');
  t.is(eventsOf(stdout).filter(({ type }) => type === 'summary').length, 3);
  t.is(matches(stdout).length, 9);
  t.deepEqual(matches(stdout), matches(run('ug', ['-r', '--jsonl', 'owl', 'd'], { cwd }).stdout));
});
