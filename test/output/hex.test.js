import test from 'ava';
import { render, testRows } from '../support/render.js';

const FILE = { a: 'first line\nan owl\0\nlast one\n' };
const ZEROS = { a: `${'\0'.repeat(32)}x` };
const rows = (...lines) => lines.map((line) => `${line}\n`).join('');

/** The first row of a dump in the default layout, with `text` at `offset`. */
function dump(offset, text) {
  const cells = Array.from({ length: 16 }, (_, at) => text[at - offset]);
  const digits = cells.map((cell) => cell?.charCodeAt(0).toString(16).padStart(2, '0') ?? '--');
  const characters = cells.map((cell) => cell?.replace(/[^ -~]/, '.') ?? '-');
  return `00000000  ${digits.slice(0, 8).join(' ')}  ${digits.slice(8).join(' ')}  |${characters.join('')}|`;
}

testRows([
  [
    '-Xn owl',
    FILE,
    rows(
      '2:',
      '00000000  -- -- -- -- -- -- -- --  -- -- -- 61 6e 20 6f 77  |-----------an ow|',
      '00000010  6c 00 0a -- -- -- -- --  -- -- -- -- -- -- -- --  |l..-------------|',
    ),
  ],
  ['--hexdump=1bC -o o.', FILE, rows('00000008 ------------6f77|------ow|', '00000018 6f6e------------|on------|')],
  ['--hexdump=1 an', FILE, rows('00000008  6e 65 0a 61 6e 20 6f 77  |ne.an ow|')],
  ['--hexdump=1cB1 an', FILE, rows('00000000  66 69 72 73 74 20 6c 69 ', '00000008  6e 65 0a 61 6e 20 6f 77 ')],
  ['--hexdump=h1A1 an', FILE, rows('00000008  6e650a616e206f77 |ne.an ow|', '00000010  6c000a6c61737420 |l..last |')],
  ['--hexdump=1b an|owl', FILE, rows('00000008 6e650a616e206f77|ne.an ow|', '00000010 6c000a6c61737420|l..last |')],
  [['--hexdump=1abc', ''], ZEROS, rows('00000000 0000000000000000', '*', '00000020 78--------------')],
  [
    '-W --hexdump=3bcC -n n',
    FILE,
    rows('1:first line', '2:', '00000000 ----------------------616e206f776c000a----------', '3:last one'),
  ],
  ['--hexdump=1bcC -v n', { a: 'n\nab\n' }, rows('00000000 ----61620a------')],
  ['--hexdump=1bc -n b\\nc', { a: 'ab\ncd\ne\n' }, rows('1:', '00000000 61620a63640a650a')],
  ['--hexdump=1bcA first', FILE, rows('00000000 6669727374206c69', '00000008 6e650a616e206f77')],
  ['--hexdump=1bc -B1 an', FILE, rows('00000000 6669727374206c69', '00000008 6e650a616e206f77')],
  ['--hexdump=1bc ^$', { a: '\n' }, rows('00000000 0a--------------')],
  [
    '--hexdump=1bc -n x',
    { a: `x${'-'.repeat(15)}x` },
    rows('1:', '00000000 782d2d2d2d2d2d2d', '1|', '00000010 78--------------'),
  ],
  ['--hexdump=1bc -v b', { a: 'a\nb\nc\n' }, rows('00000000 610a------------', '00000000 --------630a----')],
  [
    '--hexdump=1bc -nvB1 a\\nb',
    { a: 'a\nb\nc' },
    rows('2-', '00000000 ----620a--------', '3:', '00000000 --------63------'),
  ],
  ['-Xnu a', { a: 'aa' }, rows('1:', dump(0, 'aa'), '1:', dump(0, 'aa'))],
  [['-Xno', ''], { a: 'a\nb\n' }, rows('1:', dump(0, 'a\n'), '2:', dump(2, 'b\n'))],
  ['-UW a', { a: Buffer.from('a\xff', 'latin1') }, rows(dump(0, 'a\xff'))],
  ['-Wo a|b\\x00', { a: 'ab\0a\n' }, rows('a', dump(1, 'b\0'), 'a')],
  ['-Wn a\\nb', { a: 'a\nb\0\n' }, rows('1:', dump(0, 'a\nb\0\n'))],
  ['-Wnk \\w\\n\\w', { a: 'a\nbc\nd\0e\nfg\n' }, rows('1:1:a', '2|1|bc', '3|1|d', '3:3:', dump(6, '\0e\nf'), '4:2:g')],
  [
    '--hexdump=1b --color=always b',
    { a: '\x7fb' },
    rows('‹1;32›00000000‹› ‹›7f‹›‹1;31›62‹›‹33›------------‹›‹36›|‹›‹7›~‹›‹1;31›‹›‹1;31›b‹›‹33›------‹›‹36›|‹›'),
  ],
  [
    '--hexdump=1bC --color=always b',
    { a: 'ab\n' },
    rows('‹1;32›00000000‹› ‹›61‹›‹1;31›62‹›0a‹›‹33›----------‹›‹36›|‹›a‹›‹1;31›b‹›‹7›J‹›‹33›-----‹›‹36›|‹›'),
  ],
]);

for (const argument of ['9', '12', 'x', 'B100001']) {
  test(`--hexdump=${argument} is refused`, async (t) => {
    await t.throwsAsync(render([`--hexdump=${argument}`, 'owl'], FILE), { message: /--hexdump/ });
  });
}
