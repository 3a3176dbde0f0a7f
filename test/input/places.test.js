// What a reader sees in a document besides its running text, and where each line stands.
import test from 'ava';
import fc from 'fast-check';
import { CellFormats } from '../../build/input/documents/cell-formats.js';
import { PlaceTable } from '../../build/input/documents/places.js';
import { headerPassages } from '../../build/input/documents/sheet-headers.js';
import { altTextsOf, linkOf, linkOfFormula } from '../../build/input/documents/xls-objects.js';
import { search } from '../../dist/index.cjs';
import { makeTree, run } from '../support/run.js';
import { seeded } from '../support/seeded.js';
import { readPlacedLines } from './placed-lines.js';
import { fixture } from './support.js';

const saved = (name) => fixture(`documents/${name}`);
const [URL, ALT_TEXT, CHART] = ['https://example.org/prices', 'A basket of plums', 'Harvest by month'];
const TEXT = ['See the prices', URL, ALT_TEXT, 'Total due', CHART];
const SLIDES = ['slide 1|See the prices', `slide 1|${URL}`, `slide 2|${ALT_TEXT}`, `slide 2|${CHART}`];
// prettier-ignore
const SHEETS = [
  'Costs|Costs', 'Costs!7|1,234.50\t12.5%\t1 March 2024\trent', 'Costs!7|Ask Zoë', 'Costs!8|the prices', `Costs!8|${URL}`,
  `Costs|${CHART}`, 'Груша|Груша', 'Груша!1|-3', 'Груша!2|-3',
];

for (const [extensions, expected] of [
  [['docm', 'dotx', 'ott'], TEXT],
  [['potx', 'otp'], SLIDES],
  [
    ['xlsm', 'xltx', 'ots'],
    [...SHEETS, `Costs|${ALT_TEXT}`],
  ],
  // LibreOffice saves no alt text in this format.
  [['xls'], SHEETS],
]) {
  for (const name of extensions.map((extension) => `extras.${extension}`)) {
    test(`${name}, as LibreOffice saved it, gives all that a reader sees, with its places`, async (t) => {
      const { lines, warnings } = await readPlacedLines(name, saved(name));
      t.deepEqual([lines.sort(), warnings], [[...expected].sort(), []]);
    });
  }
}

for (const [extensions, expected] of [
  [
    ['xlsx', 'xls', 'ods'],
    ['Costs|Costs', 'Costs!1|rent', 'Plain|Plain', 'Plain!1|pears', 'Costs|R&D only', 'Costs|Черновик', 'Costs|Draft'],
  ],
  [
    ['pptx', 'odp'],
    ['slide 1|First', 'slide 2|Second', 'slide 2|Spring meeting', 'slide 1|Orchard confidential'],
  ],
]) {
  for (const name of extensions.map((extension) => `masters.${extension}`)) {
    test(`${name} ends with the headers, footers and masters that its pages show`, async (t) => {
      const { lines, warnings } = await readPlacedLines(name, saved(name));
      t.deepEqual([lines.map((line) => line.trimEnd()), warnings], [expected, []]);
    });
  }
}

test("a sheet's header loses its codes, and nothing else", (t) => {
  const textOf = (...headers) =>
    headerPassages('a', headers)
      .map(({ text }) => text)
      .join('');
  t.is(textOf('&L&"Tahoma,Bold"&14 &KCC3366Top &Bsec&Bret&R&K01+0002024 &P+1'), 'Top secret\n2024\n');
  t.is(textOf('R&&D&CPage &P of &N', 'R&&D&RPage turner\ntwo'), 'R&D\nPage turner\ntwo\n');
});

test('xls: strings that go on across records are whole', async (t) => {
  const row = (n) => `long!${n}|${n % 2 ? 'pear' : 'груша'} ${n} ${'x'.repeat(n % 50)}\t${n}\t${n / 4}`;
  const rows = Array.from({ length: 300 }, (_, index) => row(index + 1));
  t.deepEqual(await readPlacedLines('a.xls', saved('long.xls')), { lines: ['long|long', ...rows], warnings: [] });
});

test('xls: a password and a loop in the file are reported', async (t) => {
  const locked = Buffer.from(saved('long.xls'));
  // The record that follows the first takes the type of the one that announces a password.
  locked.writeUInt16LE(0x2f, locked.indexOf('090810000006', 0, 'hex') + 20);
  t.deepEqual((await readPlacedLines('a.xls', locked)).warnings, ['a.xls: encrypted, so it cannot be searched']);
  const looped = Buffer.from(saved('long.xls'));
  const table = 512 * (looped.readInt32LE(76) + 1);
  looped.writeInt32LE(20, table + 4 * 21);
  t.deepEqual((await readPlacedLines('a.xls', looped)).warnings, [
    'a.xls: corrupt xls data: a chain of sectors is broken',
  ]);
});

test('xls: a new workbook, or a web page, under the old extension is read as what it is', async (t) => {
  t.true((await readPlacedLines('a.xls', saved('sheet.xlsx'))).lines.includes('More!1|second sheet'));
  t.deepEqual(await readPlacedLines('a.xls', '<table>\n'), { lines: ['<table>'], warnings: [] });
});

test("xls: a shape's description is its alt text", (t) => {
  const shape = '0f0004f0ff000000' + '23000bf016000000' + '808304000000' + '818306000000' + '61000000' + '6f006b000000';
  t.deepEqual(altTextsOf(Buffer.from(shape, 'hex')), ['ok']);
});

test('xls: a link has its fragment, and one that a formula makes is found', (t) => {
  const start = '00'.repeat(26) + '0b000000';
  const url = 'e0c9ea79f9bace118c8200aa004ba90b' + '04000000' + '75000000';
  const file = '0303000000000000c000000000000046' + '0000' + '02000000' + '6600' + '00'.repeat(28);
  t.is(linkOf(Buffer.from(`${start}${url}0200000074000000`, 'hex')), 'u#t');
  t.is(linkOf(Buffer.from(`${start}${file}0200000074000000`, 'hex')), 'f#t');
  t.is(linkOfFormula(Buffer.from('1702007572' + '170200676f' + '42026701', 'hex')), 'ur');
  t.is(linkOfFormula(Buffer.from('1702007572' + '170200676f' + '42025001', 'hex')), undefined);
});

for (const [format, number, shown, countsFrom1904 = false] of [
  [0, 0.1 + 0.2, '0.3'],
  [4, -1234.567, '-1,234.57'],
  [9, 0.07, '7%'],
  [14, 45352, '2024-03-01'],
  [46, 1.5, '36:00:00', true],
  ['dd/mm/yyyy', 0, '01/01/1904', true],
  ['00000', 501, '00501'],
  ['_-* #,##0.00\\ [$€-407]_-', 5, '5,00 €'],
  ['0.0;[Red](0.0)', -2, '(2.0)'],
  ['General', 123456789012, '123456789012'],
  ['"unclosed', 7, '7'],
]) {
  test(`a cell with the format ${format} shows ${number} as ${shown}`, (t) => {
    const formats = Object.assign(new CellFormats(), { countsFrom1904 });
    if (typeof format === 'string') formats.define(200, format);
    formats.addStyle(typeof format === 'string' ? 200 : format);
    t.is(formats.show(number, 0), shown);
  });
}

test('a table of places gives each line the place that it was added with', (t) => {
  const number = fc.option(fc.nat(4), { nil: undefined });
  const place = fc.option(fc.record({ label: fc.constantFrom('a!', 'a!', 'b!'), number }), { nil: undefined });
  const holds = (passages) => {
    const table = new PlaceTable();
    for (const [where, lines] of passages) table.add(where, lines);
    return passages
      .flatMap(([where, lines]) => Array(lines).fill(where && where.label + (where.number ?? '')))
      .every((expected, index) => table.placeOf(index + 1) === expected);
  };
  t.notThrows(() =>
    fc.assert(fc.property(fc.array(fc.tuple(place, fc.constantFrom(0, 1, 1, 1, 2))), holds), seeded(2000)),
  );
});

test('--place comes before each match, and is a field in JSON', (t) => {
  const files = { 'a.pdf': saved('extras.pdf'), 'b.xls': saved('extras.xls'), 'c.txt': 'rent\n' };
  const output = (...args) => run('ug+', ['--place', ...args], { files }).stdout;
  t.is(output('Total|rent', ...Object.keys(files), '-o'), 'a.pdf:page 2:Total\nb.xls:Costs!7:rent\nc.txt:rent\n');
  t.is(output('-J2', '-r', '--sort', '-o', 'Total|rent'), 'a.pdf:page 2:Total\nb.xls:Costs!7:rent\nc.txt:rent\n');
  t.is(JSON.parse(output('--json', 'rent', 'b.xls'))[0].matches[0].place, 'Costs!7');
  t.is(run('ug+', ['--place', 'due', 'a.pdf'], { files, env: { PATH: '' } }).stdout, 'page 2:Total due\n');
});

test("the library's hits have their place", async (t) => {
  const cwd = makeTree({ 'a.potx': saved('extras.potx'), 'b.pdf': saved('extras.pdf') });
  const places = [];
  for await (const hit of search('Harvest|due', { cwd, paths: ['a.potx', 'b.pdf'], documents: true }))
    places.push(hit.place);
  t.deepEqual(places, ['slide 2', 'page 2']);
});
