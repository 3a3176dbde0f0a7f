import test from 'ava';
import { gzipSync } from 'node:zlib';
import { makeTree } from '../support/run.js';
import { sampleText } from './sample.js';
import { fixture, readFiles, readPieces, record } from './support.js';
import { tarOf, zipOf } from './writers.js';

const UNPACK = { archiveDepth: 1 };
const MEMBERS = {
  'a.txt': sampleText(30),
  'empty.txt': '',
  'sub/café.txt': 'crème brûlée\n',
  [`sub/${'long'.repeat(30)}.txt`]: 'far down\n',
};

const archive = (name) => fixture(`archives/${name}`);
const within = (name, members) =>
  Object.fromEntries(Object.entries(members).map(([member, text]) => [`${name}{${member}}`, text]));
const outcome = ({ texts, warnings }) => ({ texts, warnings });

// prettier-ignore
for (const name of [
  'gnu.tar', 'pax.tar', 'odc.cpio', 'newc.cpio', 'crc.cpio', 'bin.cpio', 'deflate64.zip', 'deflate64.7z',
  'deflate.zip', 'zip64.zip', 'trailing-sizes.zip', 'stored-trailing-sizes.zip', 'bzip2.zip', 'lzma.zip', 'xz.zip',
  'lzma.7z', 'lzma2.7z', 'bzip2.7z', 'deflate.7z', 'copy.7z', 'bcj.7z',
]) {
  const expected = { texts: within('x', MEMBERS), warnings: [] };

  test(`${name}: gives its files, from disk and from a pipe`, async (t) => {
    t.deepEqual(outcome(await readFiles({ x: archive(name) }, UNPACK)), expected);
    for (const size of [1, 61, 1 << 20]) t.deepEqual(outcome(await readPieces('x', archive(name), size, UNPACK)), expected);
  });

  test(`${name}: members can be skipped, or left half read`, async (t) => {
    const hooks = { selectMember: (member) => (member.includes('café') ? 'yes' : 'no') };
    const chosen = await readPieces('x', archive(name), 61, { ...UNPACK, hooks });
    t.deepEqual(outcome(chosen), { texts: { 'x{sub/café.txt}': 'crème brûlée\n' }, warnings: [] });
    const glanced = await readPieces('x', archive(name), 61, { ...UNPACK, enough: 1 });
    t.like(glanced, { warnings: [], sources: { length: 4 } });
  });

  test(`${name}: is reported when cut short`, async (t) => {
    const whole = archive(name);
    const { warnings } = await readFiles({ x: whole.subarray(0, (whole.length >> 1) | 1) }, UNPACK);
    t.regex(warnings.join('\n'), /^x(\{.+\})?: truncated: the data ends too early$/);
  });
}

test('a zip may hold zstd', async (t) => {
  const zip = zipOf({ 'a.txt': sampleText(400) }, { method: 93, pack: () => archive('text.zst') });
  t.deepEqual(outcome(await readFiles({ x: zip }, UNPACK)), { texts: { 'x{a.txt}': sampleText(400) }, warnings: [] });
});

test('a zip that has lost its directory still gives its members', async (t) => {
  const whole = archive('deflate.zip');
  const result = await readFiles({ x: whole.subarray(0, -30) }, UNPACK);
  t.deepEqual(outcome(result), { texts: within('x', MEMBERS), warnings: ['x: truncated: the data ends too early'] });
});

test('a damaged member is named, and the others are searched', async (t) => {
  const zip = zipOf({ a: 'one\n', b: 'two\n', c: 'three\n' });
  zip.write('TWO', zip.indexOf('two'));
  const expected = {
    texts: within('x', { a: 'one\n', b: 'TWO\n', c: 'three\n' }),
    warnings: ['x{b}: corrupt zip data: wrong checksum'],
  };
  t.deepEqual(outcome(await readFiles({ x: zip }, UNPACK)), expected);
  t.deepEqual(outcome(await readPieces('x', zip, 50, UNPACK)), expected);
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
    t.deepEqual(outcome(await readFiles({ x: archive(name) }, UNPACK)), { texts, warnings });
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
    x: gzipSync(tarOf({ 'm.zip': zipOf({ 'i.tgz': inner, 'n.gz': gzipSync('note\n'), 't.tar': tarOf({ f: '' }) }) })),
  };
  const names = async (archiveDepth) =>
    (await readFiles(files, { archiveDepth })).sources.map(({ name, binary }) => (binary ? `${name}!` : name));
  t.deepEqual(await names(0), ['x!']);
  t.deepEqual(await names(1), ['x{m.zip}!']);
  t.deepEqual(await names(2), ['x{m.zip:i.tgz}!', 'x{m.zip:n.gz}!', 'x{m.zip:t.tar:f}']);
  t.deepEqual(await names(3), ['x{m.zip:i.tgz:deep.txt}', 'x{m.zip:n.gz}', 'x{m.zip:t.tar:f}']);
});

test('a 7z and a zstd stream work inside others of their kind', async (t) => {
  const files = { x: tarOf({ 'a.7z': archive('lzma2.7z'), 'b.zip': zipOf({ c: archive('text.zst') }) }) };
  const { texts, warnings } = await readFiles(files, { archiveDepth: 3 });
  t.like(
    { texts, warnings },
    { texts: { 'x{a.7z:a.txt}': sampleText(30), 'x{b.zip:c}': sampleText(400) }, warnings: [] },
  );
});

test('members are decoded and tested for magic like files', async (t) => {
  const members = { run: '#!/bin/sh\n', wide: Buffer.from('\ufeff#!é\n', 'utf16le'), other: 'text\n' };
  const { texts } = await readFiles({ x: tarOf(members) }, { ...UNPACK, magic: { include: ['#!'], exclude: [] } });
  t.deepEqual(texts, { 'x{run}': '#!/bin/sh\n', 'x{wide}': '#!é\n' });
});

test('without guessing, a name that is not UTF-8 keeps its bytes in a tar, and is code page 437 in a zip', async (t) => {
  const files = { t: tarOf({ 'caf\udce9': '' }), z: zipOf({ 'caf\udc82': '' }) };
  const { texts } = await readFiles(files, { ...UNPACK, detection: 'mark' });
  t.deepEqual(Object.keys(texts), ['t{caf\udce9}', 'z{café}']);
});

test('a folder that a tar marks by its name alone is no member', async (t) => {
  const { texts } = await readFiles({ 'a.tar': tarOf({ 'd/': '', 'd/f': 'f' }) }, { archiveDepth: 1 });
  t.deepEqual(texts, { 'a.tar{d/f}': 'f' });
});

test('archives that were joined are all read', async (t) => {
  const twice = (name) => Buffer.concat([archive(name), archive(name)]);
  const { sources, warnings } = await readFiles({ t: twice('gnu.tar'), c: twice('newc.cpio') }, UNPACK);
  t.deepEqual([sources.length, warnings], [16, []]);
});

test('the parts of a zip hold its members once each, in order', async (t) => {
  const members = Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`m${n}`, sampleText(n)]));
  const cwd = makeTree({ x: zipOf(members), y: 'no zip\n' });
  const { sources } = await record({ ...UNPACK, cwd }, async (reader, receiver) => {
    const parts = reader.split({ path: 'x', kind: 'disk', needsMagic: false }, 5000);
    t.true(parts.length > 5);
    for (const part of parts) await reader.read(part, receiver);
    t.is(reader.split({ path: 'y', kind: 'disk', needsMagic: false }, 1), undefined);
  });
  t.deepEqual(
    sources.map(({ members, bytes }) => [members[0], bytes.toString()]),
    Object.entries(members),
  );
});

test('a cancelled search stops between members, without a warning', async (t) => {
  let seen = 0;
  const hooks = { selectMember: () => (++seen, 'yes'), isCancelled: () => seen >= 2 };
  const { sources, warnings } = await readPieces('x', gzipSync(archive('gnu.tar')), 100, { ...UNPACK, hooks });
  t.deepEqual([sources.length, warnings], [2, []]);
});
