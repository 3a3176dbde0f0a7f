// A file may be passed over for its stored bytes only when nothing would have been printed for it.
import test from 'ava';
import { runInProcess, words } from '../support/in-process.js';
import { makeTree } from '../support/run.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const cwd = makeTree({
  'be-unmarked': utf16('a kiwi in a café\n').swap16(),
  'cjk-marked': utf16(`\ufeff${'漢'.repeat(3000)} kiwi\n`),
  ebcdic: Buffer.from([0x92, 0x89, 0xa6, 0x89, 0x25]),
  empty: '',
  kelvin: '\u212aiwi\n',
  latin: Buffer.from('un caf\xe9 cr\xe8me\n', 'latin1'),
  other: 'plum\n',
});

for (const [line, expected] of [
  ['-l kiwi', 'be-unmarked cjk-marked'],
  ['-li kiwi', 'be-unmarked cjk-marked kelvin'],
  ['-l café', 'be-unmarked latin'],
  ['-l --encoding=EBCDIC kiwi', 'cjk-marked ebcdic'],
  ['-L kiwi other empty', 'other empty'],
  ['-c kiwi other', '0'],
  ['-v kiwi other', 'plum'],
  ['-y kiwi other', 'plum'],
  ['-l -%% -e -kiwi other', 'other'],
  ['-e kiwi --not fig other', 'plum'],
]) {
  test(`ug ${line}`, async (t) => {
    const { stdout } = await runInProcess('ug', words(line), { cwd });
    t.is(stdout.trim().replaceAll('\n', ' '), expected);
  });
}

test('files that are passed over are counted', async (t) => {
  const { stdout } = await runInProcess('ug', words('--stats kiwi other empty cjk-marked kelvin'), { cwd });
  t.regex(stdout, /Searched 4 files/);
});
