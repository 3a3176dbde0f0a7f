import test from 'ava';
import { runSearch } from '../../build/schedule/run.js';
import { makeTree } from '../support/run.js';
import { planFor, transcribe } from './support.js';

const root = makeTree({
  a: 'one\ntwo\n',
  b: 'none\none\n',
  c: 'three\n',
  'old/1': Buffer.from('one \xe9t\xe9\n', 'latin1'),
  'old/2': Buffer.from('one \xe0 l\xe0\n', 'latin1'),
  'fuzzy/1': 'orchurt\n',
  'fuzzy/2': 'orchart\n',
  'fuzzy/3': 'orchard\n',
  'fuzzy/below/1': 'orchart\n',
  'fuzzy/below/2': 'orchard\n',
});
const textOf = async (...request) => (await transcribe(await planFor(root, ...request))).text;

test('warnings keep their place in the output, and totals add up', async (t) => {
  const { text, totals, warnings } = await transcribe(await planFor(root, 'one', ['a', 'gone', 'c', 'b']));
  t.is(text, 'a:one\n[gone: No such file or directory]\nb:none\nb:one\n');
  t.deepEqual(totals, { sourcesSearched: 3, sourcesSelected: 2, count: 3, bytes: 23, directories: 0 });
  t.is(warnings, 1);
});

test('a guessed encoding is told once, and is no fault', async (t) => {
  const { text, warnings } = await transcribe(await planFor(root, 'one', ['old'], 'sort'));
  t.regex(text, /^\[old\/1: not UTF-8[^\]]*\]\nold\/1:one été\nold\/2:one à là\n$/);
  t.is(warnings, 0);
});

for (const [pattern, flags, named] of [
  ['là', '', 'old/2'],
  ['là', 'count', 'old/2'],
  ['là', 'files-with-matches', 'old/2'],
  ['là', 'files-without-match', undefined],
  ['là', 'quiet', undefined],
  ['où', '', undefined],
  ['où', 'count', undefined],
]) {
  test(`a guessed encoding is told only for a file that matches and has output: ${pattern} ${flags}`, async (t) => {
    const text = await textOf(pattern, ['old'], `sort ${flags}`);
    t.is(/\[(.*): not UTF-8/.exec(text)?.[1], named);
  });
}

test('--max-files counts the files that are reported', async (t) => {
  t.is(await textOf('one', ['c', 'b', 'a', 'gone'], 'max-files=1'), 'b:none\nb:one\n');
  t.is(await textOf('two', ['a', 'b', 'c'], 'max-files=1 files-without-match'), 'b\n');
});

test('-q stops at the first match, even in input that has no end', async (t) => {
  function* input() {
    for (;;) yield Buffer.from('one\n');
  }
  const { text, totals } = await transcribe(await planFor(root, 'one', ['-', 'gone'], 'quiet'), { input: input() });
  t.is(text, '');
  t.is(totals.sourcesSelected, 1);
});

test('--sort=best orders the files of each folder by their closest match', async (t) => {
  const order = async (key) =>
    (await textOf('orchard', ['fuzzy'], `recursive fuzzy=2 files-with-matches sort=${key}`)).replaceAll('fuzzy/', '');
  t.is(await order('best'), '3\n2\n1\nbelow/2\nbelow/1\n');
  t.is(await order('rbest'), '1\n2\n3\nbelow/1\nbelow/2\n');
});

test('a match is written before more input is awaited', async (t) => {
  let written = '';
  function* input() {
    yield Buffer.from('one\ntwo\non');
    t.is(written, 'one\n');
    yield Buffer.from('e more\n');
  }
  await runSearch(await planFor(root, 'one', ['-']), { write: (bytes) => (written += bytes) }, { input: input() });
  t.is(written, 'one\none more\n');
});

test('line-buffered output leaves file by file', async (t) => {
  const plan = await planFor(root, 'one', ['a', 'b']);
  const writes = [];
  await runSearch(plan, { write: (bytes) => writes.push(String(bytes)) }, { lineBuffered: true });
  t.deepEqual(writes, ['a:one\n', 'b:none\nb:one\n']);
});

test('a bad pattern rejects before any output', async (t) => {
  const plan = await planFor(root, '(', ['gone'], 'json');
  await t.throwsAsync(runSearch(plan, { write: () => t.fail() }, { warn: () => t.fail() }), { name: 'PatternError' });
});

test('a fault of the destination ends the search and is thrown', async (t) => {
  const fault = Object.assign(new Error('full'), { code: 'ENOSPC' });
  const write = () => {
    throw fault;
  };
  const plan = await planFor(root, 'one', ['a', 'gone', 'b']);
  await t.throwsAsync(runSearch(plan, { write }, { warn: () => t.fail() }), { is: fault });
});
