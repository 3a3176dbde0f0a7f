import test from 'ava';
import path from 'node:path';
import { createSearcher, OptionError } from 'ugrep-ts';
import { fixture } from '../input/support.js';
import { makeTree, native } from '../support/run.js';
import { all } from './support.js';

const searcher = createSearcher();
test.after.always(() => searcher.close());

const cwd = makeTree({ '.git/': '', '.gitignore': 'out/\n', 'src/a.ts': 'fig saved\n', 'src/c.ts': 'fig stored\n' });
const NAMES = ['src/b.md', './src/a.ts', '.env', 'out/x.ts', path.join(cwd, 'whole.ts'), '../outside.ts', '-', '[a]'];
const files = NAMES.map((name) => ({ path: name, content: 'fig held\n' }));

test('only the given files are searched, in their order and under their names', async (t) => {
  const hits = await all(searcher.search('fig|out', { cwd, files }));
  t.deepEqual(
    hits.map((hit) => `${hit.path} ${hit.text}`),
    NAMES.map((name) => `${native(name)} fig held`),
  );
  t.deepEqual(await all(searcher.search('fig', { cwd, files: [] })), []);
});

for (const [options, numbers] of [
  [{ fileType: 'ts' }, [1, 3, 4, 5]],
  [{ glob: ['*.ts', '!out/'] }, [1, 4, 5]],
  [{ glob: 'src/*.md' }, [0]],
  [{ fileType: 'ts', ignoreFiles: true }, [1, 4, 5]],
  [{ fileType: 'ts', sort: 'name' }, [4, 3, 1, 5]],
  [{ minSize: 100 }, []],
]) {
  test(`${JSON.stringify(options)} applies to their paths`, async (t) => {
    const expected = numbers.map((number) => native(NAMES[number]));
    t.deepEqual(await all(searcher.searchFiles('fig', { cwd, files, ...options })), expected);
    t.deepEqual(await all(searcher.listFiles({ cwd, files, ...options })), expected);
  });
}

test('with paths, they take the place of the files on disk', async (t) => {
  const hits = await all(searcher.search('fig', { cwd, files, paths: ['src', 'out'] }));
  t.deepEqual(
    hits.map((hit) => `${hit.path} ${hit.text}`),
    ['src/a.ts fig held', 'src/b.md fig held', 'src/c.ts fig stored', 'out/x.ts fig held'].map(native),
  );
});

test('bytes are decoded and unpacked, and a string is taken as it is', async (t) => {
  const mixed = [
    { path: 'bytes', content: Buffer.from('café\n', 'latin1') },
    { path: 'string', content: `${'\n'.repeat(1e6)}café\n` },
  ];
  const hits = await all(searcher.search('é', { files: mixed, encoding: 'ISO-8859-1' }));
  t.deepEqual(
    hits.map(({ line, text }) => `${line} ${text}`),
    ['1 café', '1000001 café'],
  );
  const zip = [{ path: 'a.zip', content: fixture('archives/deflate.zip') }];
  t.regex((await all(searcher.searchFiles('.', { files: zip, decompress: true })))[0], /^a\.zip\{/);
});

test('files: true is still the flag', async (t) => {
  t.is((await all(searcher.search('a', { input: 'a\nb\n', and: 'b', files: true }))).length, 2);
});

for (const [names, message] of [
  [['a', './a'], /twice/],
  [['a', 'a/b'], /a folder/],
  [[''], /files\[0\]\.path/],
]) {
  test(`it refuses the paths "${names}"`, async (t) => {
    const options = { files: names.map((name) => ({ path: name, content: '' })) };
    await t.throwsAsync(all(searcher.search('a', options)), { instanceOf: OptionError, message });
  });
}
