import test from 'ava';
import fc from 'fast-check';
import { render, tarOf, testRows } from '../support/render.js';
import { seeded } from '../support/seeded.js';

const FILE = { 'd/e/f.txt': 'jay\nä "owl" <owl>\n' };
const TWO = { a: 'owl owl\nowl\n', b: 'jay\n', c: 'an owl\n' };
const SPANNING = { a: 'x red\nowl y\nz\n' };
const PAIRS = { a: 'k=v\n=w\n' };
const PAIR = '(?<key>\\w)?=(?<value>\\w)';

testRows([
  ['--format=%f|%a|%p|%h|%i|%z%u owl', FILE, 'd/e/f.txt|f.txt|d/e|"d/e/f.txt"|d/e/f.txt|'],
  [
    '-z --zmax=2 --format=%f|%a|%z owl',
    { 'z.tar': await tarOf({ in: await tarOf({ m: 'owl' }) }) },
    'z.tar{in:m}|z.tar|in:m',
  ],
  [
    '--format=%n,%k,%b,%e,%d,%w,%m,%M,%A; owl',
    FILE,
    '2,4,8,11,3,3,1,1,00000008-0000000a;2,10,14,17,3,3,2,1,0000000e-00000010;',
  ],
  ['--format=%w/%d/%y ä', FILE, '1/2/c3 a4'],
  [
    '--format=%O|%Q|%J|%V|%X%u owl',
    FILE,
    'ä "owl" <owl>|"ä \\"owl\\" <owl>"|"ä \\"owl\\" <owl>"|"ä ""owl"" <owl>"|ä &quot;owl&quot; &lt;owl&gt;',
  ],
  [
    '--format=%0|%q|%c|%j|%v|%x|%Y \\t\\x01',
    { a: '\t\x01' },
    '\t\x01|"\t\x01"|"\\t\\001"|"\\t\\u0001"|"\t\\x01"|&#9;␁|09 01',
  ],
  ['--format=%{3}n|%{2}O|%{-2}O|%{2}o|%{-9}o|%{+2}o%u owl', FILE, '  2|ä |l>|ow|ä "|" '],
  ['--format=%F%H%I%N%K%B%T%R%+. jay', FILE, '.'],
  ['-Hnkb --break --format=%[a]F%[b]H%[c]N%[;]$%[d]K%$%[e]B%R jay', { f: 'jay' }, 'af:b"f":c1:d1;e0:\n'],
  ['-nT --separator=/ --format=%N%[x]T%s%t%%%[263a]U jay', FILE, '     1/x\t/\t%☺'],
  ['--format=%[(]<%,%:%;%|%[+]>%[-]S%n owl', { a: 'owl\nowl\n' }, '(1,:;|+-:2'],
  ['--format=%n%u owl', TWO, '121'],
  ['-u --format=%n%u owl', TWO, '1121'],
  ['-o --format=%O%u owl', TWO, 'owlowlowlowl'],
  ['-v --format=%n:%o:%k owl', TWO, '1:jay:1'],
  ['--heading --format=%+%F%n%~%u owl', TWO, 'a\n1\n2\nc\n1\n'],
  ['--format=%n-%l/%L[%o][%O] red\\nowl', SPANNING, '1-2/2[red\nowl][x red\nowl y]'],
  ['-Z --format=%Z owl', { a: 'owl\nowk\n' }, '01'],
  ['--color=always --format=%[fn]=%f%= jay', { f: 'jay' }, '‹1;35›f‹›'],
  ['--format=%[fn]=%f%= jay', { f: 'jay' }, 'f'],

  [
    `-P --format=%1|%[value]#|%[1|2]#|%[key]j|%[2]b-%[2]e/%[2]d|%[1]b; ${PAIR}`,
    PAIRS,
    'k|v|k|"k"|2-3/1|0;|w|w|""|5-6/1|;',
  ],
  [`-P --format=%g|%G|%[x|y]g|%[x|y]G; ${PAIR}`, PAIRS, '1|key:value|x|x:y;2|value|y|y;'],
  ['--format=%2%1%9 (\\w)=(\\w)', PAIRS, 'vk'],

  [
    '--format-begin=< --format-open=%,%m%f( --format=. --format-close=%m) --format-end=%m> owl',
    TWO,
    '<1a(...1),2c(.2)2>',
  ],
  ['--format-open=%f --format= owl', TWO, 'ac'],
  ['-h --format-open=[%f]%~ jay', TWO, '[b]\njay\n'],
  ['-c --format=%f=%m/%o; owl', TWO, 'a=2/2;b=0/0;c=1/1;'],
  ['-L --format=%f=%o owl', TWO, 'b=false'],

  ['-n --replace=<%m> owl', TWO, 'a:1:<1> <2>\na:2:<3>\nc:1:an <1>\n'],
  ['-hy --replace=%n an', TWO, 'owl owl\nowl\njay\n1 owl\n'],
  ['-o --replace=%2%1 (\\w)=(\\w)', PAIRS, 'vk\n'],
  ['--replace= owl', { a: 'an owl\r\n' }, 'an \r\n'],
  ['--replace=> ^', PAIRS, '>k=v\n>=w\n'],
  ['--replace=%M%~ owl', { a: 'owl\nowl\r\n' }, '1\n\n2\r\n\r\n'],
  ['-oC4 --replace=%{2}O owl', { a: 'an owl flew\n' }, 'an ow flew\n'],
  ['-yn --replace=_ red\\nowl', SPANNING, '1:x _ y\n3-z\n'],
  ['--color=always --replace=%o%o an', TWO, '‹1;35›c‹›‹36›:‹›‹1;31›anan‹› owl‹›\n'],
]);

for (const [option, message] of [
  ['--format=%D', /'%D' in --format is unknown; after % comes one of a A b B/],
  ['--format-end=%[x]!', /'%\[x\]!' in --format-end is unknown/],
  ['--replace=100%', /'%' in --replace is cut short; write %%/],
  ['--format=%[x', /lacks its closing \]/],
  ['--format=%{x}n', /width that is not a number/],
  ['--format=%{9999999}n', /width above 1000000/],
  ['--format=%[110000]U', /needs a code point/],
  ['--format=%[red]=', /unknown colour.*sl cx mt/],
]) {
  test(`${option} is refused`, async (t) => {
    await t.throwsAsync(render([option, 'owl'], TWO), { message });
  });
}

test('any format is filled in or refused with a message', async (t) => {
  const pieces = fc.constantFrom(...'%%%%%%[]{}|-+$=#019aAbdegGhjJlmnNoOuUvXyz~é', '%[1]', '%{2}', '%{-2}');
  const options = fc.constantFrom('--format', '--replace', '--format-open', '--format-end');
  const property = fc.asyncProperty(options, fc.array(pieces), fc.constantFrom('-n', '-c'), (option, format, mode) =>
    render([mode, `${option}=${format.join('')}`, '(o)(x)?wl\\n?'], TWO).then(
      (output) => !/undefined|NaN/.test(output),
      (error) => /the field/.test(error.message),
    ),
  );
  await t.notThrowsAsync(fc.assert(property, seeded(200)));
});
