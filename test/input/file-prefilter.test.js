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

// A large file is scanned only once enough small ones have been passed over.
const CHUNK = 256 << 10;
const filler = (length) => 'plum\n'.repeat(length).slice(0, length);
const cutAt = Array.from({ length: 12 }, (_, index) => CHUNK - 8 + index).flatMap((at) => [at, 2 * at]);
const largeTree = makeTree({
  ...Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`a${index}`, filler(CHUNK - 1)])),
  ...Object.fromEntries(cutAt.map((at) => [`cut${at}`, `${filler(at)}kiwi\n${filler(100)}`])),
  cr: `${'plum\r'.repeat(CHUNK)}fig\rlime\r`,
  end: `${filler(3 * CHUNK)}kiwi`,
  latin: Buffer.from(`${filler(2 * CHUNK)}un caf\xe9 cr\xe8me\n`, 'latin1'),
  none: filler(3 * CHUNK),
  wide: utf16(`${filler(CHUNK)}kiwi\n`),
});

for (const [pattern, expected] of [
  ['kiwi', [...cutAt.map((at) => `cut${at}`).sort(), 'end', 'wide']],
  ['café', ['latin']],
  [String.raw`fig\nlime`, ['cr']],
]) {
  test(`${pattern} is found anywhere in large files that follow many without it`, async (t) => {
    const { stdout } = await runInProcess('ug', ['-lJ1', pattern], { cwd: largeTree });
    t.deepEqual(stdout.trim().split('\n'), expected);
  });
}

test('a large file that is passed over counts with its size', async (t) => {
  const { stdout } = await runInProcess('ug', words('-J1 --jsonl -g a*,none kiwi'), { cwd: largeTree });
  const { stats } = JSON.parse(stdout).data;
  t.like(stats, { searches: 201, bytes_searched: 200 * (CHUNK - 1) + 3 * CHUNK });
});
