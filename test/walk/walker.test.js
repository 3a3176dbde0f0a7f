import test from 'ava';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { IS_WINDOWS, makeTree, run, testWith } from '../support/run.js';
import { chosen, chosenBy, emptyFiles } from '../support/walk.js';

const FILES = {
  ...emptyFiles(['.secret', 'a/deep/y.md', 'lib/z.C', 'lib/all.tar.gz']),
  'b.txt': '1',
  'Z.c': '123',
  'a/x.c': '12',
  skips: '*.*\n!*.md\n',
};
const tree = makeTree(FILES);
const LIB = 'lib/all.tar.gz lib/z.C';
/** What `*.c` matches in `lib`. */
const CASELESS = IS_WINDOWS ? ' lib/z.C' : '';

for (const [title, options, expected] of [
  ['files come before folders, in byte order', '', `Z.c b.txt skips a/x.c a/deep/y.md ${LIB}`],
  ['reversed names', '--sort=rname', 'skips b.txt Z.c lib/z.C lib/all.tar.gz a/x.c a/deep/y.md'],
  ['by size', '--sort=size -1 --hidden', '.secret b.txt Z.c skips'],
  ['by size, reversed', '--sort=rsize -1 --hidden', 'skips Z.c b.txt .secret'],
  ['operands keep their order', 'lib/ b.txt .secret', `${LIB} b.txt .secret`],
  ['a dot is trimmed', '.', 'Z.c b.txt skips'],
  ['a range of depths', '--depth=2,2', `a/x.c ${LIB}`],
  ['folders are skipped', '-dskip a b.txt', 'b.txt'],
  ['sizes', '--min-size=1 --max-size=2', 'b.txt a/x.c'],
  ['an exclusion wins', '-g ^Z*,*.c', 'a/x.c'],
  ['an exclusion is taken back', '--exclude-from=skips', 'skips a/deep/y.md'],
  ['case', '-g *.c', `Z.c a/x.c${CASELESS}`],
  ['caseless globs', '--iglob=*.c', 'Z.c a/x.c lib/z.C'],
  ['globs apply to named files', '-g *.c b.txt Z.c', 'Z.c'],
  ['a glob with a path', '-g /a/*', 'a/x.c'],
  ['a glob with a path from a dot', '-g ./a/*', 'a/x.c'],
  ['an included folder', '-g a/', 'Z.c b.txt skips a/x.c'],
  ['the way to an included folder', '-g a/deep/,*.md', 'a/deep/y.md'],
  ['a folder given by its path admits only its own files', '-g /a/', 'a/x.c'],
  ['a folder at any depth', '-g **/deep/', 'a/deep/y.md'],
  ['a folder and all below it', '-g a/**/', 'a/x.c a/deep/y.md'],
  ['a file given by its path beside a folder', '-g lib/,a/*.c', 'a/x.c'],
  ['an excluded folder', '-g ^a/', `Z.c b.txt skips ${LIB}`],
  ['an exclusion with no wildcard is for folders too', '-g !{lib,skips},!a/deep', 'Z.c b.txt a/x.c'],
  ['an exclusion with a wildcard is for files', '-g !li?,!*.*', 'skips'],
  ['an operand can be excluded by its path', '--exclude-dir=a/deep a/deep/ lib', LIB],
  ['an operand is not among its own subfolders', '-r --exclude-dir=a/* --exclude-dir=/*e* a', 'a/x.c'],
  ['a glob that holds a hidden name', '-g .sec*', '.secret'],
  ['a file system to keep to', '--include-fs=. lib', LIB],
  ['a file system to keep out of', '--exclude-fs=.', ''],
  [
    'faults are named',
    '-dread gone *.no a Z.c',
    'Z.c gone: No such file or directory *.no: No such file or directory a: Is a directory',
  ],
]) {
  test(title, async (t) => t.is(await chosen(`ugrep ${options}`, tree), expected));
}

for (const [cwd, root, globs, expected] of [
  ['', tree, 'a/*.c', 'a/x.c'],
  ['', `${tree}/a`, 'a/*.c', 'a/x.c'],
  ['', `${tree}/a/x.c`, 'a/*.c', 'a/x.c'],
  ['', tree, `${tree}/a/*.c`, 'a/x.c'],
  ['', tree, 'a/deep/', 'a/deep/y.md'],
  ['', tree, '^/a/,^lib/*', 'Z.c b.txt skips'],
  ['', 'a', `^${tree}/a/deep/`, 'a/x.c'],
  ['', 'a', `^${tree}/**/*.md`, 'a/x.c'],
  ['', '.', `${tree}/a/*.c`, 'a/x.c'],
  ['lib', '../a', `^${tree}/a/x.c`, 'a/deep/y.md'],
  ['a', '.', '^../a/deep/', 'a/x.c'],
  ['lib', `${tree}/a`, '^../a/deep/', 'a/x.c'],
  ['a', '.', '^./../a/deep/./', 'a/x.c'],
  ['', 'a', 'deep/*', 'a/deep/y.md'],
  ['', './a/', '^/deep/', 'a/x.c'],
  ['a', `${tree}/a`, '^**/a/**', 'a/x.c a/deep/y.md'],
  ['a', `${tree}/a`, '^**/deep/**', 'a/x.c'],
  ['lib', '../a', 'deep/*', 'a/deep/y.md'],
  ['lib', `${tree}/a`, 'deep/*', 'a/deep/y.md'],
  ['a', '../a/deep', 'deep/*', 'a/deep/y.md'],
]) {
  test(`the glob ${globs} under the operand ${root} in /${cwd}`.replaceAll(tree, '/top'), async (t) => {
    const { paths } = await chosenBy(['ugrep', '-r', '-g', globs, root], path.join(tree, cwd));
    const fromTop = paths.map((file) => path.relative(tree, path.resolve(tree, cwd, file)).replaceAll(path.sep, '/'));
    t.is(fromTop.join(' '), expected);
  });
}

test('brackets are plain in a whole path that exists', async (t) => {
  const root = makeTree(emptyFiles(['[id]/p', 'i/q']));
  t.is(await chosen(['ugrep', '-r', `--exclude-dir=${root}/[id]`], root), 'i/q');
});

testWith('symlinks')('a whole path may lead through a link in the tree', async (t) => {
  const root = makeTree({ 'gen/f': '', to: { link: 'gen' } });
  t.is(await chosen(['ugrep', '-R', `--exclude=${root}/to/*`], root), 'gen/f');
});

test('a whole path in a config holds in a subfolder too', (t) => {
  const root = makeTree({
    '.git/HEAD': 'ref: refs/heads/main\n',
    '.git/objects/': '',
    '.git/refs/': '',
    'a/f': 'x',
    'a/gen/g': 'x',
  });
  fs.writeFileSync(path.join(root, '.ugrep'), `exclude-dir=${path.join(root, 'a/gen')}\n`);
  t.is(run('ug', ['-rl', 'x'], { cwd: path.join(root, 'a') }).stdout, 'f\n');
});

test('a leading slash is an anchor where the working directory has such a path', async (t) => {
  const root = makeTree({ 'gen/f': '' });
  const inner = `${root.slice(path.parse(root).root.length).replaceAll(path.sep, '/')}/gen`;
  fs.cpSync(path.join(root, 'gen'), path.join(root, inner), { recursive: true });
  t.is(await chosen(['ugrep', '-r', '--exclude-dir=/' + inner], root), 'gen/f');
});

for (const [options, expected] of [
  ['a/to-file a/to-folder', 'a/to-file a/to-folder/all.tar.gz a/to-folder/z.C'],
  ['-p a/to-file a/to-folder b.txt', 'b.txt'],
  ['-rS a', 'a/to-file a/x.c a/deep/y.md'],
  ['-R -g z.*', 'a/to-folder/z.C lib/z.C'],
]) {
  testWith('symlinks')(`links under ${options}`, async (t) => {
    const targets = { 'a/to-file': '../b.txt', 'a/to-folder': '../lib', 'a/up': '..', 'a/broken': 'nowhere' };
    const root = makeTree(FILES);
    for (const [link, target] of Object.entries(targets)) fs.symlinkSync(target, path.join(root, link));
    t.is(await chosen(`ugrep ${options}`, root), expected);
  });
}

test('under the operand ., a name that starts with a dash keeps its ./', async (t) => {
  const root = makeTree({ ...emptyFiles(['-', '-d/a', '-d/b', 'c', 'e/-f']), '.gitignore': '/-d/b' });
  t.is(await chosen('ugrep -r --ignore-files .', root), './- c ./-d/a e/-f');
});

test('a file named - is not standard input', (t) => {
  t.is(run('ugrep', ['-rh', 'x'], { files: { '-': 'x file\n' }, input: 'x input\n' }).stdout, 'x file\n');
});

test('sorting by time of change', async (t) => {
  const root = makeTree({ new: '', old: '' });
  fs.utimesSync(path.join(root, 'old'), 1, 1);
  t.is(await chosen('ugrep --sort=changed', root), 'old new');
});

test('names beyond the basic plane sort by their bytes', async (t) => {
  t.is(await chosen('ugrep', makeTree(emptyFiles(['😀', 'ｚ', 'ø']))), 'ø ｚ 😀');
});

testWith('linux')('folders 1,000 deep', async (t) => {
  const file = `${'d/'.repeat(1000)}leaf`;
  t.is(await chosen('ugrep -R --ignore-files', makeTree({ [file]: '' })), file);
});

testWith('linux')('names that are not UTF-8 keep their bytes', async (t) => {
  const root = makeTree({ '\ufffd': '' });
  fs.mkdirSync(Buffer.from(`${root}/d\xff`, 'latin1'));
  fs.writeFileSync(Buffer.from(`${root}/d\xff/\xe9`, 'latin1'), 'x');
  t.is(await chosen('ugrep', root), '\ufffd d\udcff/\udce9');
  t.is(await chosen('ugrep --min-size=1', root), 'd\udcff/\udce9');
});

testWith('linux')('a file that the kernel makes up is read to its end', (t) => {
  t.regex(run('ugrep', ['-c', '', '/proc/self/smaps']).stdout, /^\d{4,}\n$/);
});

testWith('posix')('a FIFO is passed over', async (t) => {
  const root = makeTree();
  execFileSync('mkfifo', ['pipe', '.gitignore'], { cwd: root });
  t.is(await chosen('ugrep --ignore-files', root), '');
  t.is(await chosen('ugrep -Dskip pipe', root), '');
});

for (const [line, expected] of [
  [String.raw`ugrep -r --exclude-dir=a\deep .\a\ lib\z.C`, './a/x.c lib/z.C'],
  [String.raw`ugrep -g A\DEEP\,*.MD`, 'a/deep/y.md'],
  [String.raw`ugrep A\*\*.MD`, 'A/deep/y.md'],
  ['ugrep -tc -g [z].*', 'Z.c a/x.c lib/z.C'],
  [String.raw`rg --sort=path -g A\*.C a`, 'a/x.c'],
  ['rg -tmd', 'a/deep/y.md'],
  [String.raw`grep --exclude=z.c *.c a\*.c`, 'a/x.c'],
]) {
  testWith('windows')(`on Windows: ${line}`, async (t) => t.is(await chosen(line, tree), expected));
}

testWith('windows')('a drive alone is its working directory, not its top', (t) => {
  const drive = tree.slice(0, 2);
  t.is(run('ugrep', ['-l', '123', drive], { cwd: tree }).stdout, `${drive}Z.c\n`);
});
