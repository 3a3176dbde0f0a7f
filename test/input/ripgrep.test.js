// What the ripgrep dialect asks of the reader. The places where buffers end are those of ripgrep 15.
import test from 'ava';
import { encodingOfLabel } from '../../build/input/text/encodings.js';
import { readFiles, readPieces } from './support.js';

const LINE = `${'x'.repeat(99)}\n`;
const detecting = (options) => ({
  detection: 'web-mark',
  binaryRule: 'never',
  nulDetection: { named: ['named'], others: 'quit', headOnly: false, headOnlyAlways: false, ...options },
});

for (const [title, before, searched] of [
  ['the first line', 'abc', 0],
  ['the second line', 'a\nbc', 0],
  ['the end of the first buffer', LINE.repeat(655) + 'x'.repeat(35), 0],
  ['the start of the second buffer', LINE.repeat(655) + 'x'.repeat(36), 65500],
  ['a later chunk', LINE.repeat(7000), 655000],
  ['a buffer that a long line has grown', `${'x'.repeat(70000)}\n${LINE.repeat(1000)}`, 0],
]) {
  test(`a NUL in ${title} drops its whole buffer of a walked file, and ends a line of a named one`, async (t) => {
    const bytes = `${before}\0b\0\nc\n`;
    const [walked, named] = (await readFiles({ walked: bytes, named: bytes }, detecting())).sources;
    t.deepEqual([walked.length, walked.nul], [searched, { action: 'quit', headOnly: false, offset: before.length }]);
    t.deepEqual([named.bytes.toString(), named.nul.offset], [`${before}\nb\n\nc\n`, before.length]);
  });
}

test('text without a NUL arrives whole, from a file or a pipe', async (t) => {
  const text = `${LINE.repeat(9000)}end`;
  t.true((await readFiles({ a: text }, detecting())).texts.a === text);
  t.true((await readPieces('a', Buffer.from(text), 777, detecting())).texts.a === text);
});

test('under headOnly only the first 64 KiB count, and nothing is converted', async (t) => {
  const files = { named: 'a\0b\n', early: 'a\n\0', late: `${LINE.repeat(700)}\0` };
  const { sources, texts } = await readFiles(files, detecting({ headOnly: true }));
  t.deepEqual(texts, { ...files, early: '' });
  t.deepEqual(
    sources.map(({ nul }) => nul.offset),
    [1, 2, -1],
  );
});

test('the mark of UTF-32LE is taken for that of UTF-16LE', async (t) => {
  t.is((await readFiles({ named: Buffer.from('fffe00006100', 'hex') }, detecting())).texts.named, '\na');
});

for (const [label, hex, text] of [
  ['latin1', '8081e9', '€\x81é'],
  [' UTF8', '61ff', 'a\ufffd'],
  ['utf-16', '6100', 'a'],
  ['sjis', '82a05c', 'あ\\'],
  ['gb2312', 'c4e381308130', '你\x80'],
  ['csISO2022JP', '1b244224221b2842', 'あ'],
  ['x-mac-cyrillic', '800d', 'А\r'],
  ['iso-8859-16', 'aa', 'Ș'],
]) {
  test(`the label ${label} has its meaning on the web`, async (t) => {
    const options = { ...detecting(), encoding: encodingOfLabel(label) };
    t.is((await readFiles({ a: Buffer.from(hex, 'hex') }, options)).texts.a, text);
  });
}

test('a name that the web does not know is no label', (t) => t.is(encodingOfLabel('cp437'), undefined));

test('a preprocessor is given the chosen files, and its failure is a warning', async (t) => {
  const files = { 'a.js': 'console.log("made")', 'b.js': 'process.exit(1)', c: 'stored' };
  const hooks = { isPreprocessed: (path) => path.endsWith('.js') };
  const { texts, warnings } = await readFiles(files, { preprocessor: { command: process.execPath, globs: [] }, hooks });
  t.deepEqual(texts, { 'a.js': 'made\n', c: 'stored' });
  t.regex(warnings.join(), /^b.js: preprocessor command failed: .*<stderr is empty>$/);
  const missing = await readFiles({ c: '' }, { preprocessor: { command: 'no-such-program', globs: [] } });
  t.regex(missing.warnings.join(), /could not start/);
});
