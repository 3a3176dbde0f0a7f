// What a reader sees in a document besides its running text, and where each line stands.
import test from 'ava';
import { search } from '../../dist/index.cjs';
import { makeTree, run } from '../support/run.js';
import { fixture, readPlacedLines } from './support.js';

const saved = (name) => fixture(`documents/${name}`);
const [URL, ALT_TEXT, CHART] = ['https://example.org/prices', 'A basket of plums', 'Harvest by month'];
const TEXT = ['See the prices', URL, ALT_TEXT, 'Total due', CHART];
const SLIDES = ['slide 1|See the prices', `slide 1|${URL}`, `slide 2|${ALT_TEXT}`, `slide 2|${CHART}`];
// prettier-ignore
const SHEETS = [
  'Costs|Costs', 'Costs!7|1,234.50\t12.5%\t1 March 2024\trent', 'Costs!7|1234.5', 'Costs!7|Ask Zoë', 'Costs!8|the prices', `Costs!8|${URL}`,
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
  // Two entries of the directory become each other's sibling.
  looped.writeInt32LE(1, 512 * (looped.readInt32LE(48) + 1) + 2 * 128 + 68);
  t.regex((await readPlacedLines('a.xls', looped)).warnings.join(), /^a.xls: corrupt xls data: /);
});

test('xls: a new workbook, or a web page, under the old extension is read as what it is', async (t) => {
  t.true((await readPlacedLines('a.xls', saved('sheet.xlsx'))).lines.includes('More!1|second sheet'));
  t.deepEqual(await readPlacedLines('a.xls', '<table>\n'), { lines: ['<table>'], warnings: [] });
});

test('--place comes before each match, and is a field in JSON', (t) => {
  const files = { 'a.pdf': saved('extras.pdf'), 'b.xls': saved('extras.xls'), 'c.txt': 'rent\n' };
  const output = (...args) => run('ug+', ['--place', ...args], { files }).stdout;
  t.is(output('Total|rent', ...Object.keys(files), '-o'), 'a.pdf:page 2:Total\nb.xls:Costs!7:rent\nc.txt:rent\n');
  t.is(output('-J2', '-r', '--sort', '-o', 'Total|rent'), 'a.pdf:page 2:Total\nb.xls:Costs!7:rent\nc.txt:rent\n');
  t.is(JSON.parse(output('--json', 'rent', 'b.xls'))[0].matches[0].place, 'Costs!7');
});

test("the library's hits have their place", async (t) => {
  const cwd = makeTree({ 'a.potx': saved('extras.potx'), 'b.pdf': saved('extras.pdf') });
  const places = [];
  for await (const hit of search('Harvest|due', { cwd, paths: ['a.potx', 'b.pdf'], documents: true }))
    places.push(hit.place);
  t.deepEqual(places, ['slide 2', 'page 2']);
});
