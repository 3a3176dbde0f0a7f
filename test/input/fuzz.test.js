// Damages each sample at random. Whatever happens, the reader must end, with nothing worse than warnings of its own.
import test from 'ava';
import fc from 'fast-check';
import { brotliCompressSync, gunzipSync, gzipSync } from 'node:zlib';
import { SearchError } from '../../build/base/errors.js';
import { parseHeader } from '../../build/input/archives/seven-zip-header.js';
import { sampleText } from './sample.js';
import { fixture, readFiles, readPieces } from './support.js';
import { pdfOf } from './writers.js';
import { seeded } from '../support/seeded.js';

// Without pdftotext, PDFs go to the built-in reader.
process.env.PATH = '';

const SETTINGS = seeded(25);
const OUR_WARNING =
  /: (truncated: |corrupt \w+ data: |encrypted, |it holds no text)|is not supported$|larger than the limit of \d+ MiB$/;
const OPTIONS = { archiveDepth: 2, documents: true };

// prettier-ignore
const SAMPLES = [
  ['text.gz', gzipSync(sampleText(400))],
  ['text.br', brotliCompressSync(sampleText(400))],
  ...['text.docx', 'extras.xls', 'long.xls'].map((name) => [name, fixture(`documents/${name}`)]),
  ...['gnu', '0.0', '1.0'].map((form) => [`sparse-${form}.tar`, gunzipSync(fixture(`archives/sparse-${form}.tgz`))]),
  ['text.pdf', pdfOf(['BT /F 10 Tf 50 700 Td (one) Tj ET', 'BT /F 10 Tf 50 700 Td (two) Tj ET'])],
  ...[
    'text.Z', 'text.bz2', 'text.xz', 'text.lzma', 'text.lz4', 'text.zst', 'pax.tar', 'gnu.tar', 'odc.cpio', 'crc.cpio',
    'zip64.zip', 'trailing-sizes.zip', 'lzma.zip', 'lzma2.7z', 'bcj.7z', 'text.lz', 'bin.cpio', 'deflate64.zip', 'gnu.a',
    'bsd.a', 'xz.deb', 'gzdio.rpm', 'app.pyz',
  ].map((name) => [name, fixture(`archives/${name}`)]),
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

for (const [name, sample] of SAMPLES) {
  test(`damage to ${name} gives warnings at worst`, async (t) => {
    const survives = async (bytes, piece) => {
      const { warnings } = await (piece
        ? readPieces(name, bytes, piece, OPTIONS)
        : readFiles({ [name]: bytes }, OPTIONS));
      const foreign = warnings.find((warning) => !OUR_WARNING.test(warning));
      if (foreign) throw new Error(foreign);
    };
    await t.notThrowsAsync(
      fc.assert(fc.asyncProperty(damaged(sample), fc.constantFrom(0, 97, 1 << 16), survives), SETTINGS),
    );
  });
}

// A checksum keeps random damage from reaching this parser through a file.
test('any 7z header is parsed or refused', (t) => {
  const archive = fixture('archives/bcj.7z');
  const survives = (bytes) => {
    try {
      return parseHeader(bytes).folders.every(({ coders }) => coders.length > 0);
    } catch (error) {
      return error instanceof SearchError;
    }
  };
  const header = archive.subarray(32 + archive.readUInt32LE(12));
  t.notThrows(() => fc.assert(fc.property(damaged(header), survives), seeded(1000)));
});
