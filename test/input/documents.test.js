import fs from 'node:fs';
import test from 'ava';
import { gzipSync } from 'node:zlib';
import { makeTree, run, testWith } from '../support/run.js';
import { DOCUMENTS, fixture, readFiles, readPieces, UNPACK } from './support.js';
import { tarOf, zipOf } from './writers.js';

const saved = (name) => fixture(`documents/${name}`);

const TITLE = ['Orchard report', 'The watermelon & café are <ripe>.'];
const [SPACED, ROW, ITEM] = ['one\ttwo   three four', 'pear\tten crates', 'Груша 🍐'];
const SHEET = [
  'Stock',
  'watermelon\t\t\t0.7\t2024-03-01',
  'café\tcafé\t42\ttwo lines',
  'A comment',
  'More',
  'second sheet',
];
const SLIDES = ['The watermelon', 'café', 'Speaker notes', 'Second slide'];

for (const [name, lines] of Object.entries({
  'text.docx': [...TITLE, SPACED, ROW, ITEM, '\tA footnote', 'A comment', 'Page footer'],
  'text.odt': [...TITLE, 'A footnote', SPACED, 'A comment', ROW, ITEM, 'Page footer'],
  'sheet.xlsx': SHEET,
  'sheet.ods': SHEET,
  'slides.pptx': SLIDES,
  'slides.odp': SLIDES,
})) {
  test(`${name}, as LibreOffice saved it, is one line for each paragraph or row`, async (t) => {
    const expected = { texts: { [name]: `${lines.join('\n')}\n` }, warnings: [] };
    t.like(await readFiles({ [name]: saved(name) }, DOCUMENTS), expected);
    t.like(await readPieces(name, saved(name), 1000, DOCUMENTS), expected);
  });
}

test('text.epub, as LibreOffice saved it, has its paragraphs and rows', async (t) => {
  const lines = (await readFiles({ 'a.epub': saved('text.epub') }, DOCUMENTS)).texts['a.epub'].split('\n');
  for (const line of ['Orchard report', ROW, ITEM]) t.true(lines.includes(line), line);
  t.true(lines.some((line) => line.startsWith('The watermelon & café')));
});

test('documents are found inside archives and compressed files', async (t) => {
  const files = { 'a.tar': tarOf({ 'S.ODP': saved('slides.odp') }), 'b.pptx.gz': gzipSync(saved('slides.pptx')) };
  const text = `${SLIDES.join('\n')}\n`;
  t.deepEqual((await readFiles(files, { ...DOCUMENTS, ...UNPACK })).texts, {
    'a.tar{S.ODP}': text,
    'b.pptx.gz': text,
  });
});

const links = (...list) =>
  `<Relationships>${list.map(([type, target]) => `<Relationship Id="${target}" Type="x/${type}" Target="${target}"/>`).join('')}</Relationships>`;
const word = (body) => zipOf({ '_rels/.rels': links(['officeDocument', '/word/d.xml']), 'word/d.xml': body });
const textRun = (text) => `<w:r><w:t>${text}</w:t></w:r>`;

for (const [title, body, text] of [
  [
    'deleted text and field codes are left out',
    `<w:p>${textRun('a')}<w:delText>x</w:delText><w:instrText>y</w:instrText>${textRun('b')}</w:p>`,
    'ab\n',
  ],
  [
    'the target of a link in a field follows its paragraph',
    `<w:p><w:instrText> HYPERLINK "http://a.exa</w:instrText><w:instrText>mple/" </w:instrText><w:fldChar/>${textRun('a')}</w:p>`,
    'a\nhttp://a.example/\n',
  ],
  [
    'a link that shows its target gives one line',
    `<w:p><w:fldSimple w:instr="HYPERLINK http://a.example/">${textRun('http://a.example/')}</w:fldSimple></w:p>`,
    'http://a.example/\n',
  ],
  [
    'a link in a field has its fragment, and one within the document gives no line',
    `<w:p><w:fldSimple w:instr='HYPERLINK "http://a.example/" \\l "top"'/><w:fldSimple w:instr='HYPERLINK \\l "_Toc"'/></w:p>`,
    'http://a.example/#top\n',
  ],
  ['tab stops add no tabs', `<w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr>${textRun('a')}</w:p>`, 'a\n'],
  ['a soft hyphen does not split a word', `<w:p>${textRun('water&#173;melon')}</w:p>`, 'watermelon\n'],
  ['ligatures and no-break spaces are plain', `<w:p>${textRun('o\ufb03ce\xa0hours')}</w:p>`, 'office hours\n'],
  [
    'symbols are kept',
    `<w:p>${textRun('5 ')}<w:sym w:font="Symbol" w:char="F06D"/>${textRun('g')}<w:sym w:font="Arial" w:char="2713"/></w:p>`,
    '5 µg✓\n',
  ],
  [
    'a run in the font Symbol reads as it shows',
    `<w:p><w:r><w:rFonts w:ascii="Symbol"/><w:t>a \uf0b3 W</w:t></w:r>${textRun(' a')}</w:p>`,
    'α ≥ Ω a\n',
  ],
  [
    'a run that was in the font Symbol before a tracked change is plain',
    '<w:p><w:r><w:rPrChange><w:rFonts w:ascii="Symbol"/></w:rPrChange><w:t>a</w:t></w:r></w:p>',
    'a\n',
  ],
  [
    'a text box follows its paragraph, once',
    `<w:p>${textRun('a')}<w:txbxContent><w:p>${textRun('box')}</w:p></w:txbxContent><mc:Fallback>${textRun('box')}</mc:Fallback>${textRun('b')}</w:p>`,
    'ab\nbox\n',
  ],
  ['its XML may be UTF-16', Buffer.from(`\ufeff<w:p>${textRun('é')}</w:p>`, 'utf16le'), 'é\n'],
]) {
  test(`Word: ${title}`, async (t) => {
    t.deepEqual((await readFiles({ 'a.docx': word(body) }, DOCUMENTS)).texts, { 'a.docx': text });
  });
}

test('Excel: sheets come in their order, with inline strings, truth values, times and numbers as typed', async (t) => {
  const cells =
    '<c t="inlineStr"><is><t>i_x006e__x0041_</t><rPh><t>x</t></rPh></is></c><c t="b"><v>1</v></c><c s="1"><v>1.5</v></c><c><v>0.69999999999999996</v></c>';
  const workbook = zipOf({
    '_rels/.rels': links(['officeDocument', 'w.xml']),
    '_rels/w.xml.rels': links(['worksheet', '1.xml'], ['worksheet', '2.xml'], ['styles', 's.xml']),
    'w.xml': '<workbookPr date1904="1"/><sheet r:id="2.xml"/><sheet r:id="1.xml"/>',
    's.xml': '<cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs>',
    '1.xml': `<row>${cells}</row>`,
    '2.xml': '<x:row><x:c r="B1" t="str"><x:f>A1</x:f><x:v>first</x:v></x:c></x:row>',
  });
  t.is(
    (await readFiles({ 'a.xlsx': workbook }, DOCUMENTS)).texts['a.xlsx'],
    '\tfirst\ninA\tTRUE\t1904-01-02 12:00:00\t0.7\n',
  );
});

for (const [format, stored, lines] of [
  ['General', '0.30000000000000004', ['0.3']],
  ['General', '1234567890123456789', ['1234567890123456789']],
  ['0.00E+00', '771234509876', ['7.71E+11', '771234509876']],
  ['#,##0.00', '-1234.567', ['-1,234.57', '-1234.567']],
  ['0%', '0.07', ['7%']],
  ['0%', '0.1234', ['12%', '12.34']],
  ['[h]:mm:ss', '1.5', ['36:00:00']],
  ['00000', '501', ['00501']],
  ['_-* #,##0.00\\ [$€-407]_-', '5', ['5,00 €']],
  ['&quot;unclosed', '7', ['7']],
]) {
  test(`Excel: ${stored} in the format ${format} reads as its cell shows it, and with all its digits`, async (t) => {
    const workbook = zipOf({
      '_rels/.rels': links(['officeDocument', 'w']),
      '_rels/w.rels': links(['worksheet', '1'], ['styles', 's']),
      w: '<sheet r:id="1"/>',
      s: `<numFmts><numFmt numFmtId="200" formatCode="${format}"/></numFmts><cellXfs><xf numFmtId="200"/></cellXfs>`,
      1: `<row><c><v>${stored}</v></c></row>`,
    });
    t.is((await readFiles({ 'a.xlsx': workbook }, DOCUMENTS)).texts['a.xlsx'], `${lines.join('\n')}\n`);
  });
}

test('an OpenDocument sheet gives its numbers with all their digits too', async (t) => {
  const cell = (value, shown) => `<table-cell o:value-type="float" o:value="${value}"><p>${shown}</p></table-cell>`;
  const row = cell('771234509876', '7.71235E+11') + cell('3.14159', '3.14') + cell('5', '5.00');
  const files = { 'a.ods': zipOf({ 'content.xml': `<table><table-row>${row}</table-row></table>` }) };
  t.is((await readFiles(files, DOCUMENTS)).texts['a.ods'], '7.71235E+11\t3.14\t5.00\n771234509876\n3.14159\n');
});

test('a link has its fragment, and one that a formula makes is found', async (t) => {
  const main = { '_rels/.rels': links(['officeDocument', 'm']) };
  const toUrl = links(['hyperlink', 'http://a/']);
  const cell = (formula, text) => `<c t="str"><f>${formula}</f><v>${text}</v></c>`;
  const rows = [
    cell('HYPERLINK("http://b/?x&amp;y","go")', 'go') + cell('HYPERLINK("#A1","up")', 'up'),
    cell('HYPERLINK("http://c/")', 'http://c/') + cell('', 'http://a/#shown'),
  ].map((row) => `<row>${row}</row>`);
  const files = {
    'a.docx': zipOf({ ...main, '_rels/m.rels': toUrl, m: '<w:p><w:hyperlink r:id="http://a/" w:anchor="top"/></w:p>' }),
    'a.xlsx': zipOf({
      ...main,
      '_rels/m.rels': links(['worksheet', 's']),
      '_rels/s.rels': toUrl,
      m: '<sheet r:id="s"/>',
      s: `${rows.join('')}<hyperlink r:id="http://a/" location="top"/><hyperlink r:id="http://a/" location="shown"/>`,
    }),
    'a.ods': zipOf({
      'content.xml': `<table><table-row><table-cell t:formula='of:=HYPERLINK("http://b/";"go")'><p>go</p></table-cell></table-row></table>`,
    }),
  };
  t.deepEqual((await readFiles(files, DOCUMENTS)).texts, {
    'a.docx': 'http://a/#top\n',
    'a.xlsx': 'go\tup\nhttp://b/?x&y\nhttp://c/\thttp://a/#shown\nhttp://a/#top\n',
    'a.ods': 'go\nhttp://b/\n',
  });
});

const book = (more) =>
  zipOf({
    'META-INF/container.xml': '<rootfile full-path="o/b.opf"/>',
    'o/b.opf': '<item id="1" href="a%20b.html"/><item id="2" href="c.html"/><itemref idref="2"/><itemref idref="1"/>',
    'o/a b.html': '<head><title>no</title></head><body><pre>x  y\nz</pre>tail</body>',
    'o/c.html': '<body><p>\n  caf&eacute;\n  <i>au</i> lait<script>no</script></p></body>',
    ...more,
  });

test('EPUB: chapters follow the spine, and white space counts only where HTML says so', async (t) => {
  t.is((await readFiles({ 'a.epub': book() }, DOCUMENTS)).texts['a.epub'], 'café au lait\nx  y\nz\ntail\n');
});

test('EPUB: alt text and links out of the book are found', async (t) => {
  const chapter =
    '<body><p><a href="a%20b.html">in</a> <a href="http://a.example/">out</a><img alt="a map"/></p></body>';
  const { texts } = await readFiles({ 'a.epub': book({ 'o/c.html': chapter }) }, DOCUMENTS);
  t.true(texts['a.epub'].startsWith('in out\nhttp://a.example/\na map\n'));
});

test('a template that has only styles gives its footer', async (t) => {
  const files = { 'a.ott': zipOf({ 'styles.xml': '<text:p>footer</text:p>' }) };
  t.like(await readFiles(files, DOCUMENTS), { texts: { 'a.ott': 'footer\n' }, warnings: { length: 0 } });
});

test('a document that cannot be read gets a warning that says why', async (t) => {
  const files = {
    'cut.docx': saved('text.docx').subarray(0, 3000),
    'locked.xlsx': Buffer.from('d0cf11e0a1b11ae1', 'hex'),
    'locked.odt': zipOf({ 'META-INF/manifest.xml': '<m:encryption-data/>' }),
    'locked.epub': book({ 'META-INF/encryption.xml': '<CipherReference URI="o/c.html"/>' }),
    'hollow.ods': zipOf({ other: '' }),
    'deep.docx': word('<a>'.repeat(3000)),
    '~$lock.docx': 'owner\n',
  };
  const { texts, warnings } = await readFiles(files, DOCUMENTS);
  t.deepEqual(texts, { '~$lock.docx': 'owner\n' });
  t.deepEqual(warnings, [
    'cut.docx: corrupt document data: its directory is cut off or damaged',
    'locked.xlsx: encrypted, or in an older format than its name says',
    'locked.odt: encrypted, so it cannot be searched',
    'locked.epub: encrypted, so it cannot be searched',
    'hollow.ods: corrupt document data: it lacks content.xml',
    'deep.docx: corrupt document data: its elements are nested more than 2000 deep',
  ]);
});

test('a missing program is named once, and its files are searched as they are', (t) => {
  const files = { 'a.rtf': 'one\n', 'b.rtf': 'none\n' };
  t.like(run('ug+', ['-J1', 'one'], { files, env: { PATH: makeTree() } }), {
    stdout: 'a.rtf:one\nb.rtf:none\n',
    stderr: 'ug+: a.rtf: pandoc is not installed, so rtf files are searched as they are stored\n',
  });
});

testWith('posix')('the ligatures and no-break spaces that pandoc writes read as plain ones', (t) => {
  const bin = makeTree({ pandoc: '#!/bin/sh\necho "of\ufb01ce\u00a0hours"\n' });
  fs.chmodSync(`${bin}/pandoc`, 0o755);
  t.is(run('ug+', ['office hours', 'a.rtf'], { files: { 'a.rtf': 'x' }, env: { PATH: bin } }).stdout, 'office hours\n');
});
