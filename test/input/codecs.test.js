import test from 'ava';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { gunzip } from '../../build/input/codecs/gzip.js';
import { ByteStream } from '../../build/input/unpack/byte-stream.js';
import { testWith } from '../support/run.js';
import { sampleText } from './sample.js';
import { fixture, readFiles, readPieces } from './support.js';

const UNPACK = { archiveDepth: 1 };
const RAW = { archiveDepth: 1, detection: 'none' };
const TEXT = sampleText(400);
const PACKED = {
  gz: gzipSync(TEXT),
  br: brotliCompressSync(TEXT),
  ...Object.fromEntries(
    ['Z', 'bz2', 'xz', 'lzma', 'lz', 'lz4', 'zst'].map((suffix) => [suffix, fixture(`archives/text.${suffix}`)]),
  ),
};

for (const [suffix, packed] of Object.entries(PACKED)) {
  const name = `text.${suffix}`;

  test(`${suffix}: unpacks from a file, and from a pipe however it is cut`, async (t) => {
    const results = [await readFiles({ [name]: packed }, UNPACK)];
    for (const size of [1, 13, 600]) results.push(await readPieces(name, packed, size, UNPACK));
    for (const { texts, warnings } of results)
      t.deepEqual({ texts, warnings }, { texts: { [name]: TEXT }, warnings: [] });
  });

  if (suffix !== 'br') {
    test(`${suffix}: is known by its first bytes`, async (t) => {
      t.deepEqual((await readFiles({ plain: packed }, UNPACK)).texts, { plain: TEXT });
    });
  }

  // The .Z format has no end mark.
  if (suffix === 'Z') continue;

  test(`${suffix}: streams that were joined, and padded with zeros, are one text`, async (t) => {
    const { texts, warnings } = await readFiles({ [name]: Buffer.concat([packed, packed, Buffer.alloc(8)]) }, UNPACK);
    t.deepEqual({ texts, warnings }, { texts: { [name]: TEXT + TEXT }, warnings: [] });
  });

  test(`${suffix}: a cut file gives a warning, and what came before the cut`, async (t) => {
    const cut = Buffer.concat([packed, packed.subarray(0, packed.length >> 1)]);
    const { texts, warnings } = await readFiles({ [name]: cut }, UNPACK);
    t.deepEqual(warnings, [`${name}: truncated: the data ends too early`]);
    t.true(texts[name].startsWith(TEXT));
  });

  test(`${suffix}: other data after the end is reported, and costs no text`, async (t) => {
    const { texts, warnings } = await readFiles({ [name]: Buffer.concat([packed, Buffer.alloc(40, 0xfe)]) }, UNPACK);
    t.is(texts[name], TEXT);
    t.regex(warnings.join('\n'), /^text\.\w+: corrupt \w+ data: .+$/);
  });
}

for (const [suffix, fromEnd] of [
  ['gz', 8],
  ['bz2', 2],
  ['zst', 2],
  ['lz4', 2],
  ['xz', 28],
  ['lz', 20],
]) {
  test(`${suffix}: a wrong checksum is reported`, async (t) => {
    const packed = Buffer.from(PACKED[suffix]);
    packed[packed.length - fromEnd] ^= 1;
    const { texts, warnings } = await readFiles({ a: packed }, UNPACK);
    t.regex(warnings.join('\n'), /^a: corrupt \w+ data: wrong checksum$/);
    t.is(texts.a, TEXT);
  });
}

test('gzip: the text before damage in the middle is kept', async (t) => {
  const packed = Buffer.from(PACKED.gz).fill(0xff, 1000, 1400);
  const { texts, warnings } = await readFiles({ 'a.gz': packed }, UNPACK);
  t.true(texts['a.gz'].startsWith(sampleText(100)));
  t.is(warnings.length, 1);
});

test('gzip: a long stream is unpacked in steps, and no further than is wanted', async (t) => {
  const text = sampleText(50_000).repeat(6);
  const files = { 'a.gz': gzipSync(text, { level: 1 }) };
  t.true((await readFiles(files, UNPACK)).texts['a.gz'] === text);
  const { sources, warnings } = await readFiles(files, { ...UNPACK, enough: 1 });
  t.true(sources[0].length < text.length / 4);
  t.deepEqual(warnings, []);
});

test('a dictionary beyond the limit is refused at once', async (t) => {
  const lzma = Buffer.from(PACKED.lzma).fill(0xff, 1, 5);
  const zstd = Buffer.from('28b52ffd00a0010000', 'hex');
  t.deepEqual((await readFiles({ 'a.lzma': lzma, 'b.zst': zstd }, UNPACK)).warnings, [
    'a.lzma: the LZMA dictionary is larger than the limit of 1024 MiB',
    'b.zst: the zstd window is larger than the limit of 128 MiB',
  ]);
});

test('a file that only has the suffix is searched as it is', async (t) => {
  const files = { 'a.gz': 'plain\n', 'b.xz': 'BZh9 is no bzip2\n', 'c.br': '' };
  t.like(await readFiles(files, UNPACK), { texts: files, warnings: [] });
});

test('the other dialects decompress by content or by suffix, and open no archives', async (t) => {
  const tar = fixture('archives/gnu.tar');
  const files = { 'a.gz': PACKED.gz, b: PACKED.gz, 'c.xz': PACKED.xz, 'd.tar.gz': gzipSync(tar) };
  const lengths = async (decompress) => (await readFiles(files, { decompress })).sources.map(({ length }) => length);
  const whole = Buffer.byteLength(TEXT);
  t.deepEqual(await lengths('content'), [whole, whole, whole, tar.length]);
  t.deepEqual(await lengths('suffix'), [whole, PACKED.gz.length, PACKED.xz.length, tar.length]);
});

test("ripgrep's -z goes by the suffix alone", async (t) => {
  const files = { 'a.tgz': PACKED.gz, b: PACKED.gz, 'c.XZ': PACKED.xz, 'd.Z': 'plain\n', 'e.gz': 'plain\n' };
  const { sources, warnings } = await readFiles(files, { decompress: 'any-suffix' });
  t.deepEqual(
    sources.map(({ length }) => length),
    [Buffer.byteLength(TEXT), PACKED.gz.length, PACKED.xz.length],
  );
  t.deepEqual(warnings, ['d.Z: corrupt compress data: bad header', 'e.gz: corrupt gzip data: bad header']);
});

/** Text, bytes that cannot be packed, a long run, and what looks like machine code. */
const MIXED = (() => {
  const noise = createHash('shake256', { outputLength: 150_000 }).update('seed').digest();
  const code = noise.map((byte, at) => [0xe8, 0xe9, 0, 0xff, 0x94, 0x90, byte, byte][noise[at ^ 1] & 7]);
  return Buffer.concat([Buffer.from(sampleText(12_000)), noise, Buffer.alloc(90_000, 'ab'), code, Buffer.from(TEXT)]);
})();

for (const command of [
  'compress -f',
  'compress -f -b12',
  'bzip2 -1',
  'xz -0 --check=sha256 --block-size=200000 -T2',
  'xz --check=crc32 --lzma2=dict=4k,lc=0,lp=2,pb=4',
  'xz --check=none --x86 --lzma2=preset=0',
  'xz --arm64 --delta=dist=3 --lzma2=preset=0',
  'lzma --lzma1=dict=64k,lc=4,pb=0',
  'lz4 -B4 -BD -BX',
  'lzip -0 -b100KiB',
  'lz4 -l',
  'zstd -19 --long=24',
  'zstd --no-check',
]) {
  const [program, ...words] = command.split(' ');
  testWith(program)(`unpacks what ${command} packs`, async (t) => {
    const packed = execFileSync(program, [...words, '-c'], { input: MIXED, stdio: 'pipe' });
    const { sources, warnings } = await readPieces(`a.${program}`, packed, 10_007, RAW);
    t.deepEqual(warnings, []);
    t.true(sources[0].bytes.equals(MIXED));
  });
}

test('the end of a gzip stream is not lost when the reader has fallen behind', async (t) => {
  for (const megabytes of [2.5, 3.25, 4.1, 5.5, 8.4]) {
    const size = Math.round(megabytes * 2 ** 20);
    let length = 0;
    for await (const chunk of gunzip(new ByteStream([gzipSync(Buffer.alloc(size, 'a line\n'))]))) {
      if (length % (1 << 20) === 0 && length < size - (3 << 20)) await setTimeout(30);
      length += chunk.length;
    }
    t.is(length, size);
  }
});
