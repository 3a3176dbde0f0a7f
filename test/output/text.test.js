import test from 'ava';
import { render, renderBytes, tarOf, testRows } from '../support/render.js';
import { run, testWith } from '../support/run.js';

const ONE = { a: 'red owl\nblue jay\n\towl, owl\n' };
const TWO = { a: 'owl\n', b: 'jay\nan owl' };
const SPREAD = { a: 'owl\n1\n2\n3\nowl\n', b: 'owl\n' };
const SPANNING = { a: 'x red\nowl y\nz\n' };
const BINARY = { bin: 'owl\0\n', a: 'owl\n' };
const LATE_NUL = { a: `owl 1\n${'-'.repeat(300_000)}\nowl\0\nowl 3\n` };
const TERMINAL = { columns: 80 };

testRows([
  ['owl', TWO, 'a:owl\nb:an owl\n'],
  ['-nkb owl', ONE, '1:5:4:red owl\n3:9:18:\towl, owl\n'],
  ['-k --tabs=2 owl', ONE, '5:red owl\n3:\towl, owl\n'],
  ['-k owl', { a: 'äö owl\n' }, '4:äö owl\n'],
  ['-HnkbT jay', ONE, 'a:     2:  6:     13:\tblue jay\n'],
  ['-T jay', ONE, 'blue jay\n'],
  ['-n0 owl', TWO, 'a\x001:owl\nb\x002:an owl\n'],
  ['-nB1 --separator=| --context-separator=+ an', TWO, 'b+1+jay\nb|2|an owl\n'],
  ['-A1 owl', SPREAD, 'a:owl\na-1\n--\na:owl\nb:owl\n'],
  ['-hA1 --group-separator=~ owl', SPREAD, 'owl\n1\n~\nowl\nowl\n'],
  ['-hA1 --no-group-separator owl', SPREAD, 'owl\n1\nowl\nowl\n'],
  ['-ny jay', ONE, '1-red owl\n2:blue jay\n3-\towl, owl\n'],
  ['-uk owl', ONE, '5:red owl\n9:\towl, owl\n14:\towl, owl\n'],
  ['-onb owl', ONE, '1:4:owl\n3:18:owl\n3:23:owl\n'],
  ['--only-line-number owl', ONE, '1:\n3:\n'],
  ['--only-line-number -uk owl', ONE, '1:5:\n3:9:\n3:14:\n'],
  ['--null-data owl', { a: 'an\nowl\0jay\0' }, 'an\nowl\0'],
  ['--null-data -c owl', { a: 'owl\0owl\0' }, '2\0'],
  ['-hz owl', { 'z.tar': await tarOf({ a: 'owl\n' }) }, '{a}:owl\n'],

  ['--heading -n owl', TWO, 'a\n1:owl\n\nb\n2:an owl\n\n'],
  ['--heading jay', ONE, 'blue jay\n'],
  ['--heading owl', BINARY, 'Binary file bin matches\n\na\nowl\n\n'],
  ['--break owl', TWO, 'a:owl\n\nb:an owl\n\n'],
  ['--heading -m2, owl', SPREAD, 'a\nowl\n\n'],

  ['-c jay', TWO, 'a:0\nb:1\n'],
  ['-cm1, jay', TWO, 'b:1\n'],
  ['-co owl', ONE, '3\n'],
  ['-c0 jay', TWO, 'a\x000\nb\x001\n'],
  ['-l0 owl', TWO, 'a\0b\0'],
  ['-L jay', TWO, 'a\n'],
  ['-q owl', TWO, ''],
  ['-c --tree owl', ONE, '2\n\n'],
  [
    '-lz --tree owl',
    { top: 'owl', 'd/a': 'owl', 'd/e/f/b': 'owl', 'd/g/c': 'owl', 'h/z.tar': await tarOf({ 'm/n': 'owl' }) },
    'top\n\nd/\n╰╴a\n╰╴e/\n│ ╰╴f/\n│ │ ╰╴b\n│ ▔ \n╰╴g/\n│ ╰╴c\n▔ \n\nh/\n╰╴z.tar{m/n}\n\n',
  ],

  ['owl', BINARY, 'Binary file bin matches\na:owl\n'],
  ['-I owl', BINARY, 'a:owl\n'],
  ['-Ic owl', BINARY, 'a:1\n'],
  ['-a owl', BINARY, 'bin:owl\0\na:owl\n'],
  ['owl', LATE_NUL, 'owl 1\nBinary file a matches\n'],
  ['-I owl', LATE_NUL, 'owl 1\n'],

  ['-nb red\\nowl', SPANNING, '1:2:x red\n2|6|owl y\n'],
  ['-on red\\nowl', SPANNING, '1:red\n2|owl\n'],
  ['-n --tag red\\nowl', SPANNING, '1:x ___red___\n2|___owl___ y\n'],
  ['-un red\\nowl|y', SPANNING, '1:x red\n2|owl y\n2:owl y\n'],
  ['-nvC2 red\\nowl', SPANNING, '1-x red\n2-owl y\n3:z\n'],
  ['-nvy red\\nowl', SPANNING, '1-x red\n2|owl y\n3:z\n'],
  ['-nA1 -K1,1 red\\nowl|y|z', SPANNING, '1:x red\n2|owl y\n'],
  ['-noC4 red\\nowl', SPANNING, '1:x red\n2|owl y\n'],
  ['-o --match', { a: 'a\r\n\r\n' }, 'a\r\n\r\n'],
  ['--format=%d, --match', { a: 'a\r\n' }, '2,'],
  ['-Yno x*', SPANNING, '1:x\n'],
  [['-L', ''], { empty: '' }, ''],
  ['-L x', { empty: '' }, 'empty\n'],
  [['-%%', '-c', 'owl jay'], TWO, 'b:2\n'],
  ['--only-line-number owl', BINARY, 'bin:1:\na:1:\n'],
  ['-n --dotall red.*z', SPANNING, '1:x red\nowl y\nz\n'],

  ['-oC4 owl', { a: 'the quiet barn owl hunts at night\n' }, '...rn owl h...\n'],
  ['-oC4 owl', { a: 'owl hunts at night\nthe old owl flew\n' }, 'owl hunts a...\n...ld owl flew\n'],
  ['-oA3 --tag ä+', { a: 'x ääääääääää yes and no\n' }, '...___äää[+7]___...\n'],

  ['--width=6 -n owl', { a: 'öwl owl\n\towl\nowl\r\n' }, '1:öwl \n2:\n3:owl\r\n'],
  ['--width=14 -n owl', { a: `${'é'.repeat(90)} owl ${'y'.repeat(90)}\n` }, '1:...éé owl yy\n'],
  ['--width=14 -u o.l', { a: `owl${'x'.repeat(90)}\toil\n` }, 'owlxxxxxxxxxxx\n...oil\n'],
  ['--width=4 owls', { a: `${'x'.repeat(90)}owls\n` }, 'owls\n'],
  ['--width=5 --color=always owl', ONE, 'red ‹›‹1;31›o‹›\n‹›\n'],

  ['--no-pretty --color=never -l owl', { 'a\x1b[2J\n\u009b\u202e': 'owl' }, 'a\\x1b[2J\\n\\x9b\\u202e\n', TERMINAL],
  ['-l owl', { 'a\x07\n': 'owl' }, 'a\x07\n\n'],
]);

testWith('linux')('a name that is not UTF-8 is printed byte for byte', async (t) => {
  t.deepEqual(await renderBytes(['-l', 'owl'], { 'n\udcff': 'owl' }), Buffer.from('n\xff\n', 'latin1'));
});

test('a line longer than the buffer comes out whole, held back or not', async (t) => {
  const line = `${'é'.repeat(400_000)} owl\n`;
  t.true((await render(['owl'], { a: line })) === line);
  t.true((await render(['-m2,', 'owl'], { a: line + line, b: line })) === `a:${line}`);
});

test("filter's report names the pattern for each of its alternatives", (t) => {
  const { stdout } = run('filter', ['--report', 'a|b'], { input: 'ab\n' });
  t.is(stdout, '+1:0:ab\n#1:1:a:0:1:0:1:ere:a|b\n#1:2:b:1:1:1:1:ere:a|b\n');
});
