import test from 'ava';
import { expandBraces, splitGlobList } from '../../build/glob/braces.js';
import { makeTree } from '../support/run.js';
import { chosen } from '../support/walk.js';

for (const [glob, expected] of [
  ['*.{c,h}', '*.c *.h'],
  ['{a,b{c,d}}e', 'ae bce bde'],
  ['{a,b}{1,}', 'a1 a b1 b'],
  ['{{a,b}}', '{a} {b}'],
  ['{a{b,c}', '{ab {ac'],
  ['{a\\,b,[,}]}', 'a\\,b [,}]'],
  ['{a} {} \\{a,b}', '{a} {} \\{a,b}'],
  ['{08..10}', '08 09 10'],
  ['{e..a..2}', 'e c a'],
]) {
  test(`the braces in ${glob}`, (t) => t.is(expandBraces(glob).join(' '), expected));
}

test('too many expansions are refused', (t) => {
  for (const glob of ['{a,b}'.repeat(13), '{1..99999999999}']) t.throws(() => expandBraces(glob), { message: /4096/ });
});

test('a list is split only at free commas', (t) => {
  t.deepEqual(splitGlobList('{a,{b,c},d},[,],e\\,f,,{g,h'), ['{a,{b,c},d}', '[,]', 'e\\,f', '{g', 'h']);
});

const cwd = makeTree({ 'a.c': 'x', 'b.c': 'x', '{a,b}.c': 'x', 'd/e.h': 'x', '.gitignore': '{a,b}.c' });

for (const [line, expected] of [
  ['ugrep -g {a,b}.c', 'a.c b.c {a,b}.c'],
  ['ugrep --exclude={d/,a*}', 'b.c {a,b}.c'],
  ['ugrep --exclude-dir={d,e} --exclude=?.c', '{a,b}.c'],
  ['ugrep --ignore-files', 'a.c b.c d/e.h'],
  ['grep --include={a,b}.c', '{a,b}.c'],
]) {
  test(line, async (t) => t.is(await chosen(`${line} -r`, cwd), expected));
}
