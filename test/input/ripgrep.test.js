// What the ripgrep dialect asks of the reader. The places where buffers end are those of ripgrep 15.
import test from 'ava';
import { command } from './support.js';

const LINE = `${'x'.repeat(99)}\n`;

for (const [title, before, searchedLines] of [
  ['the second line', 'x\nbc', 0],
  ['the end of the first buffer', LINE.repeat(655) + 'x'.repeat(35), 0],
  ['the start of the second buffer', LINE.repeat(655) + 'x'.repeat(36), 655],
  ['a later chunk', LINE.repeat(7000), 6550],
  ['a buffer that a long line has grown', `${'x'.repeat(70000)}\n${LINE.repeat(1000)}`, 0],
]) {
  test(`a NUL in ${title} drops its whole buffer of a walked file, and a named file is read on`, async (t) => {
    const files = { a: `${before}\0b\0\nend\n` };
    t.is((await command('rg -I ^x .', files)).stdout.match(/^x/gm)?.length ?? 0, searchedLines);
    t.true((await command('rg --no-mmap end a', files)).stdout.includes(`byte around offset ${before.length})`));
  });
}

test('of a mapped file, only the first 64 KiB and the matching lines are examined', async (t) => {
  t.is((await command('rg --mmap end a', { a: `${LINE.repeat(700)}\0\nend\n` })).stdout, 'end\n');
});

for (const [label, hex, text] of [
  ['latin1', '8081e9', '€\x81é'],
  ['UTF8', '61ff', 'a\ufffd'],
  ['utf-16', '6100', 'a'],
  ['sjis', '82a05c', 'あ\\'],
  ['gb2312', 'c4e381308130', '你\x80'],
  ['csISO2022JP', '1b244224221b2842', 'あ'],
  ['x-mac-cyrillic', '800d61', 'А\ra'],
  ['iso-8859-16', 'aa', 'Ș'],
]) {
  test(`the label ${label} has its meaning on the web`, async (t) => {
    t.is((await command(`rg -E ${label} . a`, { a: Buffer.from(hex, 'hex') })).stdout, `${text}\n`);
  });
}

test('a name that the web does not know is no label', async (t) => t.is((await command('rg -E cp437 x .')).status, 2));
