import test from 'ava';
import { gzipSync } from 'node:zlib';
import { runInProcess, words } from '../support/in-process.js';
import { makeTree, native } from '../support/run.js';

const cwd = makeTree({
  f: 'key=1\nnext=22\né\n',
  mixed: 'a\rb\r\nc\n',
  'late-nul': `key\n${'x'.repeat(1020)}\0\n`,
  'early-nul': `key\n${'x'.repeat(1019)}\0\n`,
  run: 'a\na\na\n',
  'f.gz': gzipSync('packed\n'),
  'd/x.c': 'key\n',
  'd/x.h': 'key\n',
  'd/skip/y.c': 'key\n',
});

// The output has `|` for each newline.
for (const [line, stdout, env] of [
  [String.raw`-M 1\nnext f`, 'key=1|next=22|'],
  [String.raw`1\nnext f`, ''],
  [String.raw`-o2 -o1 --om-separator=, (\w+)=(\d+) f`, '1,key|22,next|'],
  [String.raw`--file-offsets \d+ f`, '4,1|11,2|'],
  [String.raw`--line-offsets \d+ f`, '1:4,1|2:5,2|'],
  ['-o -e 22 -e next f', '22|'],
  ['-c ^.$ f', '0|'],
  ['-uc ^.$ f', '1|'],
  ['-c -N CR ^ mixed', '3|'],
  ['-c -N CRLF ^ mixed', '2|'],
  ['-c -N ANYCRLF ^[abc]$ mixed', '3|'],
  ['-c -N ANY ^[abc]$ mixed', '3|'],
  ['-c -N LF ^[abc]$ mixed', '1|'],
  ['--word-regex -o ey|next f', 'next|'],
  [String.raw`-rl --include=\.c$ --exclude_dir=^skip$ key d`, 'd/x.c|'],
  [String.raw`-rl --exclude=\.c$ key d`, 'd/x.h|'],
  ['-o |e f', 'e|e|'],
  ['-o -N CRLF .*? mixed', '\r|b|||'],
  ["-c -N CR -F 'a\rzz' mixed", '1|'],
  ["-c -N CR -F 'a\nb' mixed", '0|'],
  ['key late-nul', 'key|'],
  ['key early-nul', 'Binary file early-nul matches|'],
  [String.raw`-Mc a\na run`, '2|'],
  [String.raw`-M --colour=always a\n run`, '\x1b[1;31ma|\x1b[00m'.repeat(3)],
  ['packed f.gz', 'packed|'],
  ['--colour=always key f', '\x1b[32mkey\x1b[00m=1|', { PCREGREP_COLOUR: '32' }],
]) {
  test(`pcregrep ${JSON.stringify(line)}`, async (t) => {
    const result = await runInProcess('pcregrep', words(line), { cwd, env });
    t.is(result.stdout.replaceAll('\n', '|'), native(stdout), result.stderr);
  });
}
