import test from 'ava';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { run, testWith } from '../support/run.js';
import { command, fixture, readFiles, readPieces, sampleText, UNPACK } from './support.js';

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
    for (const size of [3, 600]) results.push(await readPieces(name, packed, size, UNPACK));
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

test('gzip: a long stream is unpacked to its end, whatever its size', async (t) => {
  for (const lines of [370_000, 490_000, 820_000, 1_250_000]) {
    const files = { 'a.gz': gzipSync('a line\n'.repeat(lines), { level: 1 }) };
    t.like(await command('ug -zc line a.gz', files), { stdout: `${lines}\n`, stderr: '' });
  }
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
  const files = { 'a.gz': 'plain\n', 'b.xz': 'BZh9 is no bzip2\n' };
  t.like(await readFiles(files, UNPACK), { texts: files, warnings: [] });
});

test('the other dialects decompress by content or by suffix', async (t) => {
  const files = { 'a.gz': PACKED.gz, b: PACKED.gz, 'c.xz': PACKED.xz, 'd.gz': 'plain\n' };
  const list = (start) => command(`${start} -l '^399 pear' a.gz b c.xz d.gz`, files);
  t.is((await list('grep --decompress')).stdout, 'a.gz\nb\nc.xz\n');
  t.is((await list('pcregrep')).stdout, 'a.gz\n');
  t.like(await list('rg -z -j1'), { stdout: 'a.gz\nc.xz\n', stderr: 'rg: d.gz: corrupt gzip data: bad header\n' });
});

/** Text, bytes that cannot be packed, a long run, and what looks like machine code. */
const MIXED = (() => {
  const noise = createHash('shake256', { outputLength: 150_000 }).update('seed').digest();
  const code = noise.map((byte, at) => [0xe8, 0xe9, 0, 0xff, 0x94, 0x90, byte, byte][noise[at ^ 1] & 7]);
  return Buffer.concat([Buffer.from(sampleText(12_000)), noise, Buffer.alloc(90_000, 'ab'), code, Buffer.from(TEXT)]);
})();

for (const line of [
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
  const [program, ...words] = line.split(' ');
  testWith(program)(`unpacks what ${line} packs`, async (t) => {
    const packed = execFileSync(program, [...words, '-c'], { input: MIXED, stdio: 'pipe' });
    const args = ['-zUa', `--label=a.${program}`, ''];
    const { stdout, stderr } = run('ugrep', args, { input: packed, encoding: 'buffer' });
    t.is(stderr.toString(), '');
    t.true(stdout.equals(MIXED));
  });
}
