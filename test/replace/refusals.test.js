// The edits that --write refuses because they could lose text, and the similar ones that it still makes.
import ava from 'ava';
import iconv from 'iconv-lite';
import fs from 'node:fs';
import path from 'node:path';
import { runInProcess, words } from '../support/in-process.js';
import { makeTree } from '../support/run.js';

// Each write listens for signals, and Node warns when many do at once.
const test = ava.serial;

/** Runs a command line on a file that holds `text`, and reads the file again. */
async function edit(line, text, encoding = 'utf8') {
  const cwd = makeTree({ f: iconv.encode(text, encoding) });
  const result = await runInProcess('ugrep', ['--write', ...words(line), 'f'], { cwd });
  return { ...result, text: iconv.decode(fs.readFileSync(path.join(cwd, 'f')), encoding) };
}

function refuses(line, text, encoding, message) {
  test(`refuses ${line} on ${JSON.stringify(text)} in ${encoding}`, async (t) => {
    const result = await edit(line, text, encoding);
    t.like(result, { status: 2, stdout: '', text });
    t.regex(result.stderr, message);
  });
}

function makes(line, before, encoding, after) {
  test(`makes ${line} on ${JSON.stringify(before)} in ${encoding}`, async (t) => {
    t.like(await edit(line, before, encoding), { status: 0, text: after });
  });
}

for (const line of [
  'a --replace=%1',
  'a --replace=%1 --diff',
  '-F (a) --replace=%1',
  '(a) --replace=x%20y',
  '-P (a) --replace=%[2]#',
  '-P (?<year>a) --replace=%[yaer]#',
  '-P (?<year>a) --replace=%[year|day]j',
]) {
  refuses(line, '(a)\n', 'utf8', /which the pattern lacks.*--replace-text/);
}
makes('a --replace=%%1%0', 'a\n', 'utf8', '%1a\n');
makes('a --replace-text=%1', 'a\n', 'utf8', '%1\n');
makes('-P (?<x>a)|(b) --replace=<%[x]#%2>', 'ab\n', 'utf8', '<a><b>\n');

test('a group written as in sed or JavaScript gets a hint', async (t) => {
  const messagesFor = async (format) => (await edit(`-q a --replace=${format}`, 'a')).stderr;
  for (const format of ['a$2', '\\2', '${2}']) t.regex(await messagesFor(format), /write %2 for group 2/);
  for (const format of ['%o', '$x', '\\n', '$0']) t.is(await messagesFor(format), '');
});

// The first word of each has a character whose second byte is a backslash.
for (const [encoding, text] of [
  ['Shift_JIS', '表'],
  ['Shift_JIS', '能'],
  ['Shift_JIS', 'ソース コードを 読む'],
  ['Shift_JIS', 'int n; // 予約した数'],
  ['Big5', '功'],
  ['Big5', 'OK許可 這個檔案'],
  ['GBK', '乗客 请注意安全'],
  ['GB18030', '誠實的人'],
]) {
  const before = `${text}\na\\b\n`;
  test(`a guess does no damage to ${text} in ${encoding}`, async (t) => {
    t.true([before, `${text}\na/b\n`].includes((await edit('-F \\ --replace=/', before, encoding)).text));
  });
  for (const flags of ['-U', '-a']) refuses(`${flags} -F \\ --replace=/`, before, encoding, /--encoding\n/);
  makes(`--encoding=${encoding} -F \\ --replace=/`, before, encoding, `${text}\na/b\n`);
  makes('-x a.b --replace=c', before, encoding, `${text}\nc\n`);
}
refuses('name --replace=é', 'name: 한국어 문서\n', 'cp949', /--encoding\n/);
refuses('name --replace=é', 'name: это русский текст\n', 'cp1251', /--encoding\n/);
refuses('новый --replace=old', 'мой новый файл\n', 'cp1251', /--encoding\n/);
refuses('jest --replace=była', 'To jest źródło, które już się skończyło.\n', 'cp1250', /--encoding\n/);
makes('Łódź --replace=Toruń', '# coding: latin-2\nŁódź\n', 'latin2', '# coding: latin-2\nToruń\n');
refuses('日本 --replace=x', 'これは日本語です\n', 'EUC-JP', /--encoding\n/);
refuses('-U \\xa4 --replace=', 'これは日本語です\n', 'EUC-JP', /--encoding\n/);
refuses('-a F --replace=G', '\x1b$BF|K\\\x1b(B\n', 'latin1', /ISO-2022.*--encoding/);

for (const text of [
  'cafés',
  'informações, päättää, blåbær',
  'Größe und Übermaß',
  'l’été à Noël\u00a0: «\u00a0déjà\u00a0»',
  '“Don’t,” she said — “it’s £5…”',
  '¿Qué años? ¡Sí!',
  'C:\\José\\résumé_2 20 ° ©',
]) {
  makes('[a-z\\\\] --replace=x', `${text}\n`, 'cp1252', `${text.replace(/[a-z\\]/g, 'x')}\n`);
}
refuses('lait --replace=thé', 'café au lait\n', 'cp1252', /--encoding\n/);
refuses('caf. --replace=tea', 'café au lait\n', 'cp1252', /--encoding\n/);
makes('--encoding=CP1252 lait --replace=thé', 'café au lait\n', 'cp1252', 'café au thé\n');
makes('-w caf|au --replace=x', 'café au lait\n', 'cp1252', 'café x lait\n');

const CLASSIC = 'one old\rtwo old\rthree\r';
for (const line of ['old.* --replace=x', '-m1 old --replace=x', 'old --replace=%~']) {
  refuses(`-a ${line}`, CLASSIC, 'utf8', /CR alone.*--encoding/);
}
makes('old.* --replace=x', CLASSIC, 'utf8', 'one x\rtwo x\rthree\r');
makes('-m1 old --replace=x%~y', CLASSIC, 'utf8', 'one x\ry\rtwo old\rthree\r');
refuses('-a old.* --replace=x', `${CLASSIC}\n`, 'utf8', /CR alone/);
refuses('old.*\\r --replace=x', CLASSIC, 'utf8', /CR alone/);
refuses('--encoding=UTF-16LE old.* --replace=x', CLASSIC, 'utf16le', /CR alone/);
makes('old --replace=x', CLASSIC, 'utf8', 'one x\rtwo x\rthree\r');
makes('\\r --replace=%~', CLASSIC, 'utf8', 'one old\ntwo old\nthree\n');
makes('--encoding=MAC old.* --replace=é%~', CLASSIC, 'macroman', 'one é\r\rtwo é\r\rthree\r');
makes('a.* --replace=x', 'a\rb\nc\nd\n', 'utf8', 'x\nc\nd\n');

refuses('--bool --regexp=("") --replace=x', 'a\nb\n', 'utf8', /an empty pattern would replace every line/);
refuses('--regexp= --replace=x', 'a\nb\n', 'utf8', /an empty pattern would replace every line/);
makes('--match --replace=x', 'a\nb\n', 'utf8', 'x\nx\n');
