import test from 'ava';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { DiskListing } from '../../build/walk/listings/disk-listing.js';
import { makeTree, testWith } from '../support/run.js';
import { globRules, walk } from '../support/walk.js';

const tree = makeTree({
  'b.txt': '1',
  'Z.c': '123',
  '.secret': '',
  'a/x.c': '12',
  'a/deep/y.md': '',
  'a/to-file': { link: '../b.txt' },
  'a/to-folder': { link: '../lib' },
  'a/up': { link: '..' },
  'a/broken': { link: 'nowhere' },
  'lib/z.C': '',
  'lib/all.tar.gz': '',
});
const LIB = 'lib/all.tar.gz lib/z.C';
const sort = (key, reversed = false) => ({ sort: { key, reversed } });

const CASES = [
  ['files come before folders, in byte order', {}, `Z.c b.txt a/x.c a/deep/y.md ${LIB}`],
  ['reversed names', sort('name', true), 'b.txt Z.c lib/z.C lib/all.tar.gz a/x.c a/deep/y.md'],
  ['by size', { ...sort('size'), maxDepth: 1, hidden: true }, '.secret b.txt Z.c'],
  ['by size, reversed', { ...sort('size', true), maxDepth: 1, hidden: true }, 'Z.c b.txt .secret'],
  ['roots keep their order', { roots: ['lib/', '-', 'b.txt', '.secret'] }, `${LIB} - b.txt .secret`],
  ['a dot is trimmed', { roots: ['.'], maxDepth: 1 }, 'Z.c b.txt'],
  ['a dot is kept', { roots: ['.'], maxDepth: 1, trimDot: false }, './Z.c ./b.txt'],
  ['a range of depths', { minDepth: 2, maxDepth: 2 }, `a/x.c ${LIB}`],
  ['folders are skipped', { roots: ['a', 'b.txt'], directories: 'skip' }, 'b.txt'],
  [
    'named links are followed',
    { roots: ['a/to-file', 'a/to-folder'] },
    'a/to-file a/to-folder/all.tar.gz a/to-folder/z.C',
  ],
  ['no link is followed', { roots: ['a/to-file', 'a/to-folder', 'b.txt'], follow: 'none' }, 'b.txt'],
  ['links to files', { roots: ['a'], follow: 'files' }, 'a/to-file a/x.c a/deep/y.md'],
  ['a loop is cut', { follow: 'all', globs: globRules('*.C') }, 'a/to-folder/z.C lib/z.C'],
  ['sizes', { minSize: 1, maxSize: 2 }, 'b.txt a/x.c'],
  ['an exclusion wins', { globs: globRules('^Z*,*.c') }, 'a/x.c'],
  ['an exclusion is taken back', { globs: globRules('^*.*,~^*.md') }, 'a/deep/y.md'],
  ['caseless globs', { globs: globRules('*.c', true) }, 'Z.c a/x.c lib/z.C'],
  ['globs apply to named files', { roots: ['b.txt', 'Z.c'], globs: globRules('*.c') }, 'Z.c'],
  ['a glob with a path', { globs: globRules('/a/*') }, 'a/x.c'],
  ['an included folder', { globs: globRules('a/') }, 'Z.c b.txt a/x.c'],
  ['the way to an included folder', { globs: globRules('a/deep/,*.md') }, 'a/deep/y.md'],
  ['a folder given by its path admits only its own files', { globs: globRules('/a/') }, 'a/x.c'],
  ['a folder at any depth', { globs: globRules('**/deep/') }, 'a/deep/y.md'],
  ['a folder and all below it', { globs: globRules('a/**/') }, 'a/x.c a/deep/y.md'],
  ['a file given by its path beside a folder', { globs: globRules('lib/,a/*.c') }, 'a/x.c'],
  ['an excluded folder', { globs: globRules('^a/') }, `Z.c b.txt ${LIB}`],
  ['a glob that spells a hidden name', { globs: globRules('.sec*') }, '.secret'],
  ['archives pass an include glob', { globs: globRules('*.md'), opensArchives: true }, 'a/deep/y.md lib/all.tar.gz'],
  ['a quoted glob', { roots: ['**/*.{c,txt}'] }, 'Z.c b.txt a/x.c'],
  ['a quoted glob yields no file twice', { roots: ['a/**/[dy]*'] }, 'a/deep/y.md'],
  ['a file system to keep to', { includeFileSystems: ['.'], roots: ['lib'] }, LIB],
  ['a file system to keep out of', { excludeFileSystems: ['.'] }, ''],
];

for (const [title, changes, expected] of CASES) {
  test(title, async (t) => {
    const { paths, warnings } = await walk(tree, changes);
    t.is(paths.join(' '), expected);
    t.deepEqual(warnings, []);
  });
}

for (const [cwd, root, globs, expected] of [
  ['', tree, 'a/*.c', 'a/x.c'],
  ['', `${tree}/a`, 'a/*.c', 'a/x.c'],
  ['', `${tree}/a/x.c`, 'a/*.c', 'a/x.c'],
  ['', tree, `${tree}/a/*.c`, 'a/x.c'],
  ['', tree, 'a/deep/', 'a/deep/y.md'],
  ['', tree, '^/a/,^lib/*', 'Z.c b.txt'],
  ['a', `${tree}/a`, '^**/a/**', 'a/x.c a/deep/y.md'],
  ['a', `${tree}/a`, '^**/deep/**', 'a/x.c'],
  ['lib', '../a', 'deep/*', 'a/deep/y.md'],
  ['lib', `${tree}/a`, 'deep/*', 'a/deep/y.md'],
  ['a', '../a/deep', 'deep/*', 'a/deep/y.md'],
]) {
  test(`the glob ${globs} under the root ${root}`.replaceAll(tree, '/top'), async (t) => {
    const { paths } = await walk(path.join(tree, cwd), { roots: [root], globs: globRules(globs) });
    t.is(paths.map((file) => path.relative(tree, path.resolve(tree, cwd, file))).join(' '), expected);
  });
}

test('links that lead out of the confining folder are skipped with a warning', async (t) => {
  const root = makeTree({
    'in/a': '',
    'in/near': { link: 'a' },
    'in/far': { link: '../inner/b' },
    'in/up': { link: '../inner' },
    'inner/b': '',
  });
  const confined = { follow: 'all', confineTo: path.join(root, 'in') };
  const { paths, warnings } = await walk(confined.confineTo, confined);
  t.deepEqual(paths, ['a', 'near']);
  t.deepEqual(
    warnings.map((warning) => warning.split(':')[0]),
    ['far', 'up'],
  );
  t.deepEqual((await walk(confined.confineTo, { ...confined, roots: ['far', 'up'] })).paths, ['far', 'up/b']);
});

for (const inode of [0, 2 ** 60]) {
  test(`files that all have the inode number ${inode} are told apart, and a loop is cut`, async (t) => {
    class SameInodeListing extends DiskListing {
      stat(file) {
        return Object.assign(super.stat(file), { ino: inode });
      }
    }
    const changes = { follow: 'all', outputFile: { device: fs.statSync(tree).dev, inode } };
    const { paths } = await walk(tree, changes, undefined, new SameInodeListing(tree));
    t.deepEqual(paths, (await walk(tree, { follow: 'all' })).paths);
  });
}

test('a file named - is not standard input', async (t) => {
  const { files } = await walk(makeTree({ '-': '' }), { roots: ['', '-'] });
  t.deepEqual(
    files.map((file) => file.kind === 'stdin'),
    [false, true],
  );
});

test('a quoted glob with many wildcards or groups does not take exponential time', async (t) => {
  const [name, deep] = ['a'.repeat(200), `${'a/'.repeat(50)}f`];
  const root = makeTree({ [name]: '', [deep]: '' });
  const globs = [
    ['*a'.repeat(40), name],
    ['+(a|aa)?', name],
    ['*(*(a))'.repeat(3), name],
    ['?(a)'.repeat(60) + 'a'.repeat(150), name],
    [`${'**/a/'.repeat(25)}f`, deep],
  ];
  for (const [glob, found] of globs) {
    t.true((await walk(root, { roots: [glob] })).paths.includes(found), glob);
    t.deepEqual((await walk(root, { roots: [`${glob}b`] })).paths, [], glob);
  }
  await t.throwsAsync(walk(root, { roots: ['{a,b}'.repeat(40)] }), { message: /more than 4096 globs/ });
});

test('a quoted glob means the same however many wildcards it has', async (t) => {
  const root = makeTree({ 'ab/cd/ef': '', 'ab/.cd/ef': '', 'ab/cd/.ef': '', '{x,y}/cd/ef': '', 'x/cd/ef': '' });
  const found = async (glob) => (await walk(root, { roots: [glob], maxDepth: 1 })).paths.join(' ');
  for (const [few, many, expected] of [
    ['a*/**/*f', '*a*/**/*f*', 'ab/cd/ef'],
    ['./a*/.c*/ef', './*a*/.*c*/ef', 'ab/.cd/ef'],
    ['a*/**/.e*', '*a*/**/.*e*', 'ab/cd/.ef'],
    ['{x,y}/*/ef', '{x,y}/*c*/*e*', 'x/cd/ef {x,y}/cd/ef'],
    [`${root}/a*/c*`, `${root}/*a*/*c*`, `${root}/ab/cd/ef`],
  ]) {
    t.deepEqual([await found(few), await found(many)], [expected, expected]);
  }
});

test('faults with roots are named, and the walk goes on', async (t) => {
  const { paths, warnings } = await walk(tree, { roots: ['gone', '*.no', 'a', 'Z.c'], directories: 'warn' });
  t.deepEqual(paths, ['Z.c']);
  t.deepEqual(warnings, ['gone: No such file or directory', '*.no: No such file or directory', 'a: Is a directory']);
});

test('a name wins over the glob that it looks like', async (t) => {
  t.deepEqual((await walk(makeTree({ '[x].c': '', 'x.c': '' }), { roots: ['[x].c'] })).paths, ['[x].c']);
});

test('first bytes decide for the files that no glob includes', async (t) => {
  const { files } = await walk(tree, { maxDepth: 1, selectsByMagic: true, globs: globRules('*.c') });
  t.deepEqual(
    files.map((file) => file.needsMagic),
    [false, true],
  );
});

test('the output file is left out under every name', async (t) => {
  const root = makeTree({ in: '', out: '' });
  fs.linkSync(path.join(root, 'out'), path.join(root, 'twin'));
  const { dev, ino } = fs.statSync(path.join(root, 'out'));
  t.deepEqual((await walk(root, { roots: ['', 'out'], outputFile: { device: dev, inode: ino } })).paths, ['in']);
});

test('sorting by time of change', async (t) => {
  const root = makeTree({ new: '', old: '' });
  fs.utimesSync(path.join(root, 'old'), 1, 1);
  t.deepEqual((await walk(root, sort('changed'))).paths, ['old', 'new']);
});

test('a folder that vanishes is named', async (t) => {
  const root = makeTree({ first: '', 'gone/x': '', 'stays/y': '' });
  const remove = () => fs.rmSync(path.join(root, 'gone'), { recursive: true, force: true });
  const { paths, warnings } = await walk(root, {}, remove);
  t.deepEqual(paths, ['first', 'stays/y']);
  t.deepEqual(warnings, ['gone: No such file or directory']);
});

test('names beyond the basic plane sort by their bytes', async (t) => {
  t.deepEqual((await walk(makeTree({ '😀': '', ｚ: '', é: '' }))).paths, ['é', 'ｚ', '😀']);
});

const testOnLinux = process.platform === 'linux' ? test : test.skip;

testOnLinux('folders 1,000 deep', async (t) => {
  const file = `${'d/'.repeat(1000)}leaf`;
  t.deepEqual((await walk(makeTree({ [file]: '' }), { ignoreFiles: ['.gitignore'], follow: 'all' })).paths, [file]);
});

testOnLinux('names that are not UTF-8 keep their bytes', async (t) => {
  const root = makeTree({ '\ufffd': '' });
  fs.mkdirSync(Buffer.from(`${root}/d\xff`, 'latin1'));
  fs.writeFileSync(Buffer.from(`${root}/d\xff/\xe9`, 'latin1'), 'x');
  t.deepEqual((await walk(root)).paths, ['\ufffd', 'd\udcff/\udce9']);
  t.deepEqual((await walk(root, { minSize: 1 })).paths, ['d\udcff/\udce9']);
});

testOnLinux('a quoted glob finds its way through any name', async (t) => {
  const folders = ['!a', '(auth)', 'auth', 'c (1)', 'n\nl', 'x|y', '😀\u{10000}'];
  const root = makeTree({ ...Object.fromEntries(folders.map((name) => [`${name}/f`, ''])), to: { link: 'auth' } });
  fs.mkdirSync(Buffer.from(`${root}/d\xff`, 'latin1'));
  fs.writeFileSync(Buffer.from(`${root}/d\xff/f`, 'latin1'), '');
  const found = async (glob) => (await walk(root, { roots: [glob] })).paths.map((file) => file.slice(0, -2));
  const all = folders.toSpliced(4, 0, 'd\udcff');
  for (const name of all) t.deepEqual(await found(`${name}/*`), [name]);
  t.deepEqual(await found('**/f'), all);
  t.deepEqual(await found('**/(auth)/f'), ['(auth)']);
  t.deepEqual(await found('t*/f'), ['to']);
  for (const glob of ['(auth|no)/*', '@(auth)/*', '!(*[!a-z]*|to)/*']) t.deepEqual(await found(glob), ['auth']);
});

testOnLinux('files that the kernel makes up are read as streams', async (t) => {
  const { files } = await walk(tree, { roots: ['/proc/self/status', 'b.txt'] });
  t.deepEqual(
    files.map((file) => file.kind === 'stream'),
    [true, false],
  );
});

testWith('mkfifo')('a FIFO is read only on request', async (t) => {
  const root = makeTree();
  execFileSync('mkfifo', ['pipe', '.gitignore'], { cwd: root });
  t.deepEqual((await walk(root, { ignoreFiles: ['.gitignore'] })).paths, []);
  t.deepEqual((await walk(root, { roots: ['pipe'], devices: 'none' })).paths, []);
  t.like((await walk(root, { roots: ['pipe'] })).files, [{ path: 'pipe', kind: 'stream' }]);
  t.like((await walk(root, { devices: 'all' })).files, [{ path: 'pipe', kind: 'stream' }]);
});

test('progress takes roots, and folders side by side, to be of one size', async (t) => {
  const seen = [];
  await walk(tree, { roots: ['b.txt', ''] }, ({ path }, walker) => seen.push(`${path} ${walker.progress}`));
  t.is(seen.join(', '), 'b.txt 0.5, Z.c 0.5, b.txt 0.5, a/x.c 0.5, a/deep/y.md 0.75, lib/all.tar.gz 1, lib/z.C 1');
});
