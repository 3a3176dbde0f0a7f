import test from 'ava';
import { gzipSync } from 'node:zlib';
import { runInProcess, words } from '../support/in-process.js';
import { makeTree, native } from '../support/run.js';

const cwd = makeTree({
  f: 'a+b\naab\né\r\nlast\n',
  bom: '\ufeffa\n',
  bin: 'a\0\n',
  empty: '',
  blank: '\n',
  'f.gz': gzipSync('a+b\naab\n'),
  'd/.h': 'a\n',
  'd/x.c': 'a\n',
  'd/sub/y.h': 'a\n',
});

// The output has `|` for each newline, and is sorted, since grep promises no order of files.
for (const [line, stdout, status = 0, env] of [
  ['grep a+b f', 'a+b'],
  ['egrep a+b f', 'aab'],
  ['fgrep -c . f', '0', 1],
  ['ugrep --grep a+b f', 'a+b'],
  ['ug --dialect=egrep a+b f', 'aab'],
  ['ugrep --dialect egrep a+b f', 'aab'],
  ['zgrep a+b f.gz', 'a+b'],
  ['bzegrep -c a+b f.gz f', 'f.gz:1|f:1'],
  ['grep -J aab f.gz', 'aab'],
  ['grep --decompress aab f.gz', 'aab'],
  ['grep -E -F a f', '', 2],
  ['grep -c x* f', '4'],
  ['grep -c ^..$ f', '1'],
  ['grep -c ^..$ f', '0', 1, { LC_ALL: 'C' }],
  ['grep -c ^a bom', '0', 1],
  ['grep -y LAST f', 'last'],
  ['grep --coun --inv a f', '1'],
  ['grep --no-color a f', '', 2],
  ['grep last f -c', 'f:last', 2, { POSIXLY_CORRECT: '' }],
  ['grep -A0 -1 aab f', 'a+b|aab'],
  ['grep -A0 +\\|last f', '--|a+b|last'],
  ['grep -m-1 -c a f', '3'],
  ['grep -m0 -c a f', '', 1],
  ['grep -cf empty f', '', 1],
  ['grep -cf blank f', '4'],
  ['grep -lv a f bom', 'f'],
  ['grep -L a empty', 'empty', 1],
  ['grep a bin', ''],
  ['grep a d', '', 2],
  ['grep -dsk a d', '', 1],
  ['grep -r aab f', 'aab'],
  ['grep -rl a ./d', './d/.h|./d/sub/y.h|./d/x.c'],
  ['grep -rl --exclude=*.h --include=y.* a d', 'd/sub/y.h|d/x.c'],
  ['grep -rl --include=*.h --exclude=y.* a d', 'd/.h'],
  ['grep -rl --exclude=d/x.c --exclude-dir=sub/ a d', 'd/.h|d/x.c'],
  ['grep -l --exclude=sub/*.h a d/x.c d/sub/y.h', 'd/x.c'],
]) {
  test.serial(`${line} ${env ? JSON.stringify(env) : ''}`, async (t) => {
    const [program, ...args] = words(line);
    const result = await runInProcess(program, args, { cwd, env });
    t.deepEqual(
      [result.stdout.split('\n').slice(0, -1).sort().join('|'), result.status],
      [native(stdout), status],
      result.stderr,
    );
  });
}

test.serial('grep says on standard error that a binary file matches, even under -s', async (t) => {
  t.is((await runInProcess('grep', words('-s a bin'), { cwd })).stderr, 'grep: bin: binary file matches\n');
});

test.serial("grep --help has grep's options and not ugrep's", async (t) => {
  const { stdout } = await runInProcess('grep', ['--help'], { cwd });
  t.regex(stdout, /-Z, --null\b/);
  t.notRegex(stdout, /--json/);
});
