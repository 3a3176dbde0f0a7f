import test from 'ava';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { seeded } from '../support/seeded.js';
import { BINARY, command, readFiles, readPieces } from './support.js';

const TEXT = 'Café crème\nГруша 🍐 梨\n';
const JAPANESE = '今日は雨が降っているので、図書館で本を読むことにしました。\n';
const RUSSIAN = 'Сегодня идёт дождь, поэтому мы читаем книги в библиотеке.\n';
/** More than a chunk. */
const FILLER = `${'plain line '.repeat(100)}\n`.repeat(300);

const latin1 = (text) => Buffer.from(text, 'latin1');
const textOf = async (bytes, options) => (await readFiles({ a: bytes }, options)).texts.a;
const outputOf = async (line, files, options) => (await command(line, files, options)).stdout;

/** The bytes must give the text from a file, and from a stream however that cuts them. */
async function readsAs(t, bytes, text, options) {
  t.true((await textOf(bytes, options)) === text);
  t.true((await readPieces('a', bytes, bytes.length < 1000 ? 3 : 65_537, options)).texts.a === text);
}

for (const encoding of ['UTF-8', 'UTF-16LE', 'UTF-16BE', 'UTF-32LE', 'UTF-32BE']) {
  test(`${encoding} is known by its byte order mark, which outranks --encoding`, async (t) => {
    const bytes = iconv.encode(TEXT, encoding, { addBOM: true });
    await readsAs(t, bytes, TEXT);
    await readsAs(t, bytes, TEXT, { encoding: 'KOI8-R' });
  });

  test(`${encoding} is recognised without a mark`, async (t) => {
    for (const text of ['one pear\ntwo\n', 'Груша и слива\n', `${FILLER}🍐\n`, '2月の会議です。\n']) {
      t.true((await textOf(iconv.encode(text, encoding))) === text);
    }
  });
}

test('every encoding that an unknown name lists gives back what it can hold', async (t) => {
  const { stderr } = await command('ug --encoding=base64 x');
  const names = /unknown encoding 'base64'; choose from (.*)/.exec(stderr)[1].split(', ');
  t.true(names.includes('KOI8-R'));
  for (const encoding of names.filter((name) => !/^(binary|ASCII|MAC|EBCDIC|ISO-2022-JP|null-data)$/.test(name))) {
    const bytes = iconv.encode(TEXT, encoding, { addBOM: false });
    await readsAs(t, bytes, iconv.decode(bytes, encoding), { encoding });
  }
});

for (const [encoding, stored, text] of [
  ['MAC', 'caf\x8e\rb', 'café\nb\n'],
  ['EBCDIC', '\x97\x85\x81\x99\x25\xf1', 'pear\n1\n'],
  ['null-data', 'a\0c', 'a\nc\n'],
  ['utf16le', 'a\0\0\xd8b\0c', 'a\ufffdb\ufffd\n'],
  ['iso_8859-15', '\xa4', '€\n'],
]) {
  test(`--encoding=${encoding} reads ${JSON.stringify(stored)}`, (t) => readsAs(t, latin1(stored), text, { encoding }));
}

test('any bytes decode as iconv-lite decodes them, however they are cut', async (t) => {
  const encodings = fc.constantFrom('Shift_JIS', 'EUC-JP', 'GB18030', 'Big5', 'EUC-KR', 'CP1251');
  const piece = fc.constantFrom(
    'a',
    '\\',
    '\n',
    '表',
    'é',
    '😀',
    'ｱ',
    '丂',
    'я',
    Buffer.of(0x81, 32),
    Buffer.of(0xff, 32),
  );
  const decodes = async (encoding, pieces, size) => {
    const bytes = Buffer.concat(
      [...pieces, '\n'].map((one) => (one instanceof Buffer ? one : iconv.encode(one, encoding))),
    );
    return (await readPieces('a', bytes, size, { encoding })).texts.a === iconv.decode(bytes, encoding);
  };
  const property = fc.asyncProperty(encodings, fc.array(piece), fc.integer({ min: 1, max: 9 }), decodes);
  await t.notThrowsAsync(fc.assert(property, seeded(60)));
});

for (const [text, ...encodings] of [
  [JAPANESE, 'Shift_JIS', 'EUC-JP'],
  ['今天下雨，所以我们在图书馆里面看书。\n', 'GBK'],
  ['今天下雨，所以我們在圖書館裡面看書。\n', 'Big5'],
  ['오늘은 비가 와서 도서관에서 책을 읽습니다.\n', 'EUC-KR'],
  [RUSSIAN, 'cp1251', 'KOI8-R', 'cp866', 'ISO-8859-5'],
  ['Dzisiaj pada deszcz, więc czytamy książki, które są już w bibliotece.\n', 'cp1250', 'ISO-8859-2'],
  ['Σήμερα βρέχει, γι αυτό διαβάζουμε βιβλία στη βιβλιοθήκη.\n', 'cp1253'],
  ['Bugün yağmur yağıyor, bu yüzden kütüphanede çalışıyoruz.\n', 'cp1254'],
]) {
  for (const encoding of encodings) {
    test(`${encoding} is detected in ${text.slice(0, 5)}, also among much ASCII`, async (t) => {
      for (const whole of [text, FILLER + text + FILLER])
        t.true((await textOf(iconv.encode(whole, encoding))) === whole);
    });
  }
}

test('German from DOS is not taken for Windows-1252', async (t) => {
  const text = 'Die Größe der Äpfel ist für Müller schön.\n';
  t.is(await textOf(iconv.encode(text, 'cp850')), text);
});

test('ISO-2022-JP is known by its escapes', async (t) => {
  t.is(await outputOf('ug 日本 a', { a: 'a \x1b$BF|K\\\x1b(B b\n' }), 'a 日本 b\n');
});

test('short Western text stays Windows-1252', async (t) => {
  const accents = [
    'Søren',
    'café au lait',
    'Noël à Genève',
    'è già chiuso',
    'il file non esiste più',
    '5 € für Müller',
  ];
  const signs = [
    'It’s £5 • “ok”',
    'We don’t know the server’s name',
    'Time before\u00a0logout',
    'kan ‘%s’ niet openen',
  ];
  for (const text of [...accents, ...signs]) {
    t.is(await textOf(iconv.encode(`${text}\n`, 'cp1252')), `${text}\n`);
  }
});

test('a name among code is read as Western, and a comment as Russian, whatever the code says of encodings', async (t) => {
  const code = 'open(path, encoding=encoding, charset=charset)\n'.repeat(80);
  for (const [text, encoding] of [
    [`${code}// café au lait\n`, 'cp1252'],
    [`${code}// ${RUSSIAN}${code}`, 'cp1251'],
  ])
    t.true((await textOf(iconv.encode(text, encoding))) === text);
});

test('named text is not taken for compressed data by its name', async (t) => {
  t.is(await outputOf('ug ação README.br', { 'README.br': 'uma ação\n' }), 'uma ação\n');
});

test('a guess is told once, and lines of UTF-8 among the others stay so', async (t) => {
  const mixed = latin1('le th\xe9 est servi apr\xe8s le d\xeener\ncaf\xc3\xa9\n');
  const { stdout, stderr } = await command('ug -h é a b', { a: mixed, b: mixed });
  t.is(stdout, 'le thé est servi après le dîner\ncafé\n'.repeat(2));
  t.regex(stderr, /^ug: a: .*Windows-1252, which is a guess.*--encoding.*\n$/);
});

test('a very long line is decoded whole', (t) =>
  readsAs(t, latin1('the caf\xe9 '.repeat(300_000)), `${'the café '.repeat(300_000)}\n`));

for (const declaration of [
  '<?xml version="1.0" encoding="ISO-8859-5"?>',
  '<html>\n<head><META http-equiv=Content-Type content="text/html; charset=iso-8859-5">',
  '#!/usr/bin/python\n# -*- coding: iso8859_5 -*-',
]) {
  test(`a declaration is honoured: ${JSON.stringify(declaration)}`, async (t) => {
    for (const text of [`${declaration}\nщ\n`, `${declaration}\n${FILLER}щ\n`]) {
      const { stdout, stderr } = await command('ug щ a', { a: iconv.encode(text, 'ISO-8859-5') });
      t.is(stdout, 'щ\n');
      t.regex(stderr, /ISO-8859-5, as it declares/);
    }
  });
}

test('a declaration that cannot be true is ignored', async (t) => {
  const declaring = (name) => `<?xml version="1.0" encoding="${name}"?>\n${RUSSIAN}`;
  t.is(await textOf(declaring('KOI8-R')), declaring('KOI8-R'));
  for (const text of ['UTF-8', 'UTF-16', 'us-ascii', 'klingon'].map(declaring)) {
    t.is(await textOf(iconv.encode(text, 'cp1251')), text);
  }
});

test('UTF-8 with a few stray bytes stays as it is, and so does anything under -a', async (t) => {
  const stray = 'caf\xc3\xa9 \xff\n';
  t.like(await command('ug caf a', { a: latin1(stray) }, { encoding: 'latin1' }), { stdout: stray, stderr: '' });
  t.is(await outputOf('ug -a caf a', { a: latin1('caf\xe9\n') }, { encoding: 'latin1' }), 'caf\xe9\n');
});

test('a NUL makes a file binary, and so do many controls among stray bytes', async (t) => {
  const files = { nul: 'some text\0and more\n', noise: latin1('\x01\xff\x02\xfe\x03'), escapes: '\x1b[1mbold\x01\n' };
  t.deepEqual((await readFiles(files)).texts, { ...files, nul: BINARY, noise: BINARY });
});

test('CR ends lines in text with no LF, in any encoding and across chunks', async (t) => {
  for (const [text, encoding] of [
    ['one\ntwo\n', 'utf8'],
    [FILLER + RUSSIAN, 'cp1251'],
    ['id,note\n1,会議の議事録です\n', 'utf16le'],
  ]) {
    t.true((await textOf(iconv.encode(text.replaceAll('\n', '\r'), encoding))) === text);
  }
  const start = `${'a'.repeat(999)}\r`.repeat(80);
  t.true((await readPieces('a', latin1(`${start}b\r\nc\r`), 80_002)).texts.a.endsWith('a\nb\nc\n'));
  t.is(await outputOf(String.raw`ug -l 'one\ntwo' a`, { a: 'one\rtwo\r' }), 'a\n');
});

test('CR stays in text with an LF, under -U, and for a pattern that names it', async (t) => {
  t.is(await textOf('a\rb\n'), 'a\rb\n');
  t.is(await outputOf('ug -Uc [ab] a', { a: 'a\rb\r' }), '1\n');
  t.is(await outputOf(String.raw`ug -l 'a\rb' a`, { a: 'a\rb\r' }), 'a\n');
});

for (const [form, list] of Object.entries({
  'a mark and CR LF': '\ufeffcafé\r\n\r\nb c\r\n',
  'UTF-16': iconv.encode('café\r\nb c', 'UTF-16LE', { addBOM: true }),
  'UTF-16 without a mark': iconv.encode('café\nb c\n', 'UTF-16BE'),
  CR: 'café\rb c\r',
  'NUL after each name': 'café\0b c\0',
})) {
  test(`a list of paths may have ${form}`, async (t) => {
    t.is(await outputOf('ugrep -lJ1 --from=list x', { list, café: 'x', 'b c': 'x' }), 'café\nb c\n');
  });
}

test('a list of one-letter names that end in NUL is not taken for UTF-16', async (t) => {
  const files = { list: 'a\0b\0c\0d\0e\0', a: 'x', b: '', c: '', d: '', e: 'x' };
  t.is(await outputOf('ugrep -lJ1 --from=list x', files), 'a\ne\n');
});

test('a pattern file that is not UTF-8 is read as the searched files are', async (t) => {
  const files = { patterns: latin1('caf\xe9\n'), old: latin1('un caf\xe9\n'), new: 'un café\n' };
  const list = (flag) => outputOf(`ug -l ${flag} -f patterns new old`, files);
  t.deepEqual([await list(''), await list('--encoding=CP1251'), await list('-U')], ['new\nold\n', 'old\n', 'old\n']);
  t.is(await outputOf('ug -f p a', { p: iconv.encode(`x\n${JAPANESE}`, 'Shift_JIS'), a: JAPANESE }), JAPANESE);
});
