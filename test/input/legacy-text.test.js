import test from 'ava';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { guessEncodingOfLines } from '../../build/input/text-file.js';
import { stringOf } from '../../build/base/os-string.js';
import { runInProcess } from '../support/in-process.js';
import { seeded } from '../support/seeded.js';
import { readFiles, readPieces } from './support.js';

const FILLER = 'plain line\n'.repeat(30_000);
const latin1 = (text) => Buffer.from(text, 'latin1');
const read = async (bytes, options) => (await readFiles({ a: bytes }, options)).texts.a;
const search = async (args, files) => (await runInProcess('ug', args, { files })).stdout;

const JAPANESE = '今日は雨が降っているので、図書館で本を読むことにしました。\n';
const RUSSIAN = 'Сегодня идёт дождь, поэтому мы читаем книги в библиотеке.\n';
const POLISH = 'Dzisiaj pada deszcz, więc czytamy książki, które są już w bibliotece.\n';

for (const [text, ...encodings] of [
  [JAPANESE, 'Shift_JIS', 'EUC-JP'],
  ['会計課 会計課 会計課 会計課 会計課\n', 'Shift_JIS'],
  ['今天下雨，所以我们在图书馆里面看书。\n', 'GBK'],
  ['今天下雨，所以我們在圖書館裡面看書。\n', 'Big5'],
  ['오늘은 비가 와서 도서관에서 책을 읽습니다.\n', 'EUC-KR'],
  [RUSSIAN, 'cp1251', 'KOI8-R', 'cp866', 'ISO-8859-5'],
  [POLISH, 'cp1250', 'ISO-8859-2'],
  ['Σήμερα βρέχει, γι αυτό διαβάζουμε βιβλία στη βιβλιοθήκη.\n', 'cp1253'],
  ['Bugün yağmur yağıyor, bu yüzden kütüphanede çalışıyoruz.\n', 'cp1254'],
  [JAPANESE, 'UTF-32LE', 'UTF-32BE'],
]) {
  for (const encoding of encodings) {
    test(`${encoding} is detected in ${text.slice(0, 5)}, early or late in a file`, async (t) => {
      for (const whole of [text, FILLER + text]) t.true((await read(iconv.encode(whole, encoding))) === whole);
    });
  }
}

for (const [encoding, stored, text] of [
  ['ISO-2022-JP', 'a \x1b$BF|K\\\x1b(B b\n', 'a 日本 b\n'],
  ['ISO-2022-KR', '\x1b$)Ca \x0eGQ19\x0f b\n', 'a 한국 b\n'],
  [
    'Johab',
    '\xd0e\x8a\x82\xb4\xe1 \xa2\x85\xac\xe1\x9fi \xb7\xaa\xaf\x73\x93\xa1\x94a.\n',
    '한국어 문서를 읽습니다.\n',
  ],
]) {
  test(`${encoding} is detected`, async (t) => t.is(await read(latin1(stored)), text));
}

test('short Western text stays Windows-1252', async (t) => {
  for (const text of ['Søren', 'José Muñoz', 'Noël à Genève', '½ cup', 'It’s £5 • “ok”', 'è già chiuso', 'São João']) {
    t.is(await read(iconv.encode(`${text}\n`, 'cp1252')), `${text}\n`);
  }
});

for (const declaration of [
  '<?xml version="1.0" encoding="ISO-8859-5"?>',
  '<html><head><META http-equiv=Content-Type content="text/html; charset=iso-8859-5">',
  "<meta charset='cyrillic'>",
  '<!-- <meta charset=koi8-r> --><meta charset=iso-8859-5>',
  '<!-- -*- coding: iso-8859-5 -*- -->',
  '#!/usr/bin/python\n# -*- coding: iso8859_5 -*-',
  '/* vim: set fileencoding=iso-8859-5 : */',
  ';; -*- mode: lisp; coding: iso-8859-5-unix -*-',
  '@charset "iso-8859-5";',
]) {
  test(`a declaration is honoured: ${JSON.stringify(declaration)}`, async (t) => {
    for (const text of [`${declaration}\nщ\n`, `${declaration}\n${FILLER}щ\n`]) {
      const { texts, notices } = await readFiles({ a: iconv.encode(text, 'ISO-8859-5') });
      t.true(texts.a === text);
      t.regex(notices.join(), /iso-?8859.5, as it declares.*--encoding/);
    }
  });
}

test('a declaration that cannot be true is ignored', async (t) => {
  const declaring = (name) => `<?xml version="1.0" encoding="${name}"?>\n${RUSSIAN}`;
  t.is(await read(declaring('KOI8-R')), declaring('KOI8-R'));
  for (const text of ['UTF-8', 'UTF-16', 'us-ascii', 'klingon'].map(declaring)) {
    t.is(await read(iconv.encode(text, 'cp1251')), text);
  }
});

test('any bytes decode as iconv-lite decodes them, however they are cut', async (t) => {
  const encodings = fc.constantFrom('Shift_JIS', 'EUC-JP', 'GB18030', 'Big5', 'EUC-KR', 'CP1251', 'macgreek');
  const piece = fc.oneof(
    fc.constantFrom('a', '\\', '\n', '表', 'é', '😀', 'ｱ', '丂', 'я', ' '.repeat(20)),
    fc.constantFrom(0x81, 0xff),
  );
  const property = fc.asyncProperty(
    encodings,
    fc.array(piece, { size: 'medium' }),
    fc.integer({ min: 1, max: 9 }),
    async (encoding, pieces, size) => {
      const stored = pieces.map((one) =>
        typeof one === 'number' ? Buffer.of(one, 0x20) : iconv.encode(one, encoding),
      );
      const bytes = Buffer.concat(stored);
      const { texts } = await readPieces('a', bytes, size, { detection: 'none', encoding, binaryRule: 'never' });
      return texts.a === iconv.decode(bytes, encoding);
    },
  );
  await t.notThrowsAsync(fc.assert(property, seeded(100)));
});

test('long runs of pairs decode as iconv-lite decodes them, whatever lies between', async (t) => {
  const encodings = fc.constantFrom('Shift_JIS', 'EUC-JP', 'GB18030', 'Big5', 'EUC-KR');
  const pieces = fc.constantFrom(
    '表',
    '表示功能',
    '日本の文字',
    '日本の文字'.repeat(9),
    'a',
    ' b',
    '\n',
    'ｱ',
    '丂',
    '😀',
  );
  const property = fc.asyncProperty(encodings, fc.array(pieces, { size: 'large' }), async (encoding, text) => {
    // The second copy meets a code table that the first has filled.
    const bytes = iconv.encode(text.join('').repeat(2), encoding);
    return (await read(bytes, { encoding, binaryRule: 'never' })) === iconv.decode(bytes, encoding);
  });
  await t.notThrowsAsync(fc.assert(property, seeded(100)));
});

test('text that grows the most in decoding arrives whole from the largest chunks', async (t) => {
  const text = `${'€'.repeat(1_000_000)}\n`.repeat(8);
  for (const options of [{}, { encoding: 'CP1252' }]) {
    t.true((await read(iconv.encode(`# coding: cp1252\n${text}`, 'cp1252'), options)).endsWith(text));
  }
});

test('CR ends lines in text with no LF, in any encoding and across chunks', async (t) => {
  for (const [text, encoding] of [
    ['one\ntwo', 'utf8'],
    [FILLER, 'utf8'],
    [FILLER + RUSSIAN, 'cp1251'],
    ['one two\nthree\n', 'utf16le'],
  ]) {
    t.true((await read(iconv.encode(text.replaceAll('\n', '\r'), encoding))) === text);
  }
  const lateCrLf = `${'a\r'.repeat(40_000)}b\r\nc\r`;
  t.true((await readPieces('a', latin1(lateCrLf), 80_002)).texts.a === `${'a\n'.repeat(40_000)}b\r\nc\n`);
});

test('CR stays in text with an LF, when guessing is off, and for a pattern that names it', async (t) => {
  t.is(await read('a\rb\n'), 'a\rb\n');
  t.is(await read('a\rb\r', { detection: 'mark' }), 'a\rb\r');
  t.is(await search(['-l', 'a\\rb', 'a'], { a: 'a\rb\r' }), 'a\n');
});

test('the test of a small file for literals hides no match that decoding makes', async (t) => {
  const files = { jis: '\x1b$BF|K\\\x1b(B\n', mac: 'one\rtwo\r' };
  t.is(await search(['-l', '日本', 'jis'], files), 'jis\n');
  t.is(await search(['-l', 'one\\ntwo', 'mac'], files), 'mac\n');
});

test('the lines of a pattern file are detected together', (t) => {
  t.is(guessEncodingOfLines(['a', stringOf(iconv.encode(JAPANESE, 'Shift_JIS'))]), 'Shift_JIS');
  t.is(guessEncodingOfLines(['a', 'é']), 'UTF-8');
});
