// Archives as people really have them: packages, prefixes, holes, junk, legacy names, and formats that are not read.
import test from 'ava';
import iconv from 'iconv-lite';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { makeTree, run, testWith } from '../support/run.js';
import { BINARY, command, fixture, readFiles, readPieces, sampleText, UNPACK } from './support.js';
import { signTarHeader, storedName, tarOf, zipOf } from './writers.js';

const TEXT = sampleText(30);
const archive = (name) => fixture(`archives/${name}`);
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

/** Reads the bytes from disk and from a pipe. */
async function gives(t, name, bytes, texts, warnings = []) {
  for (const result of [await readFiles({ [name]: bytes }, UNPACK), await readPieces(name, bytes, 700, UNPACK)]) {
    t.deepEqual({ texts: result.texts, warnings: result.warnings }, { texts, warnings });
  }
}

for (const name of ['gnu.a', 'bsd.a']) {
  test(`${name}: gives its members, also those with long names`, async (t) => {
    await gives(t, 'x', archive(name), {
      'x{a.txt}': TEXT,
      'x{café.txt}': 'crème brûlée\n',
      [`x{${'long'.repeat(30)}.txt}`]: 'far down\n',
    });
  });
}

for (const [name, suffix] of [
  ['xz.deb', '.xz'],
  ['zstd.deb', '.zst'],
  ['none.deb', ''],
]) {
  test(`${name}: one level opens the package and the archives in it`, async (t) => {
    const { texts, warnings } = await readFiles({ x: archive(name) }, UNPACK);
    t.deepEqual([texts[`x{data.tar${suffix}:./usr/a.txt}`], warnings], [TEXT, []]);
    t.regex(texts[`x{control.tar${suffix}:./control}`], /^Package: sample$/m);
  });
}

test('packages inside packages use up the levels', async (t) => {
  const header = (name, size) => `${name.padEnd(48)}${String(size).padEnd(10)}\`\n`;
  let bytes = Buffer.from('deep\n');
  for (let n = 0; n < 50; n++) bytes = joined('!<arch>\n', header('debian-binary', bytes.length), bytes);
  t.deepEqual(Object.keys((await readFiles({ x: bytes }, UNPACK)).texts), ['x{debian-binary:debian-binary}']);
});

for (const method of ['gzdio', 'xzdio', 'lzdio', 'zstdio', 'ufdio']) {
  test(`${method}.rpm: gives its files`, (t) => gives(t, 'x', archive(`${method}.rpm`), { 'x{./usr/a.txt}': TEXT }));
}

for (const name of ['gnu.a', 'xz.deb', 'gzdio.rpm']) {
  test(`${name}: is reported when cut short`, async (t) => {
    const { warnings } = await readFiles({ x: archive(name).subarray(0, -100) }, UNPACK);
    t.regex(warnings.join('\n'), /^x(\{.+\})?: truncated: the data ends too early$/);
  });
}

const SCRIPT = '#!/bin/sh\nexec java -jar "$0"\n';

test('a zip behind a script gives the script and its members, whatever its name', async (t) => {
  for (const name of ['app.jar', 'app']) {
    const texts = { [name]: SCRIPT, [`${name}{a}`]: 'one\n' };
    await gives(t, name, joined(SCRIPT, zipOf({ a: 'one\n' })), texts);
  }
  const nested = await readFiles({ x: tarOf({ app: joined(SCRIPT, zipOf({ a: 'one\n' })) }) }, { ...UNPACK, zmax: 2 });
  t.deepEqual(nested.texts, { 'x{app}': SCRIPT, 'x{app:a}': 'one\n' });
});

test("Python's zip application, and a zip64 behind a program, are read", async (t) => {
  const files = { x: archive('app.pyz'), 'y.exe': joined('MZ\0PK\x03\x04\x14\0\0\0\0\0', archive('zip64.zip')) };
  const { texts, warnings } = await readFiles(files, UNPACK);
  t.like(texts, { x: '#!/usr/bin/env python3\n', 'x{café.txt}': 'crème brûlée\n', 'y.exe{a.txt}': TEXT });
  t.deepEqual(warnings, []);
});

test('a runnable jar that is cut short gives its members and a warning', async (t) => {
  const cut = joined(SCRIPT, zipOf({ a: 'one\n' })).subarray(0, -9);
  for (const name of ['a.jar', 'app']) {
    const texts = { [name]: SCRIPT, [`${name}{a}`]: 'one\n' };
    await gives(t, name, cut, texts, [`${name}: truncated: the data ends too early`]);
  }
});

test('a file that has a zip somewhere inside is searched as it is', async (t) => {
  const zip = zipOf({ a: 'one\n' });
  const files = { x: joined('\0', zip, 'more'), y: SCRIPT, z: joined(SCRIPT, zip, 'more\n'.repeat(20_000)) };
  t.deepEqual(Object.keys((await readFiles(files, UNPACK)).texts), ['x', 'y', 'z']);
});

test('zips that were joined, and a zip with junk after it, are read whole', async (t) => {
  await gives(t, 'x', joined(zipOf({ a: '1\n' }), zipOf({ b: '2\n' }), 'junk'), { 'x{a}': '1\n', 'x{b}': '2\n' });
  await gives(t, 'x', joined(zipOf({ a: '1\n' }), 'junk'), { 'x{a}': '1\n' });
});

testWith('7z')('Deflate64 with far and long matches, and stored blocks, is read', async (t) => {
  const noise = (outputLength) => createHash('shake256', { outputLength }).digest();
  const content = joined(noise(60_000), noise(200_000), Buffer.alloc(300_000), sampleText(9000));
  const cwd = makeTree({ a: content });
  execFileSync('7z', ['a', '-tzip', '-mm=deflate64', 'a.zip', 'a'], { cwd });
  const zip = fs.readFileSync(path.join(cwd, 'a.zip'));
  t.true(run('ugrep', ['-zUa', '--format=%O%~', ''], { input: zip, encoding: 'buffer' }).stdout.equals(content));
});

for (const version of ['gnu', '0.0', '0.1', '1.0']) {
  test(`a sparse member in form ${version} has its name, its data and its holes`, async (t) => {
    const image = Buffer.alloc(300 << 10);
    for (let n = 1; n <= 30; n++) image.write(`run ${n}\n`, n << 13);
    const files = { x: archive(`sparse-${version}.tgz`) };
    t.true((await command("ug -za --format=%O%~ '' x", files)).stdout === `${image}\n${TEXT}`);
    t.deepEqual((await readFiles(files, UNPACK)).texts, { 'x{sparse.img}': BINARY, 'x{a.txt}': TEXT });
  });
}

test('huge holes are cut short', async (t) => {
  const tar = gunzipSync(archive('sparse-gnu.tgz'));
  tar.write('77777777777', 483);
  signTarHeader(tar.subarray(0, 512));
  t.like(await command('ug -zc pear x', { x: tar }), { stdout: 'x{sparse.img}:0\nx{a.txt}:10\n', stderr: '' });
});

const [FIRST, SECOND] = [
  archive('gnu.tar').subarray(0, 512 + ((Buffer.byteLength(TEXT) + 511) & ~511)),
  archive('gnu.tar'),
];

test('junk after the end of a tar is passed over, and another tar after it is read', async (t) => {
  for (const junk of ['junk\n', 'x'.repeat(512), 'x'.repeat(1300)]) {
    await gives(t, 'x', joined(tarOf({ b: '1\n' }), junk), { 'x{b}': '1\n' });
    await gives(t, 'x', joined(tarOf({ b: '1\n' }), junk, FIRST), { 'x{b}': '1\n', 'x{a.txt}': TEXT });
  }
});

test('junk in place of a tar header is reported, and the members after it are read', async (t) => {
  const { texts, warnings } = await readFiles({ x: joined(FIRST, 'x'.repeat(700), SECOND) }, UNPACK);
  t.deepEqual([texts['x{a.txt}'], warnings], [TEXT + TEXT, ['x: corrupt tar data: bad header']]);
});

test('a tar whose checksums are sums of signed bytes is read', async (t) => {
  const tar = tarOf({ é: '1\n' });
  tar.write((parseInt(tar.toString('latin1', 148, 154), 8) - 512).toString(8).padStart(6, '0'), 148);
  await gives(t, 'x', tar, { 'x{é}': '1\n' });
});

for (const [encoding, ...names] of [
  ['cp437', 'Größe und Gewicht der Bücher.txt'],
  ['cp1252', 'Données de la réunion générale.txt', 'Übersicht.txt'],
  ['cp932', '新しいフォルダ/資料.txt', 'テスト.txt'],
  ['eucjp', '新しいフォルダ/会議.txt'],
  ['gbk', '会议记录.txt'],
  ['big5', '新增資料夾/說明.txt'],
  ['cp949', '새 폴더/계약서.txt'],
  ['cp866', 'Новая папка/отчёт.txt'],
  ['cp1251', 'список.txt'],
  ['koi8-r', 'Новая папка/документ.txt'],
]) {
  test(`names in ${encoding} are decoded, in a zip and in a tar`, async (t) => {
    const members = Object.fromEntries(names.map((name) => [storedName(iconv.encode(name, encoding)), '1\n']));
    const texts = Object.fromEntries(names.map((name) => [`x{${name}}`, '1\n']));
    for (const write of [zipOf, tarOf]) await gives(t, 'x', write(members), texts);
  });
}

test('--encoding also applies to names, unless it changes ASCII', async (t) => {
  const files = { x: zipOf({ [storedName(iconv.encode('Łódź', 'cp852'))]: '1\n' }) };
  const nameIn = async (encoding) => Object.keys((await readFiles(files, { ...UNPACK, encoding })).texts)[0];
  t.deepEqual([await nameIn('cp852'), await nameIn('UTF-16')], ['x{Łódź}', 'x{¥ód½}']);
});

test('a format that is recognised and not read is named, with status 2', (t) => {
  const headed = (head) => Buffer.concat([Buffer.from(head, 'latin1')], 100);
  const files = { a: headed('Rar!\x1a\x07\0'), b: headed('MSCF'), c: 'MSCF is a word\n' };
  t.deepEqual(run('ug', ['-z', 'word', 'a', 'b', 'c'], { files }), {
    stdout: 'c:MSCF is a word\n',
    stderr: 'ug: a: the rar format is not supported\nug: b: the cab format is not supported\n',
    status: 2,
  });
});

test('globs and types select members inside jars, packages and their kin', (t) => {
  const zip = zipOf({ 'A.java': 'x\n', 'b.txt': 'x\n' });
  const files = { 'a.jar': zip, 'b.whl': zip, 'c.nupkg': zip, 'd.vsix': zip, 'e.apk': joined(SCRIPT, zip) };
  const listed = Object.keys(files).map((name) => `${name}{A.java}\n`);
  t.is(run('ug', ['-rzl', '--sort', '-tjava', 'x'], { files }).stdout, listed.join(''));
  const packages = { 'a.deb': archive('xz.deb'), 'b.rpm': archive('gzdio.rpm') };
  t.is(
    run('ug', ['-rzl', '--sort', '-Otxt', '.'], { files: packages }).stdout,
    'a.deb{data.tar.xz:./usr/a.txt}\nb.rpm{./usr/a.txt}\n',
  );
});
