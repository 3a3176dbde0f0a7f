// What --replace prints for a line is what --write writes, in every encoding and with every line end.
import test from 'ava';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import fs from 'node:fs';
import path from 'node:path';
import { runInProcess, words } from '../support/in-process.js';
import { makeTree } from '../support/run.js';
import { seeded } from '../support/seeded.js';

/** Each has a word beyond ASCII. In the East Asian ones, a character of it ends in the byte of `\`. */
const ENCODINGS = [
  { name: 'utf8', word: 'é表' },
  { name: 'utf8', word: 'é表', addBOM: true },
  { name: 'utf16le', word: 'é😀', addBOM: true },
  { name: 'utf16be', word: 'é😀', addBOM: true },
  { name: 'utf32le', word: 'é😀', addBOM: true },
  { name: 'cp1252', word: 'café', isNamed: true },
  { name: 'KOI8-R', word: 'да', isNamed: true },
  { name: 'Shift_JIS', word: '表ｱ', isNamed: true },
  { name: 'Big5', word: '功', isNamed: true },
  { name: 'GBK', word: '乗', isNamed: true },
  { name: 'cp1252', word: ' café ', isGuessed: true },
];
const PATTERNS = String.raw`a .* a.* . \s+$ \s \W [^a]+ ^$ ^ $ a* b?$ \\ \w+ \r \r$ .*\r a\n \nb a\s*\nb \n`.split(' ');
const FLAGS = ['', '-%', '-Y', '-P', '-PY', '-w', '-x', '-i', '-m1'];
const FORMATS = ['', 'X', '[%o]', '%o%o', '%~', 'x\ny', '%n', '<%O>'];

const cases = fc.record({
  encoding: fc.constantFrom(...ENCODINGS),
  lineEnds: fc.constantFrom(['\n'], ['\r\n'], ['\r\n', '\n'], ['\n', '\n', '\r\n', '\r'], ['\r']),
  lines: fc.array(fc.array(fc.constantFrom('a', 'b', ' ', '\\', 'WORD'), { maxLength: 4 }), {
    minLength: 1,
    maxLength: 5,
  }),
  isLastLineOpen: fc.boolean(),
  pattern: fc.constantFrom('', ...PATTERNS),
  flags: fc.constantFrom(...FLAGS),
  format: fc.constantFrom(...FORMATS),
});

function textOf({ encoding, lineEnds, lines, isLastLineOpen }) {
  const endOf = (index) => (isLastLineOpen && index === lines.length - 1 ? '' : lineEnds[index % lineEnds.length]);
  return lines.map((line, index) => line.join('').replaceAll('WORD', encoding.word) + endOf(index)).join('');
}

/** Runs both commands on a new file. */
async function printAndWrite(text, { name, addBOM, isNamed }, args) {
  const cwd = makeTree({ f: iconv.encode(text, name, { addBOM: addBOM === true }) });
  const common = [...(isNamed ? [`--encoding=${name}`] : []), ...args, 'f'];
  const printed = await runInProcess('ugrep', ['-y', ...common], { cwd });
  const { status, stderr } = await runInProcess('ugrep', ['--write', ...common], { cwd });
  return { status, stderr, printed: printed.stdout, written: iconv.decode(fs.readFileSync(path.join(cwd, 'f')), name) };
}

const argumentsOf = ({ flags, pattern, format }) => [
  ...words(flags),
  ...(pattern === '' ? ['--match'] : ['-e', pattern]),
  `--replace=${format}`,
];
/** Printing ends a last line that has no line end. */
const ended = (text) => text.replace(/\n$/, '');

test.serial('the printed text is the written text', async (t) => {
  const property = fc.asyncProperty(cases, async (given) => {
    const text = textOf(given);
    const { status, stderr, printed, written } = await printAndWrite(text, given.encoding, argumentsOf(given));
    // Lines that end in CR alone are printed with LF.
    const forms = text.includes('\n') ? [written] : [written, written.replaceAll('\r', '\n')];
    // Only an edit looks at the line before an open last line, to give its line breaks a CR.
    if (given.isLastLineOpen && text.includes('\r\n') && /%~|\n/.test(given.format)) return true;
    if (status === 0) return forms.includes(printed) || forms.includes(ended(printed));
    const mayRefuse = stderr.includes('CR alone') ? /\r(?!\n)/.test(text) : given.encoding.isGuessed === true;
    return written === text && (status === 1 || mayRefuse);
  });
  await t.notThrowsAsync(fc.assert(property, seeded(200)));
});

test.serial('a file with CR LF is edited as the same file with LF is', async (t) => {
  const withoutCr = cases.filter(({ pattern }) => !pattern.includes('\\r'));
  const property = fc.asyncProperty(withoutCr, async (given) => {
    const edit = (end) =>
      printAndWrite(textOf({ ...given, lineEnds: [end], isLastLineOpen: false }), given.encoding, argumentsOf(given));
    return (await edit('\r\n')).written === (await edit('\n')).written.replaceAll('\n', '\r\n');
  });
  await t.notThrowsAsync(fc.assert(property, seeded(80)));
});
