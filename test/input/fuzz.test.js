// Damages each sample at random. The reader must end, and give either the true text or a warning of its own.
import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { brotliCompressSync, gunzipSync, gzipSync } from 'node:zlib';
import { seeded } from '../support/seeded.js';
import { fixture, readFiles, readPieces, sampleText, UNPACK } from './support.js';
import { pdfOf } from './writers.js';

const SETTINGS = seeded(25);
const OUR_WARNING =
  /: (truncated: |corrupt \w+ data: |encrypted, |it holds no text)|is not supported$|larger than the limit of \d+ MiB$/;
const OPTIONS = { ...UNPACK, zmax: 2, documents: true };

const archives = (...names) => names.map((name) => [name, fixture(`archives/${name}`)]);

/** Checksums cover all their text. */
const CHECKED = [
  ['text.gz', gzipSync(sampleText(400))],
  ['text.docx', fixture('documents/text.docx')],
  ...archives('text.bz2', 'text.xz', 'text.lz4', 'text.zst', 'text.lz', 'lzma2.7z', 'bcj.7z'),
  ...archives('zip64.zip', 'trailing-sizes.zip', 'lzma.zip', 'deflate64.zip'),
];
/** Nothing in these formats shows that a byte of text has changed. */
const UNCHECKED = [
  ['text.br', brotliCompressSync(sampleText(400))],
  ['text.pdf', pdfOf(['BT /F 10 Tf 50 700 Td (one) Tj ET', 'BT /F 10 Tf 50 700 Td (two) Tj ET'])],
  ...['extras.xls', 'long.xls'].map((name) => [name, fixture(`documents/${name}`)]),
  ...['gnu', '0.0', '1.0'].map((form) => [`sparse-${form}.tar`, gunzipSync(fixture(`archives/sparse-${form}.tgz`))]),
  ...archives('text.Z', 'text.lzma', 'pax.tar', 'gnu.tar', 'odc.cpio', 'crc.cpio', 'bin.cpio', 'gnu.a', 'bsd.a'),
  ...archives('xz.deb', 'gzdio.rpm', 'app.pyz'),
];

function damaged(sample) {
  // Headers are mostly at the two ends.
  const edge = fc.nat(Math.min(120, sample.length - 1));
  const place = fc.oneof(
    fc.nat(sample.length - 1),
    edge,
    edge.map((at) => sample.length - 1 - at),
  );
  const change = fc.tuple(
    place,
    fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 0x7f, 0x80, 0xff)),
    fc.constantFrom(1, 1, 2, 8),
  );
  return fc
    .tuple(fc.array(change, { minLength: 1, maxLength: 3 }), fc.option(place, { freq: 2 }))
    .map(([changes, cut]) => {
      const bytes = Buffer.from(sample);
      for (const [at, byte, length] of changes) bytes.fill(byte, at, Math.min(at + length, bytes.length));
      return bytes.subarray(0, cut ?? bytes.length);
    });
}

/** Reads a file, or a stream if there is a size for its pieces. Throws at a warning that only a fault of ours can cause. */
async function read(name, bytes, piece) {
  const result = await (piece ? readPieces(name, bytes, piece, OPTIONS) : readFiles({ [name]: bytes }, OPTIONS));
  assert.equal(
    result.warnings.find((warning) => !OUR_WARNING.test(warning)),
    undefined,
  );
  return result;
}

function holdsFor(t, sample, check) {
  return t.notThrowsAsync(fc.assert(fc.asyncProperty(damaged(sample), fc.constantFrom(0, 397), check), SETTINGS));
}

for (const [name, sample] of CHECKED) {
  test(`damage to ${name} gives the true text or a warning`, async (t) => {
    // The names of members have no checksum, so only the contents are compared.
    const expected = Object.values((await read(name, sample)).texts);
    await holdsFor(t, sample, async (bytes, piece) => {
      const { texts, warnings } = await read(name, bytes, piece);
      // Without its signature it is no archive, and is searched as it is stored.
      const isStored = !bytes.subarray(0, 10).equals(sample.subarray(0, 10));
      if (warnings.length === 0 && !isStored) assert.deepEqual(Object.values(texts), expected);
    });
  });
}

for (const [name, sample] of UNCHECKED) {
  test(`damage to ${name} gives warnings at worst`, (t) =>
    holdsFor(t, sample, async (bytes, piece) => void (await read(name, bytes, piece))));
}

// The format of compress has no end mark.
for (const [name, sample] of UNCHECKED.filter(([name]) => name !== 'text.Z')) {
  test(`a cut in ${name} gives the true text or a warning`, async (t) => {
    const expected = (await read(name, sample)).texts;
    const check = async (length) => {
      const { texts, warnings } = await read(name, sample.subarray(0, length));
      if (warnings.length === 0) assert.deepEqual(texts, expected);
    };
    const lengths = fc.integer({ min: Math.min(513, sample.length >> 1), max: sample.length - 1 });
    await t.notThrowsAsync(fc.assert(fc.asyncProperty(lengths, check), seeded(10)));
  });
}
