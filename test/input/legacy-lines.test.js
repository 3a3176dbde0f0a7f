// Large legacy files are scanned as they are stored, and only the lines that may be shown are decoded.
import test from 'ava';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { runInProcess } from '../support/in-process.js';
import { seeded } from '../support/seeded.js';

const search = async (args, bytes) => (await runInProcess('ug', [...args, 'a'], { files: { a: bytes } })).stdout;

/** The first two words of each are rare. In Shift-JIS and Big5, some characters end in a byte of ASCII. */
const WORDS = {
  CP1251: ['Шерлок', 'ёж', 'дом', 'шер', 'лок', 'kiosk'],
  CP1252: ['Größe', 'ß', 'für', 'Gro', 'öße', 'kiosk'],
  Shift_JIS: ['表示する', 'ｱｲ', 'ソフト', '表', 'する', 'kiosk'],
  'EUC-JP': ['丂表示', 'ねこ', 'です', 'こね', '示', 'kiosk'],
  GB18030: ['文件😀', '한', '文', '件', '€', 'kiosk'],
  Big5: ['許功蓋', '包', '功', '許', '蓋', 'kiosk'],
};

const PATTERNS = [
  ([first]) => first,
  ([first]) => first.toUpperCase(),
  ([first, second]) => `${first}|${second}`,
  ([first, , common]) => `${first} (${common})?`,
  ([, second]) => `^${second}|${second}\\W*$`,
  ([, second]) => `\\w ${second} \\d`,
  ([first, second]) => `[${[...first].at(-1)}${[...second][0]}] k`,
  ([, , common]) => common,
  ([first]) => `${first}|არა`,
  () => 'არა',
  () => 'KIOSK 7',
  () => '\\\\',
];
// prettier-ignore
const OPTIONS = [
  '-n', '-c', '-no', '-nk', '-nb', '-nw', '-nC2', '-nA9', '-nB9', '-cv', '-nm3', '-nm2 -A4', '-nK2000,', '-nP', '-n --json',
  '--jsonl', '--format=%n:%b:%o%~', '-l', '-nJ2',
];

/** About 600 KB, so that lines cross the ends of chunks. */
function textOf(words, seed, lineEnd) {
  let state = seed;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const word = () => (below(400) === 0 ? words[below(2)] : below(9) === 0 ? below(999) : words[2 + below(4)]);
  return Array.from({ length: 20_000 }, () => Array.from({ length: below(12) }, word).join(' ')).join(lineEnd);
}

test('a large legacy file gives the output of the same text in UTF-8', async (t) => {
  const property = fc.asyncProperty(
    fc.constantFrom(...Object.keys(WORDS)),
    fc.constantFrom(...PATTERNS),
    fc.constantFrom(...OPTIONS),
    fc.record({ isNamed: fc.boolean(), isCaseless: fc.boolean(), lineEnd: fc.constantFrom('\n', '\r\n') }),
    fc.integer({ min: 1, max: 1e6 }),
    async (encoding, patternOf, options, { isNamed, isCaseless, lineEnd }, seed) => {
      const text = `# coding: ${encoding}\n${textOf(WORDS[encoding], seed, lineEnd)}`;
      const args = [...options.split(' '), ...(isCaseless ? ['-i'] : []), '-e', patternOf(WORDS[encoding])];
      const legacy = await search(isNamed ? [`--encoding=${encoding}`, ...args] : args, iconv.encode(text, encoding));
      const withoutTimes = (output) => output.replace(/"elapsed\w*":\{.*?\}/g, '');
      return withoutTimes(legacy) === withoutTimes(await search(args, text));
    },
  );
  await t.notThrowsAsync(fc.assert(property, seeded(60)));
});

for (const [encoding, char, ...codes] of [
  ['Shift_JIS', '∪', '81be', '879c'],
  ['EUC-JP', '～', 'a1c1', '8fa2b7'],
  ['GB18030', '€', '80', 'a2e3'],
  ['GB18030', '\xa5', '81308436'],
  ['Big5', '包', 'a55d', 'fabd'],
  ['Big5', '\u0304', '8862'],
  ['Shift_JIS', '\ufffd', '8120'],
  ['CP1253', '\ufffd', 'ff'],
]) {
  test(`${char} is found by each of its codes in ${encoding}`, async (t) => {
    const filler = Buffer.from('plain line\n'.repeat(40_000));
    const bytes = Buffer.concat([filler, ...codes.flatMap((code) => [Buffer.from(`${code}0a`, 'hex'), filler])]);
    t.is(await search([`--encoding=${encoding}`, '-c', char], bytes), `${codes.length}\n`);
  });
}

test('a line of UTF-8 in Windows-1252 is found', async (t) => {
  const filler = Buffer.from('caf\xe9 noir\n'.repeat(40_000), 'latin1');
  t.is(await search(['-n', 'crème'], Buffer.concat([filler, Buffer.from('crème\n'), filler])), '40001:crème\n');
});

test('--stats counts the lines that were not decoded', async (t) => {
  const bytes = Buffer.from('caf\xe9 noir\n'.repeat(300_000), 'latin1');
  t.regex(await search(['--stats', 'crème'], bytes), /Read (2\.9|3(\.0)?) M/);
});
