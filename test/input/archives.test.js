import test from 'ava';
import { gzipSync } from 'node:zlib';
import { BINARY, command, fixture, readFiles, readPieces, sampleText, UNPACK } from './support.js';
import { tarOf, zipOf } from './writers.js';

const MEMBERS = {
  'a.txt': sampleText(30),
  'sub/café.txt': 'crème brûlée\n',
  [`sub/${'long'.repeat(30)}.txt`]: 'far down\n',
};

const archive = (name) => fixture(`archives/${name}`);
const within = (name, members) =>
  Object.fromEntries(Object.entries(members).map(([member, text]) => [`${name}{${member}}`, text]));

// prettier-ignore
for (const name of [
  'gnu.tar', 'pax.tar', 'odc.cpio', 'newc.cpio', 'crc.cpio', 'bin.cpio', 'deflate64.zip', 'deflate64.7z',
  'deflate.zip', 'zip64.zip', 'trailing-sizes.zip', 'stored-trailing-sizes.zip', 'bzip2.zip', 'lzma.zip', 'xz.zip',
  'lzma.7z', 'lzma2.7z', 'bzip2.7z', 'deflate.7z', 'copy.7z', 'bcj.7z',
]) {
  const expected = { texts: within('x', MEMBERS), warnings: [] };

  test(`${name}: gives its files, from disk and from a pipe`, async (t) => {
    t.deepEqual(await readFiles({ x: archive(name) }, UNPACK), expected);
    for (const size of [7, 1 << 20]) t.deepEqual(await readPieces('x', archive(name), size, UNPACK), expected);
  });

  test(`${name}: members can be skipped, or left half read`, async (t) => {
    const chosen = await readPieces('x', archive(name), 61, { ...UNPACK, include: 'caf*' });
    t.deepEqual(chosen, { texts: { 'x{sub/café.txt}': 'crème brûlée\n' }, warnings: [] });
    const glanced = await readPieces('x', archive(name), 61, { ...UNPACK, maxCount: 1 });
    t.deepEqual(glanced, { texts: { ...expected.texts, 'x{a.txt}': sampleText(1) }, warnings: [] });
  });

  test(`${name}: is reported when cut short`, async (t) => {
    const whole = archive(name);
    const { warnings } = await readFiles({ x: whole.subarray(0, (whole.length >> 1) | 1) }, UNPACK);
    t.regex(warnings.join('\n'), /^x(\{.+\})?: truncated: the data ends too early$/);
  });
}

test('a zip may hold zstd', async (t) => {
  const zip = zipOf({ 'a.txt': sampleText(400) }, { method: 93, pack: () => archive('text.zst') });
  t.deepEqual(await readFiles({ x: zip }, UNPACK), { texts: { 'x{a.txt}': sampleText(400) }, warnings: [] });
});

test('a zip that has lost its directory still gives its members', async (t) => {
  const whole = archive('deflate.zip');
  const result = await readFiles({ x: whole.subarray(0, -30) }, UNPACK);
  t.deepEqual(result, { texts: within('x', MEMBERS), warnings: ['x: truncated: the data ends too early'] });
});

test('a damaged member is named, and the others are searched', async (t) => {
  const zip = zipOf({ a: 'one\n', b: 'two\n', c: 'three\n' });
  zip.write('TWO', zip.indexOf('two'));
  const expected = {
    texts: within('x', { a: 'one\n', b: 'TWO\n', c: 'three\n' }),
    warnings: ['x{b}: corrupt zip data: wrong checksum'],
  };
  t.deepEqual(await readFiles({ x: zip }, UNPACK), expected);
  t.deepEqual(await readPieces('x', zip, 50, UNPACK), expected);
});

test('a cut in a compressed tar is reported once, for the member that it hits', async (t) => {
  const packed = gzipSync(tarOf({ a: 'one\n', b: sampleText(3000) }));
  const { texts, warnings } = await readFiles({ x: packed.subarray(0, -500) }, UNPACK);
  t.deepEqual(warnings, ['x{b}: truncated: the data ends too early']);
  t.is(texts['x{a}'], 'one\n');
  t.true(texts['x{b}'].startsWith(sampleText(2000)));
});

for (const [name, warnings, texts] of [
  ['encrypted.zip', ['x{a.txt}: encrypted, so it cannot be searched'], { 'x{sub/café.txt}': 'crème brûlée\n' }],
  ['encrypted.7z', ['a.txt', 'sub/café.txt'].map((member) => `x{${member}}: encrypted, so it cannot be searched`), {}],
  ['encrypted-names.7z', ['x: encrypted, so it cannot be searched'], {}],
]) {
  test(`${name}: says what is encrypted`, async (t) => {
    t.deepEqual(await readFiles({ x: archive(name) }, UNPACK), { texts, warnings });
  });
}

test('a method that we lack is named', async (t) => {
  const { warnings } = await readFiles({ x: archive('ppmd.zip'), y: archive('ppmd.7z') }, UNPACK);
  t.true(warnings.includes('x{a.txt}: zip compression method PPMd is not supported'));
  t.true(warnings.includes('y{a.txt}: 7z method PPMd is not supported'));
});

test('each level of --zmax opens one more layer', async (t) => {
  const inner = gzipSync(tarOf({ 'deep.txt': 'deep\n' }));
  const files = {
    x: gzipSync(tarOf({ 'm.zip': zipOf({ 'i.tgz': inner, 'n.gz': gzipSync('note\n'), 't.tar': tarOf({ f: 'f' }) }) })),
  };
  const names = async (zmax) =>
    Object.entries((await readFiles(files, { ...UNPACK, zmax })).texts).map(([name, text]) =>
      text === BINARY ? `${name}!` : name,
    );
  t.deepEqual(await names(1), ['x{m.zip}!']);
  t.deepEqual(await names(2), ['x{m.zip:i.tgz}!', 'x{m.zip:n.gz}!', 'x{m.zip:t.tar:f}']);
  t.deepEqual(await names(3), ['x{m.zip:i.tgz:deep.txt}', 'x{m.zip:n.gz}', 'x{m.zip:t.tar:f}']);
});

test('a 7z and a zstd stream work inside others of their kind', async (t) => {
  const files = { x: tarOf({ 'a.7z': archive('lzma2.7z'), 'b.zip': zipOf({ c: archive('text.zst') }) }) };
  const { texts, warnings } = await readFiles(files, { ...UNPACK, zmax: 3 });
  t.like(
    { texts, warnings },
    { texts: { 'x{a.7z:a.txt}': sampleText(30), 'x{b.zip:c}': sampleText(400) }, warnings: [] },
  );
});

test('members are decoded and tested for magic like files', async (t) => {
  const members = { run: '#!/bin/sh\n', wide: Buffer.from('\ufeff#!é\n', 'utf16le'), other: 'text\n' };
  const { texts } = await readFiles({ 'x.tar': tarOf(members) }, { ...UNPACK, fileMagic: '#!' });
  t.deepEqual(texts, { 'x.tar{run}': '#!/bin/sh\n', 'x.tar{wide}': '#!é\n' });
});

test('without guessing, a name that is not UTF-8 keeps its bytes in a tar, and is code page 437 in a zip', async (t) => {
  const files = { t: tarOf({ 'caf\udce9': 'x' }), z: zipOf({ 'caf\udc82': 'x' }) };
  t.is((await command('ug -zUl x t z', files, { encoding: 'latin1' })).stdout, 't{caf\xe9}\nz{caf\xc3\xa9}\n');
});

test('a folder that a tar marks by its name alone is no member', async (t) => {
  const { texts } = await readFiles({ 'a.tar': tarOf({ 'd/': '', 'd/f': 'f' }) }, UNPACK);
  t.deepEqual(texts, { 'a.tar{d/f}': 'f\n' });
});

test('archives that were joined are all read', async (t) => {
  const twice = (name) => Buffer.concat([archive(name), archive(name)]);
  const files = { t: twice('gnu.tar'), c: twice('newc.cpio') };
  t.like(await command('ug -z --format=%o%~ far t c', files), { stdout: 'far\n'.repeat(4), stderr: '' });
});

test('an inclusion that names an archive selects all its members', async (t) => {
  const files = { 'a.tar': tarOf({ 'm.txt': 'x', 'n.c': 'x' }), 'b.zip': zipOf({ 'o.txt': 'x' }) };
  t.is((await command('ug -zl --include=*.tar --exclude=*.c x', files)).stdout, 'a.tar{m.txt}\n');
  t.is((await command('ug -zl -O zip x', files)).stdout, 'b.zip{o.txt}\n');
});
