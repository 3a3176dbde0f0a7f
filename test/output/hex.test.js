import test from 'ava';
import { render, testRows } from '../support/render.js';

const FILE = { a: 'first line\nan owl\0\nlast one\n' };
const ZEROS = { a: `${'\0'.repeat(32)}x` };
const rows = (...lines) => lines.map((line) => `${line}\n`).join('');

testRows(test, [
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
  ['--hexdump=1bcC -n b\\nc', { a: 'ab\ncd\ne\n' }, rows('1:', '00000000 61620a63640a----')],
  [
    '--hexdump=1bC --color=always b',
    { a: 'ab\n' },
    rows('‹1;32›00000000‹› ‹›61‹›‹1;31›62‹›0a‹›‹33›----------‹›‹36›|‹›a‹›‹1;31›b‹›‹7›J‹›‹33›-----‹›‹36›|‹›'),
  ],
]);

test('rows of context reach into earlier chunks', async (t) => {
  const files = { a: `${'jay\n'.repeat(50)}owl\n${'jay\n'.repeat(50)}` };
  const whole = await render(['--hexdump=C3', 'owl'], files);
  t.is(whole.match(/^0/gm).length, 7);
  t.is(await render(['--hexdump=C3', 'owl'], files, { chunkSize: 3 }), whole);
});

for (const argument of ['9', '12', 'x', 'B100001']) {
  test(`--hexdump=${argument} is refused`, async (t) => {
    await t.throwsAsync(render([`--hexdump=${argument}`, 'owl'], FILE), { name: 'OptionError', message: /--hexdump/ });
  });
}
