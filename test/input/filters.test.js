import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { ByteStream } from '../../build/input/unpack/byte-stream.js';
import { startProgram } from '../../build/input/unpack/program.js';
import { testWith } from '../support/run.js';
import { sampleText } from './sample.js';
import { readFiles, readPieces } from './support.js';
import { tarOf } from './writers.js';

const test = testWith('sh', 'tr', 'cat', 'echo', 'head');

const UPPER = ['tr', 'a-z', 'A-Z'];
const filtering = (extension, ...command) => ({ filters: [{ extensions: [extension], command }] });

test('a filter gets the files with its extension, in either case', async (t) => {
  const { texts, sources } = await readFiles(
    { 'a.up': 'a\n', 'b.UP': 'b\n', 'c.txt': 'c\n', up: 'd\n' },
    filtering('up', ...UPPER),
  );
  t.deepEqual(texts, { 'a.up': 'A\n', 'b.UP': 'B\n', 'c.txt': 'c\n', up: 'd\n' });
  t.deepEqual(
    sources.map(({ converted }) => Boolean(converted)),
    [true, true, false, false],
  );
});

test('a name stays a name, whatever it looks like', async (t) => {
  const files = { '-x': 'one\n', '$(echo x); y': 'two\n', 'a b': 'three\n' };
  t.like(await readFiles(files, filtering('*', 'cat', '%')), { texts: files, warnings: [] });
});

test('% is - for what is no file', async (t) => {
  t.deepEqual((await readPieces('a.x', Buffer.from('a\n'), 1, filtering('x', 'echo', '%'))).texts, { 'a.x': '-\n' });
});

test('a label stands in for a missing extension, or with + for any', async (t) => {
  const files = { run: '#!a\n', 'run.txt': '#!b\n', other: 'c #!\n' };
  const read = async (always) =>
    (await readFiles(files, { ...filtering('sh', ...UPPER), magicLabels: [{ label: 'sh', magic: '#!', always }] }))
      .texts;
  t.deepEqual(await read(false), { ...files, run: '#!A\n' });
  t.deepEqual(await read(true), { ...files, run: '#!A\n', 'run.txt': '#!B\n' });
});

test('under -z a filter gets the members and the unpacked text', async (t) => {
  const files = { 'a.tgz': gzipSync(tarOf({ 'm.up': 'm\n', n: 'n\n' })), 'b.up.gz': gzipSync('b\n') };
  const read = async (extension) =>
    Object.values((await readFiles(files, { ...filtering(extension, ...UPPER), archiveDepth: 1 })).texts);
  t.deepEqual(await read('up'), ['M\n', 'n\n', 'B\n']);
  t.deepEqual(await read('*'), ['M\n', 'N\n', 'B\n']);
});

test('a filter may stop reading early, and the search may stop before the filter', async (t) => {
  const text = sampleText(40_000);
  const files = { a: tarOf({ m: text, n: text }) };
  const early = await readFiles(files, { ...filtering('*', 'head', '-n1'), archiveDepth: 1 });
  t.like(early, { texts: { 'a{m}': sampleText(1), 'a{n}': sampleText(1) }, warnings: [] });
  const sated = await readFiles(files, { ...filtering('*', 'cat'), archiveDepth: 1, enough: 1 });
  t.like(sated, { sources: { length: 2 }, warnings: [] });
});

for (const [command, warnings] of [
  [['sh', '-c', 'echo kept; echo why >&2; exit 3'], ['a: the filter sh failed with status 3: why']],
  [['sh', '-c', 'echo kept; kill $$'], ['a: the filter sh was ended by SIGTERM']],
  [['sh', '-c', 'echo kept; exit 1'], []],
]) {
  test(`the output of ${command[2]} is kept`, async (t) => {
    const result = await readFiles({ a: '' }, filtering('*', ...command));
    t.deepEqual([result.texts, result.warnings], [{ a: 'kept\n' }, warnings]);
  });
}

test('a filter that is not installed is named', async (t) => {
  t.deepEqual((await readFiles({ a: '' }, filtering('*', 'no-such-filter'))).warnings, [
    'a: the filter no-such-filter was not found',
  ]);
});

test('a cancelled search does not wait for its filter', async (t) => {
  const options = {
    ...filtering('*', process.execPath, '-e', 'setInterval(() => {}, 1000)'),
    hooks: { isCancelled: () => true },
  };
  t.deepEqual((await readFiles({ a: '' }, options)).warnings, []);
});

test('a program that exits before it is read loses neither its output nor its message', async (t) => {
  const command = [process.execPath, '-e', 'console.log("out"); console.error("why"); process.exitCode = 3'];
  const chunks = await startProgram(command, { stream: new ByteStream([]) }, undefined, {});
  await setTimeout(500);
  let text = '';
  const read = async () => {
    for await (const chunk of chunks) text += chunk;
  };
  await t.throwsAsync(read, { message: /failed with status 3: why$/ });
  t.is(text, 'out\n');
});
