import test from 'ava';
import { deflateSync } from 'node:zlib';
import { readPdf } from '../../build/input/documents/pdf.js';
import { ByteStream } from '../../build/input/unpack/byte-stream.js';
import { DOCUMENTS, fixture, readFiles, readPlacedLines, UNPACK } from './support.js';
import { pdfOf, tarOf } from './writers.js';

const page = (...lines) => `BT /F 10 Tf 12 TL 50 700 Td ${lines.map((line) => `(${line}) '`).join(' ')} ET`;
const PICTURE = 'q 99 0 0 99 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID a EI Q';

test('each line has its page, also after an empty page', async (t) => {
  t.deepEqual(await readPlacedLines('a.pdf', pdfOf([page('one', 'two'), '', page('three')])), {
    lines: ['page 1|one', 'page 1|two', 'page 3|three'],
    warnings: [],
  });
});

test("LibreOffice's PDF is read, also as a member", async (t) => {
  const pdf = fixture('documents/text.pdf');
  const files = { 'a.pdf': pdf, 'b.tar': tarOf({ 'c.pdf': pdf }) };
  const { texts, warnings } = await readFiles(files, { ...DOCUMENTS, ...UNPACK });
  for (const name of ['a.pdf', 'b.tar{c.pdf}']) t.regex(texts[name], /^The watermelon & café[^]*Груша 🍐$/m);
  t.deepEqual(warnings, []);
});

test('a word that is hyphenated at the end of a line is whole', async (t) => {
  const { lines } = await readPlacedLines('a.pdf', pdfOf([page('a ripe water-', 'melon here')]));
  t.regex(lines[0], /watermelon/);
});

test('a PDF that is encrypted, or holds only a picture, gets a warning', async (t) => {
  const files = { 'a.pdf': fixture('documents/encrypted.pdf'), 'b.pdf': pdfOf([PICTURE]) };
  t.deepEqual((await readFiles(files, DOCUMENTS)).warnings, [
    'a.pdf: encrypted, so it cannot be searched',
    'b.pdf: it holds no text, only pictures or empty pages',
  ]);
});

test("a table's row is one line", async (t) => {
  const cell = (text, x, y) => `BT /F 10 Tf ${x} ${y} Td (${text}) Tj ET `;
  const table = cell('bolt', 50, 700) + cell('450', 300, 700) + cell('nut', 50, 686) + cell('12', 300, 686);
  t.deepEqual((await readPlacedLines('a.pdf', pdfOf([table]))).lines, ['page 1|bolt 450', 'page 1|nut 12']);
});

test('comments, link targets and what was typed into a form are found', async (t) => {
  const annotations = [
    '/Subtype/Text/Contents(a comment)',
    '/Subtype/Link/A<</S/URI/URI(https://example.org/a)>>',
    '/Subtype/Link/A<</S/URI/URI(https://example.org/shown)>>',
    '/Subtype/Widget/FT/Tx/T(name)/V(typed)',
  ].map((fields) => `<</Type/Annot/Rect[0 0 9 9]${fields}>>`);
  const pdf = pdfOf([page('https://example.org/shown')], { annotations: annotations.join('') });
  t.deepEqual(
    (await readPlacedLines('a.pdf', pdf)).lines.sort(),
    ['a comment', 'https://example.org/a', 'https://example.org/shown', 'typed'].map((line) => `page 1|${line}`),
  );
});

test('a font may name an East Asian character map, and an unknown one is reported', async (t) => {
  const font = `/Subtype/Type0/BaseFont/Mincho/Encoding/90ms-RKSJ-H/DescendantFonts[<</Subtype/CIDFontType0
    /BaseFont/Mincho/CIDSystemInfo<</Registry(Adobe)/Ordering(Japan1)/Supplement 2>>/FontDescriptor<</Flags 4/FontName/Mincho>>>>]`;
  const files = { 'a.pdf': pdfOf([page('\x89\xef\x8b\x63')], { font }) };
  t.deepEqual(await readFiles(files, DOCUMENTS), { texts: { 'a.pdf': '会議\n' }, warnings: [] });
  const unknown = pdfOf([page('\x89\xef')], { font: font.replace('90ms-RKSJ-H', 'Nameless-H') });
  t.is((await readFiles({ 'a.pdf': unknown }, DOCUMENTS)).warnings.length, 1);
});

test('damage is reported, and a PDF by name only is searched as it is', async (t) => {
  t.deepEqual(await readFiles({ 'a.pdf': '%PDF-1.4\nnothing\n', 'b.pdf': 'plain\n' }, DOCUMENTS), {
    texts: { 'b.pdf': 'plain\n' },
    warnings: ['a.pdf: corrupt PDF data: Invalid PDF structure'],
  });
});

// No option lowers the limits, so these tests call the reader itself.
const NO_LIMITS = { fileBytes: Infinity, pageBytes: Infinity, pageSeconds: Infinity, totalSeconds: Infinity };

async function textOf(pdf, limits, hooks = {}) {
  let text = '';
  for await (const passages of readPdf(new ByteStream([pdf]), hooks, { ...NO_LIMITS, ...limits }))
    text += passages.map((passage) => passage.text).join('');
  return text;
}

test.serial('each limit stops the reader, which then reads the next PDF', async (t) => {
  const huge = pdfOf([{ deflated: deflateSync(Buffer.alloc(200 << 20, 'q Q\n'), { level: 1 }) }]);
  for (const [limits, message] of [
    [{ fileBytes: 1 << 19 }, 'the PDF is larger than the limit of 0.5 MiB'],
    [{ pageBytes: 1 << 20 }, 'the memory for a page of the PDF is larger than the limit of 1 MiB'],
    [{ pageSeconds: 0.1 }, 'a page of the PDF takes longer to read than the limit of 0.1 s'],
    [{ totalSeconds: 0.1 }, 'the PDF takes longer to read than the limit of 0.1 s'],
  ]) {
    await t.throwsAsync(textOf(huge, limits), { message });
  }
  await t.throwsAsync(textOf(huge, {}, { isCancelled: () => true }), { message: 'cancelled' });
  t.is(await textOf(pdfOf([page('next')]), {}), 'next\n');
});
