import test from 'ava';
import iconv from 'iconv-lite';
import path from 'node:path';
import { readTextLines } from '../../build/input/text-file.js';
import { ENCODING_NAMES, findEncoding } from '../../build/input/text/encodings.js';
import { runInProcess } from '../support/in-process.js';
import { makeTree } from '../support/run.js';
import { readFiles, readPieces } from './support.js';

const TEXT = 'Café crème\nГруша 🍐 梨\nlast';
const latin1 = (text) => Buffer.from(text, 'latin1');
const FILLER = 'plain line\n'.repeat(30_000);

/** The text and the notices that some bytes give, which must not depend on how a pipe cuts them. */
async function decoded(t, bytes, options = {}) {
  const { texts, notices, sources } = await readFiles({ a: bytes }, options);
  for (const size of bytes.length < 1000 ? [1, 3] : [65_537]) {
    t.true(
      (await readPieces('a', bytes, size, options)).texts.a === texts.a,
      `${options.encoding ?? 'detected'}, in pieces of ${size}`,
    );
  }
  return { text: texts.a, notices, ...sources[0] };
}

for (const encoding of ['UTF-8', 'UTF-16LE', 'UTF-16BE', 'UTF-32LE', 'UTF-32BE']) {
  test(`${encoding} is known by its byte order mark, which outranks --encoding`, async (t) => {
    const bytes = iconv.encode(TEXT, encoding, { addBOM: true });
    t.like(await decoded(t, bytes), { text: TEXT, binary: false, notices: [] });
    t.is((await decoded(t, bytes, { detection: 'mark', encoding: 'KOI8-R' })).text, TEXT);
  });
}

test('every listed encoding gives back what it can hold', async (t) => {
  for (const encoding of ENCODING_NAMES.filter(
    (name) => !/^(binary|ASCII|MAC|EBCDIC|ISO-2022-..|Johab|null-data)$/.test(name),
  )) {
    const bytes = iconv.encode(TEXT, encoding, { addBOM: false });
    t.is((await decoded(t, bytes, { detection: 'mark', encoding })).text, iconv.decode(bytes, encoding), encoding);
  }
});

for (const [encoding, stored, text] of [
  ['MAC', 'caf\x8e\rb', 'café\nb'],
  ['EBCDIC', '\x97\x85\x81\x99\x25\xf1', 'pear\n1'],
  ['null-data', 'a\nb\0c', 'a\0b\nc'],
  ['UTF-16LE', 'a\0\0\xd8b\0c', 'a\ufffdb\ufffd'],
]) {
  test(`--encoding=${encoding} reads ${JSON.stringify(stored)}`, async (t) => {
    t.is((await decoded(t, latin1(stored), { detection: 'mark', encoding })).text, text);
  });
}

test('an encoding is found whatever its case and punctuation', (t) => {
  t.deepEqual(['utf16le', 'iso_8859-15', 'shift-jis'].map(findEncoding), ['UTF-16LE', 'ISO-8859-15', 'Shift_JIS']);
  for (const name of ['klingon', 'base64'])
    t.throws(() => findEncoding(name), { message: /unknown encoding .*KOI8-R/ });
});

for (const encoding of ['UTF-16LE', 'UTF-16BE']) {
  test(`${encoding} is recognised without a mark`, async (t) => {
    for (const text of ['one pear\r\ntwo\r\n', 'Груша и слива\n', `${FILLER}🍐`, '2月の会議です。']) {
      t.true((await readFiles({ a: iconv.encode(text, encoding) })).texts.a === text);
    }
    const endedByCr = iconv.encode('id,note\r1,会議の議事録です\r', encoding);
    t.is((await readFiles({ a: endedByCr })).texts.a, 'id,note\n1,会議の議事録です\n');
  });
}

for (const [title, bytes, text] of [
  ['accents', latin1('caf\xe9 \x93\x80\x94\n'), 'café “€”\n'],
  ['an accent far into the file', latin1(`${FILLER}caf\xe9`), `${FILLER}café`],
  [
    'some lines of UTF-8',
    latin1('le th\xe9 est servi apr\xe8s le d\xeener\ncaf\xc3\xa9\n'),
    'le thé est servi après le dîner\ncafé\n',
  ],
  ['a very long line', latin1('th\xe9'.repeat(500_000)), 'thé'.repeat(500_000)],
]) {
  test(`Windows-1252 with ${title} is decoded, and the guess is told`, async (t) => {
    const result = await decoded(t, bytes);
    t.true(result.text === text);
    t.regex(result.notices.join('\n'), /^a: .*Windows-1252.*--encoding[^\n]*$/);
  });
}

test('each source whose encoding is guessed is told to the hook', async (t) => {
  t.is((await readFiles({ a: latin1('\xe9\n'), b: latin1('\xe9\n') })).notices.length, 2);
});

test('UTF-8 with a few stray bytes stays as it is, and so does anything when guessing is off', async (t) => {
  const stray = latin1('caf\xc3\xa9 \xff\n');
  t.like(await decoded(t, stray), { bytes: stray, notices: [], binary: false });
  for (const bytes of [latin1('caf\xe9\n'), Buffer.from('one pear\n', 'utf16le')]) {
    t.like(await decoded(t, bytes, { detection: 'mark' }), { bytes, notices: [] });
  }
  t.like(await decoded(t, Buffer.from('\ufeffa'), { detection: 'none' }), { text: '\ufeffa' });
});

test('what is binary depends on the rule', async (t) => {
  const files = { nul: 'some text\0and more\n', noise: latin1('\x01\xff\x02\xfe\x03'), escapes: '\x1b[1mbold\x01\n' };
  const binary = async (binaryRule) => (await readFiles(files, { binaryRule })).sources.map((source) => source.binary);
  t.deepEqual(await binary('content'), [true, true, false]);
  t.deepEqual(await binary('nul'), [true, false, false]);
  t.deepEqual(await binary('never'), [false, false, false]);
});

test('under the rule of GNU grep, a NUL ends a line of a binary file', async (t) => {
  const result = await decoded(t, latin1(`a\0b\n${FILLER}c\0d`), { detection: 'none', binaryRule: 'nul-ends-lines' });
  t.true(result.binary && result.text === `a\nb\n${FILLER}c\nd`);
});

test('a list gives the same lines however an editor saved it', (t) => {
  const list = 'café\r\n\r\n*.log\r\n';
  const files = {
    bom: `\ufeff${list}`,
    wide: iconv.encode(list, 'UTF-16LE', { addBOM: true }),
    unmarked: iconv.encode(list, 'UTF-16BE'),
    mac: 'café\r\r*.log\r',
    unended: 'café\n\n*.log',
  };
  const root = makeTree(files);
  for (const name of Object.keys(files)) t.deepEqual(readTextLines(path.join(root, name)), ['café', '', '*.log'], name);
});

test('a pattern file that is not UTF-8 is read as the searched files are', async (t) => {
  const files = { patterns: latin1('caf\xe9\n'), old: latin1('un caf\xe9\n'), new: 'un café\n' };
  const list = async (...flags) =>
    (await runInProcess('ug', ['-l', ...flags, '-f', 'patterns', 'new', 'old'], { files })).stdout;
  t.deepEqual([await list(), await list('--encoding=CP1251'), await list('-U')], ['new\nold\n', 'old\n', 'old\n']);
});
