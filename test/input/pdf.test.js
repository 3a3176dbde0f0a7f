// The tests are serial, since some hide pdftotext by changing PATH.
import test from 'ava';
import { deflateSync } from 'node:zlib';
import { readPdf } from '../../build/input/documents/pdf.js';
import { ByteStream } from '../../build/input/unpack/byte-stream.js';
import { hasProgram } from '../support/run.js';
import { readPlacedLines } from './placed-lines.js';
import { fixture, readFiles } from './support.js';
import { pdfOf, tarOf } from './writers.js';

const page = (...lines) => `BT /F 10 Tf 12 TL 50 700 Td ${lines.map((line) => `(${line}) '`).join(' ')} ET`;
const PICTURE = 'q 99 0 0 99 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID a EI Q';

function builtIn(title, body) {
  test.serial(`built-in reader: ${title}`, (t) => {
    const { PATH } = process.env;
    t.teardown(() => Object.assign(process.env, { PATH }));
    process.env.PATH = '/nowhere';
    return body(t);
  });
}

function pdftotext(title, body) {
  if (hasProgram('pdftotext')) test.serial(`pdftotext: ${title}`, body);
  else test.serial.skip(`pdftotext: ${title} (skipped: needs pdftotext)`, body);
}

for (const withReader of [builtIn, pdftotext]) {
  withReader('each line has its page, also after an empty page', async (t) => {
    t.deepEqual(await readPlacedLines('a.pdf', pdfOf([page('one', 'two'), '', page('three')])), {
      lines: ['page 1|one', 'page 1|two', 'page 3|three'],
      warnings: [],
    });
  });

  withReader("LibreOffice's PDF is read, also as a member", async (t) => {
    const pdf = fixture('documents/text.pdf');
    const files = { 'a.pdf': pdf, 'b.tar': tarOf({ 'c.pdf': pdf }) };
    const { texts, warnings, notices } = await readFiles(files, { documents: true, archiveDepth: 1 });
    for (const name of ['a.pdf', 'b.tar{c.pdf}']) t.regex(texts[name], /^The watermelon & café[^]*Груша 🍐$/m);
    t.deepEqual([warnings, notices], [[], []]);
  });

  withReader('a word that is hyphenated at the end of a line is whole', async (t) => {
    const { lines } = await readPlacedLines('a.pdf', pdfOf([page('a ripe water-', 'melon here')]));
    t.regex(lines[0], /watermelon/);
  });

  withReader('a PDF that is encrypted, or holds only a picture, gets a warning', async (t) => {
    const files = { 'a.pdf': fixture('documents/encrypted.pdf'), 'b.pdf': pdfOf([PICTURE]) };
    t.deepEqual((await readFiles(files, { documents: true })).warnings, [
      'a.pdf: encrypted, so it cannot be searched',
      'b.pdf: it holds no text, only pictures or empty pages',
    ]);
  });
}

pdftotext('its form feeds stay unless places are shown', async (t) => {
  const { texts } = await readFiles({ 'a.pdf': pdfOf([page('one'), page('two')]) }, { documents: true });
  t.is(texts['a.pdf'], 'one\n\n\ftwo\n\n\f');
});

builtIn('comments, link targets and what was typed into a form are found', async (t) => {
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

builtIn('damage and a missing character map are reported, and a PDF by name only is searched as it is', async (t) => {
  const font = `/Subtype/Type0/BaseFont/Mincho/Encoding/90ms-RKSJ-H/DescendantFonts[<</Subtype/CIDFontType0
    /BaseFont/Mincho/CIDSystemInfo<</Registry(Adobe)/Ordering(Japan1)/Supplement 2>>/FontDescriptor<</Flags 4/FontName/Mincho>>>>]`;
  const files = { 'a.pdf': '%PDF-1.4\nnothing\n', 'b.pdf': pdfOf([page('\x89\xef')], { font }), 'c.pdf': 'plain\n' };
  const { texts, warnings } = await readFiles(files, { documents: true });
  t.deepEqual(texts, { 'c.pdf': 'plain\n' });
  t.deepEqual(warnings, [
    'a.pdf: corrupt PDF data: Invalid PDF structure',
    'b.pdf: text in the character map 90ms-RKSJ-H cannot be read without pdftotext (page 1)',
  ]);
});

const NO_LIMITS = { fileBytes: Infinity, pageBytes: Infinity, pageSeconds: Infinity, totalSeconds: Infinity };

async function textOf(pdf, limits, hooks = {}) {
  let text = '';
  for await (const [passage] of readPdf(new ByteStream([pdf]), hooks, { ...NO_LIMITS, ...limits }))
    text += passage.text;
  return text;
}

test.serial('each limit stops the built-in reader, which then reads the next PDF', async (t) => {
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
