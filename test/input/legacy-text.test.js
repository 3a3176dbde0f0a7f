import test from 'ava';
import fc from 'fast-check';
import iconv from 'iconv-lite';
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
  ['Die Größe der Äpfel ist für Müller schön.\n', 'cp850'],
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

test('ISO-2022-JP is detected', async (t) => t.is(await read(latin1('a \x1b$BF|K\\\x1b(B b\n')), 'a 日本 b\n'));

test('short Western text stays Windows-1252', async (t) => {
  for (const text of [
    'Søren',
    'José Muñoz',
    'café au lait',
    'Noël à Genève',
    'è già chiuso',
    '5 € für Müller',
    'It’s £5 • “ok”',
    'São João',
  ]) {
    t.is(await read(iconv.encode(`${text}\n`, 'cp1252')), `${text}\n`);
  }
});

for (const declaration of [
  '<?xml version="1.0" encoding="ISO-8859-5"?>',
  '<html><head><META http-equiv=Content-Type content="text/html; charset=iso-8859-5">',
  "<meta charset='cyrillic'>",
  '<!-- <meta charset=koi8-r> --><meta charset=iso-8859-5>',
  '#!/usr/bin/python\n# -*- coding: iso8859_5 -*-',
]) {
  test(`a declaration is honoured: ${JSON.stringify(declaration)}`, async (t) => {
    for (const text of [`${declaration}\nщ\n`, `${declaration}\n${FILLER}щ\n`]) {
      const { texts, notices } = await readFiles({ a: iconv.encode(text, 'ISO-8859-5') });
      t.true(texts.a === text);
      t.regex(notices.join(), /ISO-8859-5, as it declares.*--encoding/);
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

test('the lines of a pattern file are detected together', async (t) => {
  const files = { patterns: iconv.encode(`a\n${JAPANESE}`, 'Shift_JIS'), text: JAPANESE };
  t.is(await search(['-f', 'patterns', 'text'], files), JAPANESE);
});
