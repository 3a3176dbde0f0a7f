import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { makeTree, testWith } from '../support/run.js';
import { chosen, chosenBy, emptyFiles } from '../support/walk.js';

const tree = makeTree(
  emptyFiles(['[x].c', 'x.c', '😀.h', 'ab/cd/ef', 'ab/.cd/ef', 'ab/cd/.ef', 'ab/g', '{x,y}/cd/ef', 'x/cd/ef']),
);

for (const [glob, expected] of [
  ['**/*.{c,h}', '[x].c x.c 😀.h'],
  ['[x].c', '[x].c'],
  ['?.h', '😀.h'],
  ['ab/**', 'ab/g ab/cd/ef'],
  ['a*/**/*f', 'ab/cd/ef'],
  ['*a*/**/*f*', 'ab/cd/ef'],
  ['./a*/.c*/ef', 'ab/.cd/ef'],
  ['*a*/**/.*e*', 'ab/cd/.ef'],
  ['**/ab/**/.cd/**/ef', 'ab/.cd/ef'],
  ['{x,y}/*/ef', 'x/cd/ef {x,y}/cd/ef'],
  ['a*/', 'ab/g'],
  ['a*/../x.?', 'ab/../x.c'],
  ['ab/*/../?', 'ab/cd/../g'],
  ['@(ab|x)/!(g)/ef', 'ab/cd/ef x/cd/ef'],
]) {
  test(`the operand ${glob}`, async (t) => t.is(await chosen(['ugrep', glob], tree), expected));
}

for (const [options, expected] of [
  ['--exclude-dir=cd **/*f', '**/*f: No such file or directory'],
  ['--exclude-dir=ab */./cd/ef', 'x/./cd/ef {x,y}/./cd/ef'],
  ['--exclude-dir=ab/cd */*/ef', 'x/cd/ef {x,y}/cd/ef'],
  ['--exclude-dir=/ab/cd ab/**', 'ab/g'],
  ['--exclude-dir=ab ab/c*/ef', 'ab/cd/ef'],
]) {
  test(`no wildcard leads into an excluded folder: ${options}`, async (t) =>
    t.is(await chosen(`ugrep ${options}`, tree), expected));
}

test('brackets are plain in the name of a folder that exists', async (t) => {
  const root = makeTree(emptyFiles(['app/[id]/p.ts', 'app/i/p.ts', 'app/i/sub/q.ts']));
  t.regex(await chosen('ugrep app/[id]/sub/*.ts', root), /No such file/);
  t.is(await chosen('ugrep app/[id]/*.ts', root), 'app/[id]/p.ts');
  t.is(await chosen('ugrep app/[ij]/*.ts', root), 'app/i/p.ts');
});

test('an absolute operand', async (t) => {
  t.is(await chosen(['ugrep', path.join(tree, 'a*/c*')], tree), `${tree.replaceAll(path.sep, '/')}/ab/cd/ef`);
});

test('many wildcards or groups do not take exponential time', async (t) => {
  const [name, deep] = ['a'.repeat(200), `${'a/'.repeat(50)}f`];
  const root = makeTree({ [name]: '', [deep]: '' });
  for (const [glob, found] of [
    ['*a'.repeat(40), name],
    ['+(a|aa)?', name],
    ['*(*(a))'.repeat(3), name],
    ['?(a)'.repeat(60) + 'a'.repeat(150), name],
    [`${'**/a/'.repeat(25)}f`, deep],
  ]) {
    t.true((await chosenBy(['ugrep', glob], root)).paths.includes(found), glob);
    t.deepEqual((await chosenBy(['ugrep', `${glob}b`], root)).paths, [], glob);
  }
  t.regex(await chosen(['ugrep', '{a,b}'.repeat(40)], root), /more than 4096 globs/);
});

testWith('linux')('a glob finds its way through any name', async (t) => {
  const folders = ['!a', '"q"', '(auth)', 'auth', 'c (1)', 'n\nl', 'x|y', '😀\u{10000}'];
  const root = makeTree({ ...emptyFiles(folders.map((name) => `${name}/f`)), to: { link: 'auth' } });
  fs.mkdirSync(Buffer.from(`${root}/d\xff`, 'latin1'));
  fs.writeFileSync(Buffer.from(`${root}/d\xff/f`, 'latin1'), '');
  const found = async (glob) => (await chosenBy(['ugrep', glob], root)).paths.map((file) => file.slice(0, -2));
  const all = folders.toSpliced(5, 0, 'd\udcff');
  for (const name of all) t.deepEqual([await found(`${name}/*`), await found(`${name}*/f`)], [[name], [name]]);
  t.deepEqual(await found('**/f'), all);
  t.deepEqual(await found('**/(auth)/f'), ['(auth)']);
  t.deepEqual(await found('t*/f'), ['to']);
  for (const glob of ['(auth|no)/*', '@(auth)/*', '!(*[!a-z]*|to)/*']) t.deepEqual(await found(glob), ['auth']);
});
