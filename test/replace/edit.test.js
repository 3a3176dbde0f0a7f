// --diff and --write, run in this process.
import ava from 'ava';
import iconv from 'iconv-lite';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { pack } from 'tar-stream';
import { runInProcess } from '../support/in-process.js';
import { cleanEnvironment, makeTree, native, run, testWith } from '../support/run.js';

// Each write listens for signals, and Node warns when many do at once.
const test = ava.serial;

async function ugrep(cwd, ...args) {
  const result = await runInProcess('ugrep', args, { cwd, encoding: 'buffer' });
  return { ...result, stderr: result.stderr.toString() };
}

const FILTER = `--filter=log:"${process.execPath}" -p "'x'"`;
const read = (cwd, name) => fs.readFileSync(path.join(cwd, name));
const bytes = (latin1) => Buffer.from(latin1, 'latin1');
const stored = (encoding, addBOM) => (text) => iconv.encode(text, encoding, { addBOM });
const inEncoding = (encode, ...flags) => [
  [...flags, 'cat', '--replace=chÔ'],
  encode('é cat\r\nxé\ncat é'),
  encode('é chÔ\r\nxé\nchÔ é'),
];

/** Arguments, and a file before and after. */
const EDITS = {
  'every match': [['cat', '--replace=dog'], 'cat cat\nno\ncat', 'dog dog\nno\ndog'],
  groups: [['-P', '(\\w+)=(\\w+)', '--replace=%2=%1'], 'a=b c=d\n', 'b=a d=c\n'],
  'line numbers': [['x', '--replace=%n'], 'x\n\nx\n', '1\n\n3\n'],
  'an empty format': [['-w', 'a', '--replace='], 'a ab\n', ' ab\n'],
  'a match over lines': [['a\\nb', '--replace=c'], '1a\nb a\nb\n', '1c c\n'],
  'whole lines': [['x\\n', '--replace='], 'x\nx\ny\nx\n', 'y\n'],
  'empty matches': [['-Y', '^', '--replace=> '], 'a\n\nb', '> a\n> \n> b'],
  'the start of a file': [['\\A', '--replace=top%~'], 'a\r\nb\r\n', 'top\r\na\r\nb\r\n'],
  'the start of an empty file': [['\\A', '--replace=top%~'], '', 'top\n'],
  'the start of a file with a mark': [['-P', '\\A', '--replace=top'], '\ufeffa\n', '\ufefftopa\n'],
  'the start of a file, or an empty line': [['-P', '\\Aa|^$', '--replace=x'], 'a\n\nb\n', 'x\nx\nb\n'],
  'the end of a file': [['\\z', '--replace=end%~'], 'a\nb\n', 'a\nb\nend\n'],
  'the end of a CRLF file': [['\\z', '--replace=end%~'], 'a\r\n', 'a\r\nend\r\n'],
  'the end of an open last line': [['-P', '\\z', '--replace=%~'], 'a\nb', 'a\nb\n'],
  'blanks at the end of a file': [['[ \\n]*\\z', '--replace=%~'], 'a \n\n \n', 'a\n'],
  'a replacement longer than any buffer': [['x+', '--replace=%o%o%o'], 'x'.repeat(200_000), 'x'.repeat(600_000)],
  '-m and -K': [['-m1', '-K2,', 'a', '--replace=b'], 'a\na a\na\n', 'a\nb b\na\n'],
  'a file longer than a chunk': [['a+', '--replace=b'], 'aaa.\n'.repeat(60_000), 'b.\n'.repeat(60_000)],
  'options for display': [['-noC2', '--color=always', '--json', 'a', '--replace=b'], '1\na!\n', '1\nb!\n'],
  'CRLF under .*': [['a.*', '--replace=[%o]'], 'ab\r\nac\n', '[ab]\r\n[ac]\n'],
  'CRLF under \\s+$': [['\\s+$', '--replace='], 'a \r\nb\r\n', 'a\r\nb\r\n'],
  'CRLF under $': [['-Y', '$', '--replace=;'], 'a\r\nb\n', 'a;\r\nb;\n'],
  'CRLF under a Perl $': [['-PY', '$', '--replace=;'], 'a\r\nb\n', 'a;\r\nb;\n'],
  'a CR that is asked for': [['\\r', '--replace='], 'a\r\nb\r\n', 'a\nb\n'],
  'a new line in CRLF text': [[',', '--replace=%~'], 'a,b\r\nc,d\n', 'a\r\nb\r\nc\nd\n'],
  'UTF-8 with a mark': inEncoding(stored('utf8', true)),
  'UTF-16LE with a mark': inEncoding(stored('utf16le', true)),
  'UTF-16BE without a mark': inEncoding(stored('utf16be', false)),
  'UTF-32LE with a mark': inEncoding(stored('utf32le', true)),
  'guessed Western text': [
    ['cat', '--replace=dog'],
    bytes('caf\xe9 cat\r\n\x93cat\x94\n'),
    bytes('caf\xe9 dog\r\n\x93dog\x94\n'),
  ],
  CP850: inEncoding(stored('cp850'), '--encoding=CP850'),
  Shift_JIS: [
    ['--encoding=Shift_JIS', '猫', '--replace=犬a'],
    stored('sjis')('表猫ｱ猫\n'),
    stored('sjis')('表犬aｱ犬a\n'),
  ],
  EBCDIC: [['--encoding=EBCDIC', 'b', '--replace=A'], bytes('\x81\x82\x25'), bytes('\x81\xc1\x25')],
  'a lone surrogate': [
    ['b', '--replace=c'],
    Buffer.from('\ufeffa\ud800 😀b', 'utf16le'),
    Buffer.from('\ufeffa\ud800 😀c', 'utf16le'),
  ],
  'a stray byte in UTF-8': [['a', '--replace=bc'], bytes('\xc3\xa9\xff a\n'), bytes('\xc3\xa9\xff bc\n')],
  'lines in two encodings': [
    ['a', '--replace=bc'],
    bytes('\xe9\xe9\x81\xe9 a\n\xc3\xa9 a\n'),
    bytes('\xe9\xe9\x81\xe9 bc\n\xc3\xa9 bc\n'),
  ],
};

for (const [title, [args, before, after]] of Object.entries(EDITS)) {
  test(`--write: ${title}`, async (t) => {
    const cwd = makeTree({ f: before });
    t.like(await ugrep(cwd, '--write', ...args, 'f'), { status: 0, stdout: Buffer.alloc(0) });
    t.is(read(cwd, 'f').toString('latin1'), Buffer.from(after).toString('latin1'));
    t.deepEqual(fs.readdirSync(cwd), ['f']);
  });
}

testWith('git')('git applies each --diff with the same result, whatever the name', async (t) => {
  const oddNames = ['a b', 'é', 'sub dir/-x'];
  if (process.platform !== 'win32') oddNames.push('tab\t', 'new\nline', 'q"\\', 'end ');
  const cases = Object.values(EDITS).map((edit, index) => [oddNames[index] ?? `f${index}`, ...edit]);
  const cwd = makeTree(Object.fromEntries(cases.map(([name, , before]) => [name, before])));
  const diffs = [];
  for (const [name, args, before] of cases) {
    diffs.push((await ugrep(cwd, '--diff', ...args, '--color=never', '--', name)).stdout);
    t.deepEqual(read(cwd, name), Buffer.from(before));
  }
  execFileSync('git', ['-c', 'core.autocrlf=false', 'apply', '--whitespace=nowarn'], {
    cwd,
    input: Buffer.concat(diffs),
    env: cleanEnvironment(),
  });
  for (const [name, , , after] of cases) t.deepEqual(read(cwd, name), Buffer.from(after), name);
});

test('--write reports what it did, and leaves other files untouched', async (t) => {
  const cwd = makeTree({ a: 'x x\n', 'sub/b': 'x\n', none: 'z\n', same: 'y\n' });
  const identities = () => ['none', 'same'].map((name) => fs.statSync(path.join(cwd, name)).mtimeMs);
  const before = identities();
  t.like(await ugrep(cwd, '-r', '--sort', '[xy]', '--replace=y', '--write'), {
    status: 0,
    stderr: native('ugrep: a: 2 replacements\nugrep: sub/b: 1 replacement\nugrep: 3 replacements in 2 files\n'),
  });
  t.deepEqual(identities(), before);
  t.like(await ugrep(cwd, '-r', 'x', '--replace=y', '--write'), {
    status: 1,
    stderr: 'ugrep: 0 replacements in 0 files\n',
  });
});

test('-q hides the report, and still changes every file', async (t) => {
  const cwd = makeTree({ a: 'x', b: 'x' });
  t.like(await ugrep(cwd, '-rq', 'x', '--replace=y', '--write'), { status: 0, stderr: '' });
  t.is(`${read(cwd, 'a')}${read(cwd, 'b')}`, 'yy');
});

testWith('posix')('mode and owner stay', (t) => {
  const file = path.join(makeTree({ f: 'x\n' }), 'f');
  if (process.getuid() === 0) fs.chownSync(file, 1234, 2345);
  fs.chmodSync(file, 0o4751);
  const { mode, uid, gid } = fs.statSync(file);
  run('ugrep', ['x', '--replace=y', '--write', file]);
  t.like(fs.statSync(file), { mode, uid, gid });
  t.is(fs.readFileSync(file, 'utf8'), 'y\n');
});

testWith('symlinks')('a link stays a link, and a file with several names is changed once', async (t) => {
  const cwd = makeTree({ 'real/f': 'x\n', link: { link: 'real/f' } });
  const args = ['x', '--replace=xx', 'link', 'real/f', 'real/../link'];
  t.is(`${(await ugrep(cwd, '--diff', ...args)).stdout}`, '--- a/real/f\n+++ b/real/f\n@@ -1 +1 @@\n-x\n+xx\n');
  await ugrep(cwd, '--write', ...args);
  t.is(fs.readlinkSync(path.join(cwd, 'link')), 'real/f');
  t.is(`${read(cwd, 'real/f')}`, 'xx\n');
});

async function tarOf(text) {
  const archive = pack();
  archive.entry({ name: 'member' }, text);
  archive.finalize();
  const chunks = [];
  for await (const chunk of archive) chunks.push(chunk);
  return Buffer.concat(chunks);
}

for (const [title, name, content, flags, message] of [
  ['a binary file', 'f', 'x\0\x01', [], 'it is binary'],
  ['a binary file under -a', 'f', 'x\0\x01', ['-a'], 'it is binary'],
  ['a NUL far into a file', 'f', `x${'\n'.repeat(100_000)}\0`, [], 'it is binary'],
  ['an archive member', 'f.tar', await tarOf('x\n'), ['-z'], 'it is inside an archive'],
  ['a compressed file', 'f.gz', gzipSync('x\n'), ['-z'], 'it was decompressed or filtered'],
  ['filtered input', 'f.log', 'x\n', [FILTER], 'it was decompressed or filtered'],
  [
    'what Windows-1252 lacks',
    'f',
    bytes('\xe9 x\n'),
    ['--encoding=CP1252'],
    'its encoding, CP1252, cannot hold the replacement',
  ],
  ['what ASCII lacks', 'f', 'x\n', ['--encoding=ASCII'], 'its encoding, ASCII, cannot hold the replacement'],
  ['what EBCDIC lacks', 'f', bytes('\xa7'), ['--encoding=EBCDIC'], 'its encoding, EBCDIC, cannot hold the replacement'],
]) {
  test(`--write refuses ${title}`, async (t) => {
    const cwd = makeTree({ [name]: content });
    const { status, stderr } = await ugrep(cwd, ...flags, 'x', '--replace=猫', '--write', name);
    t.is(status, 2);
    t.true(stderr.includes(`: not changed: ${message}\n`), stderr);
    t.deepEqual(read(cwd, name), Buffer.from(content));
  });
}

test('compressed files are refused whichever thread found them', async (t) => {
  const cwd = makeTree(Object.fromEntries(Array.from({ length: 150 }, (_, index) => [`${index}.gz`, gzipSync('x\n')])));
  const { stderr } = await ugrep(cwd, '-rzJ2', 'x', '--replace=y', '--write');
  t.is(stderr.match(/it was decompressed or filtered/g).length, 150);
});

test('--in and --definitions choose what is renamed, and the report counts files in other languages', async (t) => {
  const source = (defined, used) => `function ${defined}() {} // userId\r\n${used}('UserId', \`\${${used}}\`);\r\n`;
  for (const [option, expected] of [
    ['--in=code', source('getKey', 'getKey')],
    ['--definitions', source('getKey', 'getUserId')],
  ]) {
    const cwd = makeTree({ 'a.ts': source('getUserId', 'getUserId'), 'b.xyz': 'userId\n' });
    const { stderr } = await ugrep(cwd, '-r', option, '--keep-case', 'userId', '--replace=key', '--write');
    t.regex(stderr, /left out 1 file in another language/);
    t.deepEqual([`${read(cwd, 'a.ts')}`, `${read(cwd, 'b.xyz')}`], [expected, 'userId\n']);
  }
});

test('a read-only file is refused', async (t) => {
  const cwd = makeTree({ f: 'x' });
  fs.chmodSync(path.join(cwd, 'f'), 0o444);
  for (const edit of ['--write', '--diff']) {
    const { status, stderr } = await ugrep(cwd, '-q', 'x', '--replace=y', edit, 'f');
    t.deepEqual([status, stderr, `${read(cwd, 'f')}`], [2, 'ugrep: f: not changed: it is read-only\n', 'x']);
  }
});

const PROJECT = {
  '.gitignore': 'dist/\n',
  a: 'x\n',
  'dist/b': 'x\n',
  '.git/c': 'x\n',
  '.hg/d': 'x\n',
  'sub/.git': 'x\n',
};

for (const [line, changed, message] of [
  ['-r --hidden', ['a'], /left out 1 ignored file or folder \(use --no-ignore-files\)/],
  ['-r --hidden --no-ignore-files', ['a', 'dist/b'], /^$/],
  ['dist/b', ['dist/b'], /^$/],
  ['.git/c .hg a', ['a'], /version control/],
]) {
  test(`an edit with ${line} changes only ${changed}`, async (t) => {
    const cwd = makeTree(PROJECT);
    const args = ['--sort', '^x$', '--replace=y', ...line.split(' ')];
    const { stdout, stderr } = await ugrep(cwd, '--diff', ...args);
    t.regex(stderr, message);
    t.deepEqual(`${stdout}`.match(/(?<=^--- a\/).*/gm), changed);
    await ugrep(cwd, '--write', ...args);
    t.deepEqual(
      Object.keys(PROJECT).filter((name) => `${read(cwd, name)}` === 'y\n'),
      changed,
    );
  });
}

test('a file with hard links is refused, and the others are still changed', async (t) => {
  const cwd = makeTree({ a: 'x', c: 'x' });
  fs.linkSync(path.join(cwd, 'a'), path.join(cwd, 'b'));
  const stderr =
    'ugrep: a: not changed: it has 2 hard links\nugrep: c: 1 replacement\nugrep: 1 replacement in 1 file\n';
  t.like(await ugrep(cwd, 'x', '--replace=y', '--write', 'a', 'c'), { status: 2, stderr });
  t.is(`${read(cwd, 'a')}${read(cwd, 'c')}`, 'xy');
});

for (const [args, message] of [
  [['f'], /need.? --replace/],
  [['--replace=y', '-v', 'f'], /cannot take -v/],
  [['--replace=y', '-lv', 'f'], /cannot take -v/],
  [['--replace=y', 'f', '-'], /not on standard input/],
  [['--replace=y', '-F', 'f', '--not=a\nb'], /no PATTERN with a line break.* -e.*\\n for each/],
]) {
  test(`--write ${JSON.stringify(args)} is a mistake`, async (t) => {
    const cwd = makeTree({ f: 'x' });
    const { status, stderr } = await ugrep(cwd, '--write', 'x', ...args);
    t.regex(stderr, message);
    t.deepEqual([status, `${read(cwd, 'f')}`], [2, 'x']);
  });
}
